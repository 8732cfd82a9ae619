"""Domes: the membrane, the form that needs no hoops, and cracked masonry."""
