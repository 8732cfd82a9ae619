"""What a user describes, immutable and validated, and nothing else. Internal."""
