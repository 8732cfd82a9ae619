"""Finding the axis of an arch. Internal."""
