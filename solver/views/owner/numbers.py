"""Numbers, money and dates as the language in force writes them."""

import datetime
import math

from babel import dates, numbers

from solver.formats import PrintedNumber
from solver.language import _, spoken
from solver.probability.estimate import Probability

_LOCALES = {"en": "en_GB", "de": "de_DE", "fr": "fr_FR", "it": "it_IT", "pt": "pt_PT", "es": "es_ES"}
_RAREST = 1e-6  # a rarer chance means nothing to a reader


def whole(number: float) -> str:
    return numbers.format_decimal(round(number), locale=_LOCALES[spoken()])


def excess(utilisation: float) -> str:
    """The part above 1 as a percentage, rounded up."""
    share = math.ceil(round(100 * utilisation - 100, 9)) / 100
    return numbers.format_percent(max(share, 0.01), locale=_LOCALES[spoken()])


def times(utilisation: float) -> str:
    """To one decimal, rounded up."""
    return numbers.format_decimal(math.ceil(round(10 * utilisation, 9)) / 10, locale=_LOCALES[spoken()])


def money(amount: float, currency: str) -> PrintedNumber:
    """In whole units. A `currency` that is no ISO code follows the number as it was typed."""
    text, locale = f"{whole(amount)}\u00a0{currency}".strip(), _LOCALES[spoken()]
    if numbers.is_currency(currency):
        pattern = numbers.Locale.parse(locale).currency_formats["standard"].pattern.replace(".00", "")
        text = numbers.format_currency(round(amount), currency, pattern, locale, currency_digits=False)
    return PrintedNumber(amount, text, "#,##0")


def long_date(day: datetime.date) -> str:
    return dates.format_date(day, "long", _LOCALES[spoken()])


def odds(probability: Probability) -> str:
    """To two digits."""
    if probability.pf > 0.5:
        return _("over 1 in 2")
    chance = probability.pf or probability.bound or 0.0
    count = whole(float(f"{1 / max(chance, _RAREST):.2g}"))
    return (
        _("1 in {count}", count=count) if probability.pf >= _RAREST else _("under 1 in {count}", count=count)
    )
