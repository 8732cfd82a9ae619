"""Descriptions made into curves, rings and loads that lie on them. Internal."""
