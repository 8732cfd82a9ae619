"""Buckling and second-order theory."""
