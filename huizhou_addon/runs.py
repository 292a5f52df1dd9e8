"""Long work is a generator of progress, so that a window can step it and drop it at any point."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Progress:
    stage: str
    fraction: float
    is_frame: bool = False  # a window should show this moment before it asks for the next


Run = Generator[Progress, None, T]


def finish(run: Run[T]) -> T:
    while True:
        try:
            next(run)
        except StopIteration as done:
            result: T = done.value
            return result


def portion(run: Run[T], start: float, end: float) -> Run[T]:
    """Report a run as the part of a longer one that lies between two fractions."""
    while True:
        try:
            progress = next(run)
        except StopIteration as done:
            result: T = done.value
            return result
        yield replace(progress, fraction=start + (end - start) * progress.fraction)
