"""The frame that takes the hinges, and its loads, as solver-neutral arrays."""
