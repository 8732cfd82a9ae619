"""One member in words and tables: its places, reactions, extremes and stations."""

from collections.abc import Mapping

from funicular.core.solution.values import Extreme, Position, Reaction
from funicular.report.report import Facts, TextTable
from funicular.report.wording import MEASURES, Wording
from funicular.statics.elastic.envelope import Envelope
from funicular.statics.elastic.members.middle_third import RibCheck, Stretch
from funicular.statics.elastic.members.readings import Readings

# Of many stretches, so many are listed.
_MOST_STRETCHES = 4


def where(place: Extreme | Position, readings: Readings, words: Wording) -> str:
    """By x, or by s where an x would not say which place."""
    if readings.member.is_graph:
        return f"x = {words.place(place.x, readings.member.size)} {words.units['length']}"
    return f"s = {words(place.s, 'length')}"


def directed(words: Wording, *parts: tuple[float, str]) -> str:
    """Amounts to the right, up and counter-clockwise, each with its measure, in words that need no sign."""
    ways = ("right", "left"), ("up", "down"), ("counter-clockwise", "clockwise")
    said = [
        f"{words(abs(value), measure)} {forwards if value > 0 else backwards}"
        for (value, measure), (forwards, backwards) in zip(parts, ways, strict=True)
        if value
    ]
    return ", ".join(said) or "none"


def reaction_facts(reactions: Mapping[str, Reaction], words: Wording) -> Facts:
    return [
        (f"Reaction at {name}", directed(words, (each.fx, "force"), (each.fy, "force"), (each.m, "moment")))
        for name, each in reactions.items()
    ]


def extreme_words(name: str, readings: Readings, words: Wording) -> str:
    extreme: Extreme = getattr(readings.extremes, name)
    return f"{words(extreme.value, MEASURES[name[0]])} at {where(extreme, readings, words)}"


def moment_facts(readings: Readings, words: Wording) -> Facts:
    named = (("Greatest M", "M_max"), ("Least M", "M_min"))
    facts = [
        (label, extreme_words(key, readings, words)) for label, key in named if getattr(readings.extremes, key).value
    ]
    return facts or [("Bending moment", "zero throughout")]


def normal_force_facts(readings: Readings, words: Wording) -> Facts:
    facts = []
    if readings.extremes.N_min.value < 0:
        facts.append(("Greatest compression", f"N = {extreme_words('N_min', readings, words)}"))
    if readings.extremes.N_max.value > 0:
        facts.append(("Greatest tension", f"N = {extreme_words('N_max', readings, words)}"))
    return facts


def _stretches(stretches: tuple[Stretch, ...], readings: Readings, words: Wording) -> str:
    if not stretches:
        return "nowhere"

    def number(place: Position) -> str:
        return words.place(place.x, readings.member.size) if readings.member.is_graph else words.number(place.s)

    listed = ", ".join(f"{number(each.start)} to {number(each.end)}" for each in stretches[:_MOST_STRETCHES])
    text = f"{'x' if readings.member.is_graph else 's'} = {listed} {words.units['length']}"
    return f"{text}, …" if len(stretches) > _MOST_STRETCHES else text


def rib_facts(check: RibCheck, readings: Readings, words: Wording) -> Facts:
    return [
        ("Outside the middle third", _stretches(check.outside_middle_third, readings, words)),
        ("Outside the rib", _stretches(check.outside_rib, readings, words)),
    ]


def stations_tables(title: str, readings: Readings, words: Wording, actions: str) -> list[TextTable]:
    """One table, or none if no station was asked for."""
    if not readings.stations:
        return []
    moves, per_side = [], list(actions)
    if readings.movements:
        moves, per_side = ["ux", "uy"], [*actions, "rotation"]
    rows = []
    for station in readings.stations:
        place = [words.place(value, readings.member.size) for value in (station.x, station.y, station.s)]
        place += [words.number(getattr(station, key)) for key in moves]
        before = [words.number(getattr(station.before, key)) for key in per_side]
        after = [words.number(getattr(station.after, key)) for key in per_side]
        if before == after:
            rows.append(["", *place, *after])
        else:
            rows += [["before", *place, *before], ["after", *place, *after]]
    head = words.heads(["x", "y", "s", *moves, *per_side])
    if any(row[0] for row in rows):
        return [TextTable(title, ["side", *head], rows, 1)]
    return [TextTable(title, head, [row[1:] for row in rows], 0)]


def quantity_head(key: str, words: Wording) -> str:
    """Of an extreme such as "M_max"."""
    return f"{key} ({words.units[MEASURES[key[0]]]})"


def extremes_table(title: str, readings: Readings, words: Wording) -> TextTable:
    rows = [
        [quantity_head(name, words), words.number(extreme.value)]
        + [words.place(value, readings.member.size) for value in (extreme.x, extreme.y, extreme.s)]
        for name, extreme in vars(readings.extremes).items()
    ]
    return TextTable(title, ["", "value", *words.heads(["x", "y", "s"])], rows)


def envelope_table(prefix: str, envelope: Envelope, words: Wording, quantities: str = "MNVe") -> TextTable:
    named = {"anywhere": envelope.extremes} | {f"station {index}": each for index, each in enumerate(envelope.stations)}
    rows = [
        [place, quantity_head(key, words), entry.combination, words.number(entry.value), words.number(entry.x)]
        for place, bounds in named.items()
        for key, entry in vars(bounds).items()
        if entry and key[0] in quantities
    ]
    head = ["", "", "governed by", "value", *words.heads(["x"])]
    return TextTable(f"{prefix}Envelope of the combinations", head, rows, 3)
