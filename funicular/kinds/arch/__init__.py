"""An elastic arch on a given or found axis."""
