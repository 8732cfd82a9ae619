"""A scene as SVG, DXF, HTML, PNG or PDF."""
