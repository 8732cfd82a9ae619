"""One figure for each kind of problem, and the parts that they share. Internal."""
