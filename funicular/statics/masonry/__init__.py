"""Masonry by limit analysis, as linear programmes. Internal."""
