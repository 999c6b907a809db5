"""What crosses each storey: columns, braces and walls, and the cuts through them."""
