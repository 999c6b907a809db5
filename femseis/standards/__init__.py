"""The design standards, a package each, and what a design asks of any of them."""
