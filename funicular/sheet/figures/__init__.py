"""What the figures of several kinds are drawn with."""
