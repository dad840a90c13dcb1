"""The same model in other solvers. None of them is a dependency of dynatax."""
