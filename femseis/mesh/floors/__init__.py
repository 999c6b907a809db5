"""Floors: their diaphragms, their shells and their shape in plan."""
