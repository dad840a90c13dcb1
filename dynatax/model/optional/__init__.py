"""Blocks that an economy may switch on, one a file. One that is off is never traced."""
