"""What several kinds share, above all those of one span from A to B."""
