"""Confined masonry: its walls, and the columns and collar beams around them."""
