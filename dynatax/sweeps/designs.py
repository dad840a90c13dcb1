"""Where in the unit cube to solve the model. Every varied number is uniform over its range."""

import itertools
import warnings

import numpy as np

from dynatax.errors import InputError

METHODS = ("sobol", "grid", "stroud")
DEFAULT_DRAWS = 256
MAX_DRAWS = 1_000_000
MAX_VARIED = 200


def points(method: str, count: int, draws: int | None, seed: int) -> np.ndarray:
    """A row a draw, for `count` varied numbers."""
    if not 1 <= count <= MAX_VARIED:
        raise InputError(f"Vary from 1 to {MAX_VARIED} numbers, as in --vary ies=0.4:1.2.")
    if draws is not None and not 2 <= draws <= MAX_DRAWS:
        raise InputError(f"draws is {draws}; give 2 to {MAX_DRAWS:,}.")
    if seed < 0:
        raise InputError(f"seed is {seed}; give 0 or more.")
    if method == "stroud":
        return stroud(count)
    if method == "grid":
        return grid(count, draws or DEFAULT_DRAWS)
    return sobol(count, draws or DEFAULT_DRAWS, seed)


def sobol(count: int, draws: int, seed: int) -> np.ndarray:
    from scipy.stats import qmc

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")  # best at powers of two
        return qmc.Sobol(count, rng=seed).random(draws)


def grid(count: int, draws: int) -> np.ndarray:
    """The finest even grid, ends included, with at most `draws` points."""
    side = int(draws ** (1 / count) + 1e-9)
    if side < 2:
        raise InputError(f"A grid over {count} numbers needs {2**count} draws or more. Use sobol.")
    return np.array(list(itertools.product(np.linspace(0, 1, side), repeat=count)))


def stroud(count: int) -> np.ndarray:
    """Stroud's 2n points of equal weight, which give the exact mean of any cubic."""
    point = np.arange(1, 2 * count + 1)[:, None]
    angles = (2 * (np.arange(count) // 2) + 1) * point * np.pi / count
    standard = np.sqrt(2) * np.where(np.arange(count) % 2, np.sin(angles), np.cos(angles))
    if count % 2:
        standard[:, -1] = (-1.0) ** point[:, 0]
    return 0.5 + standard / np.sqrt(12)


def one_at_a_time(count: int) -> np.ndarray:
    """For a tornado chart: each number at its low end and its high end, then all in the middle."""
    ends = 0.5 + np.kron(np.eye(count), [[-0.5], [0.5]])
    return np.vstack([ends, np.full(count, 0.5)])
