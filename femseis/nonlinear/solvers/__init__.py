"""Loading the nonlinear model step by step."""
