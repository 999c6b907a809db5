"""The procedures users call."""
