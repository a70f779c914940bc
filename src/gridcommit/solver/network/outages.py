"""The worst outage for each line.

After the loss of line k, line l carries f[l] + d[l, k] × f[k]. Each line keeps only its few largest factors d, and
the size of the largest other. That bounds what any outage adds, and clears most lines. The rest are checked exactly.
"""

import numpy as np

from gridcommit.solver.kernel import Floats, Ints, kernel
from gridcommit.solver.network.factors import ShiftFactors

KEPT = 24  # factors for each line: beyond its near neighbours they are a few percent at most
AT_ONCE = 32  # solves that fit in the processor's cache together


@kernel
def _keep_largest(
    angles: Floats, ends: Ints, susceptance: Floats, own: Ints, first: int, detour: Floats, which: Ints, sizes: Floats
) -> None:
    """sizes: (watched, KEPT + 1), falling; `which` has their outages. `own`: each line's place among the outages."""
    for line in range(len(ends)):
        one, other, kept = angles[ends[line, 0]], angles[ends[line, 1]], sizes[line]
        for case in range(len(detour)):
            size = abs(susceptance[line] * (one[case] - other[case]) * detour[case])
            if size <= kept[KEPT] or first + case == own[line]:
                continue
            place = KEPT
            while place > 0 and kept[place - 1] < size:
                kept[place], which[line, place] = kept[place - 1], which[line, place - 1]
                place -= 1
            kept[place], which[line, place] = size, first + case


@kernel
def _worst(factors: Floats, carried: Floats, peak: Floats, margin: float, flow: Floats, most: Floats, by: Ints) -> None:
    """Raise most: (2, periods), the flow forwards and backwards, and note in `by` the outage that does it."""
    for outage in range(len(factors)):
        if abs(factors[outage]) * peak[outage] <= margin:
            continue
        for t in range(len(flow)):
            after = flow[t] + factors[outage] * carried[outage, t]
            if after > most[0, t]:
                most[0, t], by[0, t] = after, outage
            if -after > most[1, t]:
                most[1, t], by[1, t] = -after, outage


class Outages:
    def __init__(self, factors: ShiftFactors, lost: Ints, watched: Ints) -> None:
        """lost: lines whose loss splits no island. watched: lines with an emergency limit."""
        self._factors, self.lost, self.watched = factors, lost, watched
        self._detour = np.empty(len(lost))  # MW sent round a lost line, for each that it carried
        self._which, self._sizes = np.zeros((len(watched), KEPT + 1), np.int64), np.zeros((len(watched), KEPT + 1))
        self._place = np.full(len(factors.ends), -1)
        self._place[lost] = np.arange(len(lost))
        self._exact: dict[int, Floats] = {}
        ends = factors.place[factors.ends]
        of_watched = ends[watched], factors.susceptance[watched], self._place[watched]
        for first in range(0, len(lost), AT_ONCE):
            block, detour = lost[first : first + AT_ONCE], self._detour[first : first + AT_ONCE]
            angles, cases = factors.transfer(block), np.arange(len(block))
            own = factors.susceptance[block] * (angles[ends[block, 0], cases] - angles[ends[block, 1], cases])
            detour[:] = 1 / (1 - own)
            _keep_largest(angles, *of_watched, first, detour, self._which, self._sizes)

    def worst(self, flows: Floats, limits: Floats) -> tuple[Ints, Floats, Ints]:
        """The lines that may pass their limits: (lines, periods) after an outage.

        For each, (2, periods) MW forwards and backwards, exact where above the limit, and the outages that give them.
        """
        carried = flows[self.lost]
        peak = np.abs(carried).max(1)
        swing = np.maximum((self._sizes * peak[self._which]).max(1), self._sizes[:, KEPT] * peak.max())
        margin = (limits[self.watched] - np.abs(flows[self.watched])).min(1)
        lines, margin = self.watched[swing > margin], margin[swing > margin]
        most, by = (
            np.full((len(lines), 2, flows.shape[1]), -np.inf),
            np.zeros((len(lines), 2, flows.shape[1]), np.int64),
        )
        for n, factors in enumerate(self.factors_of(lines)):
            _worst(factors, carried, peak, margin[n], flows[lines[n]], most[n], by[n])
        return lines, most, self.lost[by]

    def factors_of(self, lines: Ints) -> list[Floats]:
        """For each line, its factor for every outage; NaN for its own."""
        factors, new = self._factors, np.array([line for line in set(lines.tolist()) if line not in self._exact], int)
        for first in range(0, len(new), AT_ONCE):
            block = new[first : first + AT_ONCE]
            shifts, ends = factors.of_lines(block), factors.ends[self.lost]
            table = (shifts[:, ends[:, 0]] - shifts[:, ends[:, 1]]) * self._detour
            table[block[:, None] == self.lost] = np.nan
            self._exact.update(zip(block.tolist(), np.ascontiguousarray(table)))
        return [self._exact[line] for line in lines.tolist()]

    def factor(self, line: int, lost: int) -> float:
        return float(self.factors_of(np.array([line]))[0][self._place[lost]])

    def covers(self, lost: int) -> bool:
        return bool(self._place[lost] >= 0)
