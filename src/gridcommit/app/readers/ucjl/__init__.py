"""UnitCommitment.jl, formats 0.2 to 0.4."""
