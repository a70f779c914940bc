"""One sparse model on HiGHS, for dispatch, recombination and the whole problem."""
