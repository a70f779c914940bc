"""Imported by the process that trials are forked from, so that each begins with the kernels loaded."""

from gridcommit.solver.solve import warm_up

warm_up()
