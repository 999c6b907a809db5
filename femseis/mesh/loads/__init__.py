"""Loads, and how those on floors reach beams, walls and columns."""
