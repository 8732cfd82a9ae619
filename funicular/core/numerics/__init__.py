"""The plane, Chebyshev series, roots and extremes."""
