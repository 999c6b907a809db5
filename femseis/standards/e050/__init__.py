"""E.050 Suelos y Cimentaciones (2018)."""
