"""The margin has a field for all that a file can say, and offers only what can work."""

import re
from pathlib import Path

import pytest

import funicular as fn
from funicular.files.problem.reading import Reader
from funicular.files.problem.schema import schema, shared_keys
from funicular.files.problem.starters import STARTERS, starter
from funicular.files.problem.syntax import parsed
from funicular.files.problem.writing import to_document
from funicular.web.carrying import carried
from funicular.web.views import view

OFFERS = (Path(__file__).parent / "offers.js").read_text("utf-8").partition("\n")[2]
SCHEMA = schema()
ANY_SIZE = {"span": 10, "rise": 3, "top": 3, "place": 1, "force": 10}
# These are given under Open…, and not in a field.
FILES = r".*\.(file|sheet|layer)"
# By kind, the keys of the schema that the model refuses there, or that have no effect.
_ONE_SPAN = r"moving\.on|.*\.points\.y"
_LOOSE = r"loads\.(distributed|fill|settlement|temperature)\..*|.*\.on"
MEANINGLESS = {
    "form": rf"{_ONE_SPAN}|.*\.on|moving\..*|loads\.(moment|settlement)\..*",
    "cable": rf"{_ONE_SPAN}|loads\.settlement\..*|stability\.imperfection",
    "arch": rf"{_ONE_SPAN}|.*\.on|arch\.loads\.(moment|settlement|temperature)\..*",
    "structure": r"loads\.settlement\.on",
    "blocks": rf"{_LOOSE}|moving\..*",
    "forces": _LOOSE,
    "dome": r"dome\.(case|highest|length|max_force|through|loads\..*)|masonry\.(face|friction|strength)"
    r"|loads\.(fill|moment|points|settlement|temperature)\..*|loads\..*\.(case|on|pressure|right|angle|force)",
}
# Sound choices with no solution in this very problem: a straightened rib lies on its deck, and a form needs some
# other condition.
UNSOLVED = r".*members\.0\.shape = straight|.*; find\.least = "


def document_of(kind):
    return to_document(Reader(None).problem(parsed(starter(kind))))


def unnumbered(text):
    return re.sub(r"\.\d+", "", text)


def keys_of(part, path):
    """The path of each value that a part of the schema allows, with a load's type as a part of its path."""
    if "$ref" in part:
        part = SCHEMA["$defs"][part["$ref"].rpartition("/")[2]]
    if part.get("items", {}).keys() & {"$ref", "oneOf", "properties"}:
        yield from keys_of(part["items"], path)
    elif "oneOf" in part or all("properties" in way for way in part.get("anyOf", [{}])):
        for way in part.get("oneOf", part.get("anyOf")):
            yield from keys_of(way, path)
    elif "properties" in part and path != "joints":
        tag = part["properties"].get("type", {})
        if tag.get("const") != "table":
            stem = ".".join([path, *tag.get("enum", [])])
            for key in part["properties"].keys() - {"type"}:
                yield from keys_of(part["properties"][key], f"{stem}.{key}")
    else:
        yield path


def field_key(place, document):
    keys, value = [], document
    for key in place.split("."):
        if key.isdigit() and isinstance(value, list) and int(key) < len(value):
            value = value[int(key)]
            keys += [value["type"]] if keys[-1] == "loads" else []
        else:
            value = value.get(key) if isinstance(value, dict) else None
            keys.append(key)
    return keys[0] if keys[0] in ("joints", "combinations") else ".".join(keys)


def fields_within_reach(it, document):
    """Each choice is followed once, and once more in a problem that has gained a table."""
    documents, taken, shown = [document], set(), set()
    while documents:
        offers, reached = it.page.evaluate(OFFERS, [[each, ANY_SIZE] for each in documents]), []
        for each, offer in zip(documents, offers, strict=True):
            shown |= {field_key(place, each) for place in offer["fields"]}
            for choice, made in offer["made"]:
                if (key := (unnumbered(choice), "girder" in each)) not in taken:
                    taken.add(key)
                    reached.append(made)
        documents = reached
    return shown


@pytest.mark.parametrize("kind", ["arch", "cable", "structure", "dome", "form", "blocks", "forces"])
@pytest.mark.sampled(7)
def test_every_key_of_the_schema_has_a_field(explore, kind):
    assert MEANINGLESS.keys() == shared_keys().keys()
    it, starters = explore("forces"), ["truss", "beam"] if kind == "structure" else [kind]
    shown = set().union(*(fields_within_reach(it, document_of(each)) for each in starters))
    wanted = {key for table in (kind, *shared_keys()[kind]) for key in keys_of(SCHEMA["properties"][table], table)}
    if kind == "structure":
        wanted |= set(keys_of(SCHEMA["$defs"]["Bar"], "structure.bars"))
    assert [key for key in sorted(wanted - shown) if not re.fullmatch(f"{FILES}|{MEANINGLESS[kind]}", key)] == []


def refusals(it, document, depth):
    """Of every choice; and, deeper, of every choice that a new table or a found shape then brings."""
    [offer] = it.page.evaluate(OFFERS, [[document, view({"problem": document})["sizes"]]])
    for choice, made in offer["made"]:
        try:
            fn.solve(carried(document, Reader(None).problem(made))[0])
        except fn.FunicularError as error:
            yield choice, str(error)
            continue
        if depth and (made.keys() - document.keys() or "funicular" in choice):
            yield from ((f"{choice}; {then}", cause) for then, cause in refusals(it, made, depth - 1))


@pytest.mark.parametrize(
    ("kind", "depth"),
    [("masonry", 0), *(pytest.param(kind, 1, marks=pytest.mark.slow) for kind in STARTERS)],
)
def test_every_choice_that_is_offered_has_a_solution(explore, kind, depth):
    refused = refusals(explore("forces"), document_of(kind), depth)
    assert {choice: cause for choice, cause in refused if not re.fullmatch(UNSOLVED, choice)} == {}
