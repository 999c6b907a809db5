"""Finding modelling mistakes, and geometry that is probably one."""
