"""The tolerances that mean the same wherever they are used. One that serves a single routine stands beside it."""

# A number below this share of its scale is rounding noise, and is zero.
NOISE = 1e-12
# Two places that are closer than this share of the structure's size are one place.
SAME_PLACE = 1e-9
# A force below this share of the loads is no force.
NO_FORCE = 1e-9
# Two values that differ by less than this share of their size are equal, so that rounding cannot choose between them.
EQUAL = 1e-9
