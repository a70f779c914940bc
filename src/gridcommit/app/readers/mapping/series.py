"""Arithmetic on series: one number for all periods, or a list with one for each."""

from collections.abc import Callable
from itertools import repeat

Series = float | list[float]


def combine(operation: Callable[..., float], *operands: Series) -> Series:
    """`operation` in each period. The result is a list only if an operand is."""
    if not any(isinstance(operand, list) for operand in operands):
        return operation(*operands)
    return list(map(operation, *(operand if isinstance(operand, list) else repeat(operand) for operand in operands)))


def scale(series: Series, factor: Series) -> Series:
    return series if factor == 1 else combine(lambda value, by: value * by + 0.0, series, factor)


def add(*terms: Series) -> Series:
    steady = sum(term for term in terms if not isinstance(term, list))
    lists = [term for term in terms if isinstance(term, list)]
    return [steady + sum(period) for period in zip(*lists)] if lists else steady


def expand(series: Series, periods: int) -> list[float]:
    return series if isinstance(series, list) else [series] * periods


def lowest(series: Series) -> float:
    return min(series) if isinstance(series, list) else series


def highest(series: Series) -> float:
    return max(series) if isinstance(series, list) else series


def varies(series: Series) -> bool:
    return lowest(series) != highest(series)


def is_zero(series: Series) -> bool:
    return not any(series) if isinstance(series, list) else not series
