"""Numbers as people type them."""

import math
import re
import reprlib
import unicodedata

from solver.errors import InputError
from solver.language import _

_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("\u200b\u200e\u200f\ufeff", "") | {"’": "'"}
)
_NUMBER = re.compile(
    r"""(?P<sign>[+-]?)\ *
    (?P<whole>[0-9]* | [1-9][0-9]{0,2} (?P<group>[ '.,]) [0-9]{3} (?:(?P=group)[0-9]{3})*)
    (?: (?P<mark>[.,]) (?P<fraction>[0-9]*) )?
    (?P<exponent>[eE][+-]?[0-9]+)?""",
    re.VERBOSE,
)


def parse_number(text: str) -> float:
    """A lone comma or point is always the decimal mark: '1,732' is 1.732, and '1 732' is 1732."""
    plain = _plain(text)
    if not plain:
        raise InputError(_("a number is needed: type one"))
    parts = _NUMBER.fullmatch(plain)
    if not parts or not (parts["whole"] or parts["fraction"]) or (parts["mark"] or "") == parts["group"]:
        message = _("{text} is not a number: type one like 1.5 or 1,5, without a unit")
        raise InputError(message.format(text=reprlib.repr(text.strip())))
    whole = re.sub(r"\D", "", parts["whole"])
    number = float(f"{parts['sign']}{whole or 0}.{parts['fraction'] or 0}{parts['exponent'] or ''}")
    if not math.isfinite(number):
        message = _("{text} is beyond any real value: check the number")
        raise InputError(message.format(text=reprlib.repr(text.strip())))
    return number + 0.0  # never -0


def is_number(text: str) -> bool:
    try:
        parse_number(text)
    except InputError:
        return False
    return True


def may_be_thousands(text: str) -> str | None:
    """The mark in a number like '1,234' or '1.234', which a table may mean either way."""
    parts = re.fullmatch(r"[+-]? *[1-9][0-9]{0,2}([.,])[0-9]{3}", _plain(text))
    return parts[1] if parts else None


def decimal_mark(text: str) -> str | None:
    """The decimal mark that the writer of this number uses, where the number leaves no doubt."""
    parts = _NUMBER.fullmatch(_plain(text))
    if not parts or may_be_thousands(text):
        return None
    return parts["mark"] or {".": ",", ",": "."}.get(parts["group"])


def parse_whole_number(text: str) -> int:
    number = parse_number(text)
    if not number.is_integer():
        raise InputError(_("{number:g} is not a whole number: round it", number=number))
    return int(number)


def parse_size(text: str) -> dict[str, float] | None:
    """'120x180' as a width and a depth; None for any other text."""
    sides = re.fullmatch(r"([0-9.,]+) *[x×*/] *([0-9.,]+)(?: *mm)?", text.strip(), re.IGNORECASE)
    try:
        return {"width": parse_number(sides[1]), "depth": parse_number(sides[2])} if sides else None
    except InputError:
        return None


def format_number(number: float, digits: int = 7) -> str:
    """`number` to so many significant `digits`: short, and read back by `parse_number`."""
    rounded = float(f"{number:.{digits}g}") + 0.0
    return f"{rounded:.{max(digits, 12)}g}"  # 11000, not 1.1e+04


def _plain(text: str) -> str:
    if text.isascii():
        return text.strip()
    # NFKC alone would read '10²' as 102.
    letters = (
        letter if unicodedata.category(letter) == "No" else unicodedata.normalize("NFKC", letter)
        for letter in text
    )
    return "".join(letters).translate(_SIGNS).strip()
