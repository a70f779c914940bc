"""Periods and amounts in words."""

from itertools import groupby

MOST_SPANS = 6


def list_periods(periods: list[int]) -> str:
    """As in "period 3" or "periods 1, 4-7"."""
    runs = [[period for _, period in run] for _, run in groupby(enumerate(periods), lambda pair: pair[1] - pair[0])]
    spans = [str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs[:MOST_SPANS]]
    rest = sum(map(len, runs[MOST_SPANS:]))
    return f"period{'s' * (len(periods) > 1)} {', '.join(spans)}" + (f" and {rest} more" if rest else "")


def megawatts(mw: float) -> str:
    return f"{mw:,.{3 if abs(mw) >= 0.01 else 6}f}".rstrip("0").rstrip(".") + " MW"
