"""The one CES aggregator: for trade, for transformation and for welfare."""

from dynatax.arrays import Array, library_of


def box_cox(log_value: Array, power: Array) -> Array:
    """(value^power - 1)/power, smooth through power 0, where it is the logarithm."""
    xp = library_of(log_value, power)
    near_zero = abs(power) < 1e-5
    safe = xp.where(near_zero, 1.0, power)
    x = power * log_value
    return xp.where(near_zero, log_value * (1 + x / 2 + x * x / 6), xp.expm1(x) / safe)


def inverse_box_cox(transformed: Array, power: Array) -> Array:
    """The logarithm of the value that `box_cox` turns into `transformed`."""
    xp = library_of(transformed, power)
    near_zero = abs(power) < 1e-5
    safe = xp.where(near_zero, 1.0, power)
    x = power * transformed
    return xp.where(near_zero, transformed * (1 - x / 2 + x * x / 3), xp.log1p(x) / safe)


def log_ces(log_first: Array, log_second: Array, second_share: Array, power: Array) -> Array:
    """The log of ((1 - share) first^power + share second^power)^(1/power)."""
    gap = box_cox(log_second - log_first, power)
    return log_first + inverse_box_cox(second_share * gap, power)
