"""Verification problems, each built through the public API and giving rows of reference against result."""
