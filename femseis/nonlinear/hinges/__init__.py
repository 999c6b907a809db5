"""Plastic hinges from the reinforcement."""
