"""What the engineer describes. No tags, no solver."""
