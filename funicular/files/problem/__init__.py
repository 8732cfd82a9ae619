"""Problem files: TOML and JSON. Internal."""
