"""Beams, columns and braces as frame elements."""
