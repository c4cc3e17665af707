"""What every result tells of itself."""

from collections.abc import Generator, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from solver.errors import Notice

_Last = TypeVar("_Last")

if TYPE_CHECKING:
    from builtins import property as fallback
else:

    class fallback:
        """A property that a dataclass's field can replace, without taking it for its default value."""

        def __init__(self, read):
            self._read, self.__doc__ = read, read.__doc__

        def __get__(self, instance, owner):
            if instance is None:
                raise AttributeError(self._read.__name__)
            return self._read(instance)


class Result:
    """The base of the results, which are frozen dataclasses. Each replaces what applies to it."""

    @fallback
    def inputs(self) -> Any:
        """The project, or the study, that it was made from."""
        return getattr(self, "project", None) or getattr(self, "study", None)

    @fallback
    def method(self) -> str:
        """In words, the one that was used; empty where nothing is estimated."""
        return ""

    @fallback
    def seed(self) -> int | None:
        """Of its random numbers; None where it drew none."""
        return None

    @fallback
    def error(self) -> float | None:
        """The largest coefficient of variation of its probabilities; None where none is sampled."""
        return None

    @fallback
    def progress(self) -> float:
        """Of its stream, from 0 to 1."""
        return 1.0

    @fallback
    def finished(self) -> bool:
        """Whether it is the last of its stream."""
        return self.progress >= 1

    @fallback
    def converged(self) -> bool:
        """Whether the requested error was reached."""
        return self.finished

    @fallback
    def notices(self) -> Sequence[Notice]:
        """Its doubts and assumptions."""
        return ()


def json_of(source: object, *keys: str) -> dict[str, Any]:
    """These attributes under their own names. What has an `as_json` gives that, also in a list or a dict."""
    return {key: _plain(getattr(source, key)) for key in keys}


def _plain(value: Any) -> Any:
    if hasattr(value, "as_json"):
        return value.as_json()
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    return [_plain(entry) for entry in value] if isinstance(value, list | tuple) else value


def last_of(results: Iterable[_Last], shown: Any = None) -> Generator[Any, None, _Last]:
    """Returns the last of a stream. It yields `shown` for each result, so that the caller can be stopped."""
    for result in results:  # noqa: B007
        yield shown
    return result
