"""Limit analysis of masonry."""
