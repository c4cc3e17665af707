"""Translation by gettext. A catalogue is `resources/locale/<language>/LC_MESSAGES/kingpost.po`."""

import difflib
import gettext
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from solver.resources import RESOURCES

# The program's own. It takes a compiled catalogue, and none ships: the window is not translated.
catalogue = gettext.translation("kingpost", RESOURCES / "locale", fallback=True)
_spoken = ContextVar("language", default="en")


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Wording is in that language, such as "de", in this thread alone. Never hold it across a `yield`."""
    before = _spoken.set(language)
    try:
        yield
    finally:
        _spoken.reset(before)


def spoken() -> str:
    return _spoken.get()


def _in_force() -> gettext.NullTranslations:
    return catalogue if spoken() == "en" else _compiled(spoken())


@cache
def _compiled(language: str) -> gettext.GNUTranslations:
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with (RESOURCES / "locale" / language / "LC_MESSAGES" / "kingpost.po").open("rb") as file:
        mofile.write_mo(compiled, pofile.read_po(file))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))


def _(message: str, /, **fields: object) -> str:
    """`message` in the user's language, with its named `fields` filled in as by `str.format`."""
    text = _in_force().gettext(message) if message else ""
    return text.format(**fields) if fields else text


def ngettext(singular: str, plural: str, count: float, /, **fields: object) -> str:
    """The form that suits `count`, which is also the field {count}. A fraction takes the form of two."""
    text = _in_force().ngettext(singular, plural, 2 if count % 1 else int(count))
    return text.format(count=count, **fields)


def N_(message: str) -> str:
    """Marks a constant for the catalogue. `_` translates it where it is shown."""
    return message


def pattern_of(text: str, **fields: str) -> str:
    """A regular expression that finds a translated message, from one for each of its `fields`."""
    return re.sub(r"\\\{(\w+).*?\\\}", lambda field: fields[field[1]], re.escape(text))


def duration(years: float) -> str:
    return ngettext("{count:g} year", "{count:g} years", years)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:] if text[:1].isascii() else text  # β must stay β


def sentence(message: object) -> str:
    """A message, which begins in lower case, as a sentence."""
    text = capital(str(message).strip())
    return text if not text or text.endswith((".", "?", "!", "…")) else f"{text}."


def joined(*sentences: str) -> str:
    """Those that are not empty, as one paragraph."""
    return " ".join(filter(None, sentences))


def listed(names: Iterable[str], *, quoted: bool = True, most: int | None = 5) -> str:
    """'a', 'b' and 'c'. Past the first `most`, the rest are only counted."""
    words = [f"'{name}'" if quoted else name for name in names]
    if most is not None and len(words) > most:
        words[most:] = [_("{count} more", count=len(words) - most)]
    if len(words) < 2:
        return "".join(words)
    return _("{some} and {last}", some=", ".join(words[:-1]), last=words[-1])


def suggestion(word: str, known: Iterable[str]) -> str:
    """The nearest known word as a question, or nothing."""
    by_lower_case = {name.lower(): name for name in known}
    close = difflib.get_close_matches(word.lower(), by_lower_case, n=1)
    return _(" (did you mean '{name}'?)", name=by_lower_case[close[0]]) if close else ""
