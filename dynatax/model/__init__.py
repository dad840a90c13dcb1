"""The equations, in blocks. `year.py` lists their steps in order; docs/model.md has the symbols."""
