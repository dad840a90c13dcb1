"""Reforms, and the year-by-year policy that they imply."""
