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
    tried: float  # and its share


Attempt = Callable[[float, T], tuple[bool, T]]  # tries a share of the way, from a guess


def continue_from(start: T, quick: Attempt[T], sure: Attempt[T]) -> Reached[T]:
    """The whole way at once, or else in steps.

    `sure` is dear, so it takes over the steps only if it passes the place where `quick` stuck.
    """
    solved, answer = sure(1.0, start)
    if solved:
        return Reached(1.0, answer, None, 1.0)
    reached = _advance(Reached(0.0, start, answer, 1.0), quick, 0.5)
    if reached.share == 1:
        return reached
    solved, answer = sure(reached.tried, reached.solved)
    if not solved:
        return reached._replace(failed=answer)
    return _advance(reached._replace(share=reached.tried, solved=answer), sure, 1.0)


def _advance(reached: Reached[T], attempt: Attempt[T], step: float) -> Reached[T]:
    just_failed = False
    for _ in range(MAX_ATTEMPTS):
        if reached.share == 1 or step < SMALLEST_STEP:
            break
        share = min(1.0, reached.share + step)
        solved, answer = attempt(share, reached.solved)
        if solved:
            reached = reached._replace(share=share, solved=answer)
            step *= 1 if just_failed else 2
        else:
            reached = reached._replace(failed=answer, tried=share)
            step = (share - reached.share) / 2
        just_failed = not solved
    return reached
