"""A finished scene as SVG, PNG, PDF, DXF or HTML. Internal."""
