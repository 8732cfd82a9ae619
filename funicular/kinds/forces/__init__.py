"""Loose forces and their resultant."""
