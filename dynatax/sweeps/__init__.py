"""Sweeps: choose points, solve them in batches, and sum up what they show."""
