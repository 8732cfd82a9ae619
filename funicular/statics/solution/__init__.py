"""What solvers return, whatever the kind: solutions, their values, combinations and warnings. Internal."""
