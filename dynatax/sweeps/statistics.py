"""Means, bands and Sobol indices from solved draws."""

import itertools
import math
from typing import NamedTuple

import numpy as np

COVERAGE = 0.9
STATISTICS = ("mean", "sd", "low", "q25", "median", "q75", "high")
MAX_TERMS = 400
MAX_DEGREE = 6


def summarise(draws: np.ndarray, chebyshev: bool) -> np.ndarray:
    """`STATISTICS` for each row. `low` to `high` holds 90% of the draws.

    Quadrature points give moments but no quantiles, so there Chebyshev's inequality gives a band
    that holds at least 90% of any distribution.
    """
    mean = draws.mean(1, dtype=float)
    gaps = draws - mean[:, None]
    sd = np.sqrt(np.einsum("ij,ij->i", gaps, gaps) / draws.shape[1])
    if chebyshev:
        reach, none = sd / math.sqrt(1 - COVERAGE), np.full(len(mean), np.nan)
        return np.column_stack([mean, sd, mean - reach, none, none, none, mean + reach])
    tail = (1 - COVERAGE) / 2
    ordered = np.sort(draws, axis=1)  # much faster than np.quantile's selection
    places = np.array([tail, 0.25, 0.5, 0.75, 1 - tail]) * (draws.shape[1] - 1)
    below, above = ordered[:, np.floor(places).astype(int)], ordered[:, np.ceil(places).astype(int)]
    return np.column_stack([mean, sd, below + (above - below) * (places % 1)])


class Indices(NamedTuple):
    first_order: np.ndarray  # by varied number and result: the share of variance it explains alone
    total: np.ndarray  # and with its interactions
    fit: np.ndarray  # by result: the share of variance that the polynomial explains


def sobol_indices(points: np.ndarray, results: np.ndarray) -> Indices | None:
    """From a least-squares expansion in Legendre polynomials, which needs no further solves.

    The terms are orthonormal on the unit cube, so each one's variance is its squared coefficient.
    None if there are too few draws.
    """
    draws, count = points.shape
    levels = min(len(np.unique(column)) for column in points.T)
    room = min(MAX_TERMS, draws // 3)
    degrees = [d for d in range(1, min(MAX_DEGREE + 1, levels)) if math.comb(count + d, d) <= room]
    if not degrees:
        return None
    powers = np.array([
        np.bincount(term, minlength=count + 1)[1:]
        for term in itertools.combinations_with_replacement(range(count + 1), degrees[-1])
    ])  # fmt: skip
    centred = results - results.mean(0)
    gram, moments = np.zeros((len(powers),) * 2), np.zeros((len(powers), results.shape[1]))
    for start in range(0, draws, 2048):
        terms = _terms(points[start : start + 2048], powers)
        gram, moments = gram + terms.T @ terms, moments + terms.T @ centred[start : start + 2048]
    coefficients = np.linalg.lstsq(gram, moments)[0]
    variances, involved = coefficients[1:] ** 2, powers[1:].T > 0
    # A result that does not move has no variance to share out.
    moves = np.where(results.std(0) > 1e-9 * np.maximum(abs(results).max(0), 1), 1.0, np.nan)
    shares = variances / (moves * variances.sum(0))
    fit = (coefficients * moments).sum(0) / (moves * (centred**2).sum(0))
    return Indices((involved & (involved.sum(0) == 1)) @ shares, involved @ shares, fit)


def _terms(points: np.ndarray, powers: np.ndarray) -> np.ndarray:
    degree = powers.max()
    basis = np.polynomial.legendre.legvander(2 * points - 1, degree) * np.sqrt(
        2 * np.arange(degree + 1) + 1
    )
    return math.prod(basis[:, axis, column] for axis, column in enumerate(powers.T))  # type: ignore[return-value]
