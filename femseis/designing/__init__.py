"""Finding the demands on each part and choosing its bars, under whichever standards are given."""
