"""The frame that takes the hinges, as solver-neutral arrays."""
