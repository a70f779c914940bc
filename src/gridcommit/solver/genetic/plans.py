"""Each unit's near-best plans: those that are its best at prices near the final ones."""

import numpy as np

from gridcommit.solver.kernel import Flags, Floats, Ints


class Plans:
    """A book of plans, each a row of statuses with a number, and for each unit the numbers to draw from."""

    def __init__(self, samples: Flags) -> None:
        """samples: (samples, units, periods), each a legal commitment. A plan is drawn as often as it is in them."""
        self._numbers: dict[bytes, int] = {}
        self.rows: Flags = np.empty((64, samples.shape[2]), bool)
        varied = (samples != samples[0]).any(2)
        choices = np.tile(self.number(samples[0]), (len(samples), 1))
        choices[varied] = self.number(samples[varied])
        self.choices: Ints = choices.T  # (units, samples)
        self.mixed: Flags = varied.any(0)  # (units,)
        self.undecided: Flags = self.mixed.copy()
        self.doubt: Floats = np.zeros(samples.shape[1:])

    def widen(self, doubt: Floats, count: int) -> None:
        """Count as undecided that many more units, the most doubtful by doubt: (units, periods)."""
        self.doubt, most = doubt, doubt.max(1) * ~self.mixed
        order = np.argsort(-most, kind="stable")[:count]
        self.undecided[order[most[order] > 0]] = True

    def number(self, rows: Flags) -> Ints:
        """The numbers of rows: (n, periods), which are entered in the book if new."""
        known = self._numbers
        numbers = np.array([known.setdefault(row.tobytes(), len(known)) for row in rows], np.int64)
        if len(known) > len(self.rows):
            self.rows = np.resize(self.rows, (2 * len(known), self.rows.shape[1]))
        self.rows[numbers] = rows
        return numbers
