"""What every solver returns: a state of equilibrium, its combinations and its verdict."""
