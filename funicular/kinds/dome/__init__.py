"""Domes."""
