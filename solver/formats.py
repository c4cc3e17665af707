"""The one way to print each kind of number. Rounding never carries a value across its limit.

A `target` is a reliability index β.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context

from solver.language import _
from solver.probability.estimate import Probability, beta_of

NONE = "–"

_MOST_DECIMALS = 6
_RAREST = 1e-9  # a rarer chance means nothing to a reader, nor to the model
_UPWARDS = Context(prec=2, rounding=ROUND_CEILING)


@dataclass(frozen=True)
class PrintedNumber:
    """A number as it is printed. `pattern` shows it the same way in a spreadsheet."""

    number: float
    text: str
    pattern: str = "General"
    is_flagged: bool = False  # past its limit

    def __str__(self) -> str:
        return self.text


Cell = str | PrintedNumber


def four_digits(value: float) -> str:
    """Four significant digits, and no exponent in the range that engineers write out."""
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value + 0.0:.4g}"


def short_figure(value: float) -> str:
    """About three digits, for a drawing."""
    decimals = 0 if abs(value) >= 100 else 1 if abs(value) >= 10 else 2
    return _with_minus(f"{round(value, decimals):z.{decimals}f}")


def number(value: float | None, decimals: int | None = None) -> Cell:
    """Without `decimals`, four significant digits."""
    if value is None or not math.isfinite(value):
        return NONE
    text = four_digits(value) if decimals is None else f"{value:z.{decimals}f}"
    return PrintedNumber(float(value), _with_minus(text), "0.000E+00" if "e" in text else _pattern(text))


def numbers(values: Iterable[float | None], decimals: int | None = None) -> list[Cell]:
    return [number(value, decimals) for value in values]


def percent(share: float | None, decimals: int = 0) -> Cell:
    """`share` is 1 for 100 %."""
    if share is None or not math.isfinite(share):
        return NONE
    return PrintedNumber(float(share), f"{100 * share:.{decimals}f}\u00a0%", f"{0:.{decimals}f}%")


def scientific(value: float | None) -> Cell:
    return NONE if value is None else PrintedNumber(float(value), _with_minus(f"{value:.2e}"), "0.00E+00")


def yes_no(is_so: object) -> str:
    return _("yes") if is_so else _("no")


def join_nonempty(*parts: str | None, by: str = "; ") -> str:
    """Those that are not empty, in one line."""
    return by.join(filter(None, parts))


def marked_approximate(cell: Cell) -> Cell:
    """A number marked with ≈. A bound or a word stays as it is."""
    return replace(cell, text=f"≈\u00a0{cell}") if isinstance(cell, PrintedNumber) else cell


def utilisation(value: float) -> Cell:
    """Effect over resistance. A value above 1 never reads as 1.00."""
    if not math.isfinite(value):
        return _("fails")
    text = _("fails") if value >= 100 else f"{max(value, 1.01) if value > 1 else value:.2f}"
    return PrintedNumber(float(value), text, "0.00", is_flagged=value > 1)


def target_beta(target: float) -> str:
    return f"{target:.3g}"


def beta(estimate: Probability | float | None, target: float | None = None, decimals: int = 2) -> Cell:
    """The index of a probability, or an index itself; "> 4.21" where no sample failed.

    Give the `target` β wherever there is one: a lower value is flagged, and a close one gets more digits.
    """
    if isinstance(estimate, Probability):
        if estimate.pf <= 0:
            least = _least_beta(estimate, target, decimals)
            return f">\u00a0{least}" if least else NONE
        estimate = estimate.beta
    if estimate is None or not math.isfinite(estimate):
        return _("fails") if estimate == -math.inf else NONE
    text = _beside(estimate, target, decimals)
    return PrintedNumber(
        float(estimate), _with_minus(text), _pattern(text), target is not None and estimate < target
    )


def beta_words(probability: Probability, target: float | None = None, decimals: int = 2) -> str:
    """`beta` for a sentence: "3.52", "over 4.21" or "0 or less"."""
    if probability.pf <= 0:
        least = _least_beta(probability, target, decimals)
        return _("over {beta}", beta=least) if least else _("unknown")
    return str(beta(probability, target, decimals)) if probability.pf < 0.5 else _("0 or less")


def beta_text(probability: Probability, target: float) -> str:
    """`beta` for a drawing, with its symbol."""
    if probability.bound is None and not 0 <= probability.beta <= 8:
        return "β < 0" if probability.beta < 0 else "β > 8.0"
    decimals = 2 if probability.bound is None else 1
    return f"β {beta(probability, target, decimals)}".replace("\u00a0", " ")


def pf(probability: Probability | None) -> Cell:
    """The probability of failure; where no sample failed its bound, rounded up."""
    if probability is None or not (probability.pf or probability.bound):
        return NONE
    if probability.pf > 0:
        return scientific(probability.pf)
    return _with_minus(f"<\u00a0{float(_UPWARDS.create_decimal(str(probability.bound))):.1e}")


def pf_error(probability: Probability) -> Cell:
    """The coefficient of variation of the estimate of pf, in %."""
    return percent(probability.cov or None, 1)


def probability_headers() -> tuple[str, str, str]:
    return "β", "pf", _("Error of pf")


def probability_cells(probability: Probability, target: float | None = None) -> list[Cell]:
    """Under `probability_headers`."""
    return [beta(probability, target), pf(probability), pf_error(probability)]


def beta_and_pf(probability: Probability, target: float | None = None) -> str:
    """β with two standard errors and pf, in a few characters."""
    if probability.pf >= 1:
        return _("failure is certain")
    if (index := beta(probability, target)) == NONE:
        return _("no failure found")
    lowest, highest = probability.interval()
    error = (beta_of(lowest) - beta_of(highest)) / 2
    spread = f" ± {max(error, 0.01):.2f}" if probability.cov and math.isfinite(error) else ""
    chance = f"{probability.pf:.1e}" if probability.pf else pf(probability)
    return f"β {index}{spread}, pf {chance}".replace("\u00a0", " ").replace("e−", "e-")


def odds(probability: Probability) -> str:
    """A chance for a lay reader."""
    chance = probability.pf or probability.bound or 0.0
    if probability.pf > 0.5:
        return _("over 1 in 2")
    if chance < _RAREST:
        return _("under 1 in a billion")
    count = float(f"{1 / chance:.2g}")
    words = _("{count:g} million", count=count / 1e6) if count >= 1e6 else f"{count:,.0f}"
    words = words.replace(",", "\u00a0")
    return _("1 in {count}", count=words) if probability.pf else _("under 1 in {count}", count=words)


def _least_beta(probability: Probability, target: float | None, decimals: int) -> str:
    bound = probability.bound
    return _with_minus(_beside(beta_of(bound), target, decimals, True)) if bound and bound < 1 else ""


def _beside(value: float, target: float | None, decimals: int, is_bound: bool = False) -> str:
    """With as many decimals as keep it on its own side of the target. A lower bound is rounded down."""
    for digits in range(decimals, _MOST_DECIMALS + 1):
        down = math.floor(round(value * 10**digits, 6)) / 10**digits
        shown = down if is_bound else round(value, digits)
        if target is None or (shown < target) == (value < target):
            return f"{shown:z.{digits}f}"
    return f"{value:z.{decimals}f}" if value >= (target or 0) else f"{down:z.{_MOST_DECIMALS}f}"


def _pattern(text: str) -> str:
    return f"{0:.{len(text.partition('.')[2])}f}"


def _with_minus(text: str) -> str:
    return text.replace("-", "−")
