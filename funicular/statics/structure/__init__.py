"""Joints, bars and members on any supports, by equilibrium and least work. An arch is one too. Internal."""
