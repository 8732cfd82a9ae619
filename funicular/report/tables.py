"""Results as tables of text, for the terminal and the calculation sheet."""

from typing import NamedTuple

import numpy as np

from funicular.report.summary import key_results
from funicular.report.wording import KINDS, Wording
from funicular.statics.arch.elastic_arch import ArchResult
from funicular.statics.cable.cable_solution import CableResult
from funicular.statics.member.readings import Readings
from funicular.statics.solution.envelope import Envelope
from funicular.statics.solution.solution import Result
from funicular.statics.traffic.moving import MovingEnvelope, Worst, WorstAt

_MOST_ROWS = 100


class Table(NamedTuple):
    """The first `labels` columns hold words, the rest numbers."""

    title: str
    head: list[str]
    rows: list[list[str]]
    labels: int = 1


def heads(keys: list[str], words: Wording) -> list[str]:
    return [f"{key} ({words.units[KINDS.get(key, 'angle' if key == 'rotation' else 'length')]})" for key in keys]


def _stations(title: str, result: Readings, words: Wording, actions: str) -> Table:
    moves = ["ux", "uy"] * (result.stations[0].ux is not None)
    per_side = [*actions, *["rotation"] * bool(moves)]
    size, rows = result._member.size, []
    for station in result.stations:
        place = [words.place(value, size) for value in (station.x, station.y, station.s)]
        place += [words.number(getattr(station, key)) for key in moves]
        before, after = (
            [words.number(getattr(side, key)) for key in per_side] for side in (station.before, station.after)
        )
        rows += [["", *place, *after]] if before == after else [["before", *place, *before], ["after", *place, *after]]
    head = ["side", *heads(["x", "y", "s", *moves, *per_side], words)]
    skip = 0 if any(row[0] for row in rows) else 1
    return Table(title, head[skip:], [row[skip:] for row in rows], 1 - skip)


def _extremes(title: str, result: Readings, words: Wording) -> Table:
    rows = [
        [_quantity(name, words), words.number(extreme.value)]
        + [words.place(value, result._member.size) for value in (extreme.x, extreme.y, extreme.s)]
        for name, extreme in vars(result.extremes).items()
    ]
    return Table(title, ["", "value", *heads(["x", "y", "s"], words)], rows)


def _segments(title: str, result: CableResult, words: Wording) -> Table:
    segments, size = result.segments, result._member.size
    places = segments.x_start, segments.y_start, segments.x_end, segments.y_end
    rows = [
        [
            str(index + 1),
            *(words.place(column[index], size) for column in places),
            *(words.number(column[index]) for column in (segments.N_start, segments.N_end)),
        ]
        for index in range(min(len(segments), _MOST_ROWS))
    ]
    if len(segments) > _MOST_ROWS:
        title += f" (the first {_MOST_ROWS} of {len(segments):,}; --json and --csv give all)"
    length, force = words.units["length"], words.units["force"]
    head = ["", *(f"{end} {axis} ({length})" for end in ("from", "to") for axis in "xy")]
    return Table(title, [*head, f"N from ({force})", f"N to ({force})"], rows)


def _quantity(key: str, words: Wording) -> str:
    return f"{key} ({words.units[KINDS[key[0]]]})"


def _envelope(prefix: str, envelope: Envelope, words: Wording, quantities: str) -> list[Table]:
    named = [
        ("anywhere", envelope.extremes),
        *((f"station {index}", each) for index, each in enumerate(envelope.stations)),
    ]
    rows = [
        [place, _quantity(key, words), entry.combination, words.number(entry.value), words.number(entry.x)]
        for place, bounds in named
        for key, entry in vars(bounds).items()
        if entry and key[0] in quantities
    ]
    return [
        Table(f"{prefix}Envelope of the combinations", ["", "", "governed by", "value", *heads(["x"], words)], rows, 3)
    ]


def _influence(result: ArchResult | CableResult, words: Wording, owner: str) -> Table:
    deck, origin = result._response.deck, result._member.origin.real
    lines = result.influence(origin + np.linspace(deck.left, deck.right, 11))
    columns = {"H": lines.thrust, f"{owner}A fy": lines.reactions.A.fy, f"{owner}B fy": lines.reactions.B.fy}
    columns |= {
        f"{key} {index}": line
        for index, station in enumerate(lines.stations[:3])
        for key, line in vars(station).items()
    }
    shown = {name: line for name, line in columns.items() if line is not None}
    rows = [[words.number(value) for value in row] for row in zip(lines.x, *shown.values(), strict=True)]
    return Table("Influence lines, for a unit load at x (N, V and M by station)", ["x", *shown], rows, 0)


def _moving(moving: MovingEnvelope, words: Wording, owner: str) -> Table:
    entries: list[tuple[str, str, Worst | WorstAt]] = []
    found = {"thrust": moving.thrust} | {f"{owner}{end} fy": moving.reactions[end]["fy"] for end in "AB"}
    for name, ends in found.items():
        entries += [(name, f"{end} ({words.units['force']})", each) for end, each in vars(ends).items()] if ends else []
    sections = [("worst: x", moving.extremes), *(("station x", bounds) for bounds in moving.stations)]
    entries += [
        (f"{place} = {words.number(each.x)}", _quantity(key, words), each)
        for place, bounds in sections
        for key, each in vars(bounds).items()
        if each
    ]
    rows = [
        [
            place,
            key,
            words.number(each.value),
            words.number(each.total),
            words.number(each.position) * bool(each.heading),
            each.heading or "",
            *(words.number(getattr(each, name)) if isinstance(each, WorstAt) else "" for name in "NVM"),
        ]
        for place, key, each in entries
    ]
    head = ["", "", "alone", "with the other loads", "first axle at x", "heading", "with N", "with V", "with M"]
    return Table("Moving loads", head, rows, 2)


def result_tables(result: Result, words: Wording, suffix: str = "") -> list[Table]:
    tables = []
    if isinstance(result, ArchResult | CableResult) and result.envelope:
        # A cable or form takes another shape under each combination, so its moments are zero and say nothing.
        tables += _envelope("", result.envelope, words, "MNVe" if isinstance(result, ArchResult) else "N")
        if result.envelope.girder:
            tables += _envelope("Girder: ", result.envelope.girder, words, "MNVe")
        for name, combined in result.combinations.items():
            tables.append(Table(f"Combination {name}", [], [list(fact) for fact in key_results(combined, words)], 2))
    elif isinstance(result, ArchResult):
        tables += [_stations("Stations", result, words, "NVMe")] if result.stations else []
        tables.append(_extremes("Extremes", result, words))
    elif isinstance(result, CableResult) and result.family:
        for member in result.family:
            tables += result_tables(member, words, f" for H = {words(member.thrust, 'force')}")
    elif isinstance(result, CableResult):
        tables.append(_segments(f"Segments{suffix}", result, words))
        tables += [_stations(f"Stations{suffix}", result, words, "N")] if result.stations else []
        if girder := result.girder:
            tables += [_stations(f"Girder stations{suffix}", girder, words, "VM")] if girder.stations else []
            tables.append(_extremes(f"Girder extremes{suffix}", girder, words))
    if isinstance(result, ArchResult | CableResult) and result.problem.moving:
        owner = "girder " * isinstance(result, CableResult)
        tables += [_influence(result, words, owner), *([_moving(result.moving, words, owner)] if result.moving else [])]
    return tables
