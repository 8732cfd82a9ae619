"""Cables, and the moment-free arches that are their mirror images."""
