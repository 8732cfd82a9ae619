"""Hanging cables and moment-free forms, from the polygon to the catenary. Internal."""
