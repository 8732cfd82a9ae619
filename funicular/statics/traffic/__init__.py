"""Influence lines and moving loads. Internal."""
