"""Loading the nonlinear model step by step. Only `opensees` is tied to one solver; the rest works on `interface`."""
