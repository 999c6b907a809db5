"""Isolated and strip footings."""
