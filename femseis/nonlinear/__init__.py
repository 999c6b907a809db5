"""The nonlinear model of a building: its frame, its plastic hinges, and the solvers that load it."""
