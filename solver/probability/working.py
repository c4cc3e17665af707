"""Long work that pauses now and then, so that its caller can report or stop."""

from collections.abc import Callable, Generator
from contextlib import closing
from typing import TypeVar

Found = TypeVar("Found")
Shown = TypeVar("Shown")
Working = Generator[None, None, Found]  # yields at each pause, and returns what it found


def finish(work: Working[Found]) -> Found:
    """Runs the work to its end without a pause."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value


def relayed(work: Working[Found], shown: Callable[[], Shown]) -> Generator[Shown, None, Found]:
    """Keeps a stream alive while the work goes on: yields what is `shown` at each of its pauses."""
    with closing(work):
        while True:
            try:
                next(work)
            except StopIteration as end:
                return end.value
            yield shown()


def collected(stream: Generator[Found, None, None]) -> Working[list[Found]]:
    """All of a stream, with a pause after each."""
    found = []
    with closing(stream):
        for one in stream:
            found.append(one)
            yield
    return found
