"""A building as joints, elements, diaphragms and loads: plain, solver-neutral arrays."""
