"""Columns and their joints: their demands, bars and hoops."""
