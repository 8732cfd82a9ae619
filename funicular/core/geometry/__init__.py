"""Descriptions made into curves, rings, frameworks and placed loads."""
