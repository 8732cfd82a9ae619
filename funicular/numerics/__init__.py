"""Mathematics that knows nothing of structures: the plane, series, roots and rounding. Internal."""
