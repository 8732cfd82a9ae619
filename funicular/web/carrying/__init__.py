"""When a structure changes shape, what stands on it comes along."""
