"""A pushover of the nonlinear model: its options and loads, the driving of the push, and its record."""
