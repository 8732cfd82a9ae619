"""A masonry arch or bridge of one ring."""
