"""Concrete walls: their demands and their steel."""
