"""The sheet: a scene of lines and lettering, and how it is laid out."""
