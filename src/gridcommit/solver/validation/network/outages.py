"""The flow on each line after the loss of any other.

After the loss of line k, line l carries f[l] + factor[l, k] × f[k]. All the factors of a large grid fill gigabytes, so
only the large ones are kept, and the rest are bounded together. That bound clears most lines, and can never clear one
wrongly. For each of the others, the factors are worked out again, exactly.
"""

from collections.abc import Iterator

import numpy as np

from gridcommit.solver.validation.network.powerflow import PowerFlow
from gridcommit.solver.validation.tables import Table

SMALL_FACTOR = 0.01  # real grids have about a hundred larger ones for each outage
MOST_KEPT = 128  # for each outage, on average: in a long ring every factor is large
LINES_AT_ONCE = 32  # the solves of so many stay in the processor's cache


class Outages:
    """Of a network with no radial line. `lost` and `watched` are numbers of its lines."""

    def __init__(self, network: PowerFlow, lost: Table, watched: Table) -> None:
        self._network, self._lost, self._watched = network, lost, watched
        self._detour = np.empty(len(lost))  # the MW sent round a lost line, for each that it carried
        self._small = np.zeros(len(watched))  # no factor that was dropped is larger
        kept = [self._large_factors(block) for block in blocks(np.arange(len(lost)))]
        self._rows, self._columns, self._sizes = (np.concatenate(parts) for parts in zip(*kept))

    def _large_factors(self, block: Table) -> tuple[Table, Table, Table]:
        lost, own = self._lost[block], np.arange(len(block))
        angles, susceptance = self._network.transfer_angles(lost), self._network.susceptance
        self._detour[block] = 1 / (1 - susceptance[lost] * angles[lost, own])
        angles[lost, own] = 0
        sizes = angles[self._watched]
        sizes *= self._detour[block]
        sizes *= susceptance[self._watched, None]
        sizes = np.abs(sizes, out=sizes).ravel()
        large, most = np.flatnonzero(sizes > SMALL_FACTOR), MOST_KEPT * len(block)
        if len(large) > most:
            large = large[np.argpartition(sizes[large], -most)[-most:]]
        kept = sizes[large]
        sizes[large] = 0
        np.maximum(self._small, sizes.reshape(-1, len(block)).max(1), out=self._small)
        rows, columns = np.divmod(large, len(block))
        return rows.astype(np.int32), block[columns].astype(np.int32), kept

    def worst(self, flows: Table, margin: Table) -> Iterator[tuple[int, Table, Table]]:
        """For each watched line whose flow an outage may raise by its `margin` or more, (watched lines,):

        its number, its largest flow after any outage in each period, and the lost line that gives that.
        """
        carried = flows[self._lost]
        peak = np.abs(carried).max(1)
        swing = self._small * peak.max()
        np.maximum.at(swing, self._rows, self._sizes * peak[self._columns])
        for block in blocks(np.flatnonzero(swing >= margin)):
            lines = self._watched[block]
            factors = self._network.transfer_angles(lines)[self._lost].T * self._detour
            factors *= self._network.susceptance[lines, None]
            matters = (np.abs(factors) * peak >= margin[block, None]) & (lines[:, None] != self._lost)
            for row in np.flatnonzero(matters.any(1)):
                outages = np.flatnonzero(matters[row])
                after = np.abs(flows[lines[row]] + factors[row, outages, None] * carried[outages])
                yield lines[row], after.max(0), self._lost[outages[after.argmax(0)]]


def blocks(numbers: Table) -> Iterator[Table]:
    return (numbers[start : start + LINES_AT_ONCE] for start in range(0, len(numbers), LINES_AT_ONCE))
