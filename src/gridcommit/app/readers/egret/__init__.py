"""Egret's model data, as `solve_unit_commitment` of Egret 0.6 treats it by default."""
