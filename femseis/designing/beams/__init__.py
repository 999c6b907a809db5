"""Beams: their demands, bars and hoops."""
