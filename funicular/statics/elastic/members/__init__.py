"""One member on a known axis."""
