"""What seismic codes and design standards are written with: rules, their formulas, and the checks that result."""
