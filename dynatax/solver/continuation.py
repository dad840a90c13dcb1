"""Reach a hard problem from an easy one, in steps that shrink when they fail."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")
SMALLEST_STEP = 1 / 128
MAX_ATTEMPTS = 60


class Reached(NamedTuple, Generic[T]):
    share: float  # of the way; 1 is success
    solved: T  # the answer there
    failed: T | None  # the last attempt that failed


def continue_from(start: T, attempt: Callable[[float, T], tuple[bool, T]]) -> Reached[T]:
    """`attempt(share, guess)` tries a share of the way. The first try is the whole of it."""
    reached: Reached[T] = Reached(0.0, start, None)
    step, just_failed = 1.0, False
    for _ in range(MAX_ATTEMPTS):
        share = min(1.0, reached.share + step)
        solved, answer = attempt(share, reached.solved)
        if solved:
            reached = reached._replace(share=share, solved=answer)
            step *= 1 if just_failed else 2
        else:
            reached = reached._replace(failed=answer)
            step = (share - reached.share) / 2
        just_failed = not solved
        if reached.share == 1 or step < SMALLEST_STEP:
            break
    return reached
