"""The nonlinear analysis of a building.

`model` describes a frame with plastic hinges, as arrays. `hinges` fills it in from the reinforcement, and `solvers`
load it; neither knows of the other. `pushover` joins the three.
"""
