"""The nonlinear model in OpenSees. These modules run in the worker process."""
