"""Periods and amounts in words."""

from itertools import groupby

import numpy as np

from gridcommit.schema.solution import Cause
from gridcommit.solver.kernel import Floats

MOST_SPANS = 6
MOST_NAMES = 50
NOISE_MW = 1e-5


def list_periods(periods: list[int]) -> str:
    """As in "period 3" or "periods 1, 4-7"."""
    runs = [[period for _, period in run] for _, run in groupby(enumerate(periods), lambda pair: pair[1] - pair[0])]
    spans = [str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs[:MOST_SPANS]]
    rest = sum(map(len, runs[MOST_SPANS:]))
    return f"period{'s' * (len(periods) > 1)} {', '.join(spans)}" + (f" and {rest} more" if rest else "")


def megawatts(mw: float) -> str:
    return f"{mw:,.{3 if abs(mw) >= 0.01 else 6}f}".rstrip("0").rstrip(".") + " MW"


def cause_over(rule: str, amount: Floats, text: str, remedy: str) -> Cause:
    """A rule that is missed by amount: (periods,). `text` speaks of the worst period."""
    t, periods = int(amount.argmax()), np.flatnonzero(amount > min(NOISE_MW, amount.max() / 2)).tolist()
    also = f" The rule fails in {list_periods(periods)}." * (len(periods) > 1)
    fields = {
        "rule": rule,
        "periods": periods,
        "mw": amount[t],
        "detail": f"Period {t}: {text}{also}",
        "remedy": remedy,
    }
    return Cause.model_validate(fields)
