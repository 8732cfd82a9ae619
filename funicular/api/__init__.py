"""The public functions and results, and the table of kinds that they look everything up in. Internal."""
