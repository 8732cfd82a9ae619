"""One report for each kind of problem. Internal."""
