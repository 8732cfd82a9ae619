"""Bounds on input, far above real use, so that a mistake is refused before it costs memory or time."""

from funicular.errors import InputError

# The largest size of any number.
LARGEST_NUMBER = 1e30
# The greatest ratio of a shape's height to its span.
SLENDERNESS = 1e6
# The most points or segments that describe one axis.
AXIS_POINTS = 20_000
# The most entries in a problem's loads; a list of point loads is one entry.
LOAD_ENTRIES = 100_000
# The most distributed loads and fills together, and the most loads on backfill.
DISTRIBUTED_LOADS = 2_000
# The most forces in one list of point loads.
POINT_LOADS = 5_000_000
# The most loads on a cable or form when some of them follow its shape.
MARCHED_LOADS = 500
# The most places in one list, such as stations or hinges.
STATIONS = 2_000
# The most thrusts in a family of cables.
FAMILY = 100
# The most combinations, and the most factors in one.
COMBINATIONS = 200
# The most blocks in one ring.
BLOCKS = 2_000
# The most blocks in all the rings and piers together.
ALL_BLOCKS = 5_000
# The most axles in a train.
AXLES = 40
# The most bars, joints or supports in a structure.
BARS = 200_000
# The most members in a structure.
MEMBERS = 1_000
# The most bars in a structure whose form is to be found.
FOUND_BARS = 300
# The most bars in a structure whose least load path is sought.
LEAST_BARS = 150
# The most panels into which members are cut for buckling.
BUCKLING_PANELS = 4_000
# The most panels and bars whose deformed shape is followed.
STABILITY_PARTS = 250
# The most mechanisms in a structure that has as many redundants.
MECHANISMS = 500
# The most influence ordinates: bars times joints of the loaded chord.
INFLUENCE = 1_000_000
# The most characters in a name, a title or other text.
TEXT = 500
# The most bytes in a problem file.
PROBLEM_BYTES = 20_000_000
# The most bytes in a table or drawing that a problem reads.
FILE_BYTES = 50_000_000
# The most bytes in a workbook once it is unpacked.
WORKBOOK_BYTES = 200_000_000
# The most rows in a table, or entries in a list.
ROWS = 1_000_000
# The most columns in a table.
COLUMNS = 200
# The most cells in a table, empty ones too.
CELLS = 10_000_000
# The most entities or segments in a DXF file, with its blocks opened.
DXF_PIECES = 100_000
# The most levels of blocks within blocks in a DXF file.
DXF_NESTING = 16


def at_most(count: int, limit: int, things: str, key: str = "") -> None:
    if count > limit:
        raise InputError(f"{count:,} {things} are more than the limit of {limit:,}", key)
