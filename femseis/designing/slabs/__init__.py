"""Joists and one-way solid slabs, under gravity loads."""
