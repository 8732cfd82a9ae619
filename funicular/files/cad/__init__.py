"""Drawings in DXF. Internal."""
