"""PGLib-UC: the unit commitment cases of the IEEE PES Power Grid Library."""
