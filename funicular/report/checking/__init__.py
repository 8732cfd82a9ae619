"""Handing a solution to the drawing board, and comparing the two routes. Internal."""
