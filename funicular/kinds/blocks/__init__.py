"""Masonry of several parts."""
