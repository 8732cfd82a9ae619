"""Bounds on input, far above real use, so that a mistake is refused before it costs memory or time."""

from funicular.errors import InputError

LARGEST_NUMBER = 1e30
SLENDERNESS = 1e6
AXIS_POINTS = 20_000
LOAD_ENTRIES = 100_000
DISTRIBUTED_LOADS = 2_000
POINT_LOADS = 5_000_000
MARCHED_LOADS = 500
STATIONS = 2_000
FAMILY = 100
COMBINATIONS = 200
BLOCKS = 2_000
ALL_BLOCKS = 5_000
AXLES = 40
BARS = 200_000
MEMBERS = 1_000
FOUND_BARS = 300
LEAST_BARS = 150
BUCKLING_PANELS = 4_000
STABILITY_PARTS = 250
MECHANISMS = 500
INFLUENCE = 1_000_000
TEXT = 500
PROBLEM_BYTES = 20_000_000
FILE_BYTES = 50_000_000
WORKBOOK_BYTES = 200_000_000
ROWS = 1_000_000
COLUMNS = 200
CELLS = 10_000_000
DXF_PIECES = 100_000
DXF_NESTING = 16


def at_most(count: int, limit: int, things: str, key: str = "") -> None:
    if count > limit:
        raise InputError(f"{count:,} {things} are more than the limit of {limit:,}", key)
