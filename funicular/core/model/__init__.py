"""What a user describes, checked and immutable: records, units, loads, places and shapes."""
