"""Joined bars and members: equilibrium and least work."""
