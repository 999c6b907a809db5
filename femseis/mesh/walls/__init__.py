"""Walls as planes, and as grids of shells."""
