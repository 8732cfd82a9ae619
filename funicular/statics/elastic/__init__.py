"""Bars and members: equilibrium, least work, traffic and stability."""
