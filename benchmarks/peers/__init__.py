"""Other tools' files: whether we give the costs that those tools give, and how much sooner."""

from benchmarks.peers import agreement, expected, matpower, race

BENCHMARKS = {
    "peer-files": expected.run,
    "peer-random": agreement.run,
    "peer-matpower": matpower.run,
    "peer-race": race.run,
}
