"""A given axis on two supports, by equilibrium and least work. Internal."""
