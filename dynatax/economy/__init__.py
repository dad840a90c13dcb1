"""An economy as its user describes it: accounts, tax rates, parameters, households."""
