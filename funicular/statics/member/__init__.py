"""One curved member: the running sum along it, its flexibility, and what can be read from it. Internal."""
