"""Reading and writing files, whatever they hold; and spectrum tables."""
