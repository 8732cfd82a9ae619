"""The table of what goes with what, as the page reads it, agrees with what the models accept and refuse."""

import copy
import json
import re

import pytest

import funicular as fn
from funicular.core.model.problem import BaseProblem
from funicular.files.problem.reading import Reader
from funicular.files.problem.schema import shared_keys
from funicular.kinds.carrying import Carrying, value_at
from funicular.kinds.forces.kind import ForcesKind
from funicular.kinds.offers import Offers
from funicular.kinds.structure.model import MEMBER_SHAPES
from funicular.web.vocabulary import offers_by_table
from tests.web.test_offers import SCHEMA, document_of, keys_of

OFFERS = offers_by_table()
STARTERS = {"arch": ["arch", "masonry"], "structure": ["truss", "beam"]}
STEEL = {"E": 2e8, "I": 1e-4}
CONDITIONS = {"thrust": 90, "through": [5, 1], "length": 50, "max_force": 900, "rise": 2, "highest": 3}
# A sound value for each key. "*" stands for the problem's own table.
VALUES = {
    **{f"*.{key}": value for key, value in (CONDITIONS | {"sag": 2, "lowest": -3}).items()},
    "*.strung": "dead",
    "*.EA": 1e5,
    "*.alpha": 1e-5,
    "*.EI": 1e3,
    "*.case": "live",
    "*.bars": ["A-B"],
    "*.supports": ["pin", "roller"],
    "*.hinges": [3],
    "*.loads": [{"type": "distributed", "down": 1}],
    "section": STEEL,
    "section.G": 8e7,
    "section.shear_area": 0.01,
    "section.alpha": 1e-5,
    "section.A": 0.01,
    "section.law": "secant",
    "section.parts": [{"I": 1}],
    "section.depth": 0.3,
    "tie": {},
    "tie.at": [2, 8],
    "girder": {},
    "girder.EI": 1e5,
    "backfill": {"level": 9, "weight": 18},
    "masonry": {"thickness": 1, "weight": 20, "blocks": 9},
    "masonry.face": "axis",
    "masonry.friction": 0.6,
    "masonry.strength": 900,
    "stability": {},
    "stability.imperfection": 0.1,
    "moving": {"axles": [{"down": 1}]},
    "moving.lane": 1,
    "moving.on": "A-B",
    "combinations": {"all": {"dead": 1}},
    "find": {"y": ["B"]},
    "members": [{"ends": ["A", "B"]}],
    "rings.radii": [0, 0],
    "members.rise": 1,
    "members.points": [[1, 1]],
    "members.radii": [9],
    "members.segments": [[[0, 0], [10, 0]]],
    "loads.on": "cable",
    "loads.y": 1,
    "loads.case": "snow",
    "loads.right": 1,
    "loads.pressure": 1,
    "loads.force": 1,
    "loads.angle": 30,
}
LOADS = {
    "point": {"at": "crown", "down": 1},
    "points": {"at": [1], "down": 1},
    "distributed": {"down": 1},
    "moment": {"at": 1, "ccw": 1},
    "fill": {"level": 9, "weight": 1},
    "temperature": {"change": 20},
    "settlement": {"support": "A", "down": 0.01},
}
# Keys that are given only together, and keys that take the place of others.
COMPANIONS = {"G": "shear_area", "shear_area": "G", "force": "angle", "angle": "force"}
REPLACED = {"force": ["down", "right"], "angle": ["down", "right"]}
# Terms are added in two steps, but a cable's imperfection lies behind a girder, its stiffness and [stability].
STEPS = {"cable": 3}
# The page's answer for each trial: with all the rules, and without those that are only advice.
ASK = """async (text) => {
  const { isOffered, loadTypes } = await import("./choices.js");
  const { offers } = await import("./vocabulary.js");
  const ask = ([problem, path, word]) =>
    path.at(-1) === "type" ? loadTypes(problem, ["loads"]).includes(word) : isOffered(problem, path, word);
  const offered = JSON.parse(text).map(ask);
  for (const each of Object.values(offers)) each.rules = each.rules.filter((rule) => !rule.is_advice);
  return JSON.stringify([offered, JSON.parse(text).map(ask)]);
}"""


def terms_of(kind):
    """Every table and key that the schema has for a kind, and every word for a load's type."""
    terms = {f"loads.type={each}" for each in LOADS}
    for table in (kind, *shared_keys()[kind]):
        for key in keys_of(SCHEMA["properties"][table], table):
            parts = key.split(".")
            terms |= {".".join(parts[:count]) for count in range(1, len(parts) + 1)}
    return terms


TERMS = {kind: terms_of(kind) for kind in OFFERS}


def refusal(document):
    try:
        Reader(None).problem(document)
    except fn.InputError as error:
        return str(error)
    return None


def stiffened(document, kind, **more):
    """As the page does it, for what needs stiffness."""
    if kind == "arch":
        document["section"] = STEEL | more | document.get("section", {})
    elif kind in ("cable", "form"):
        document[kind] |= more
    return document


def with_key(document, kind, term, value):
    """The path of the key, and the problem with it; None if there is nowhere to put it, or it is there already."""
    *table, key = term.split(".")
    path, schema_term = [*table, key], term
    if table in (["loads"], ["members"], ["rings"]):
        if not document.get(table[0]):
            return None
        path = [*table, len(document[table[0]]) - 1, key]
    made = copy.deepcopy(document)
    holder = value_at(made, path[:-1])
    if table == ["loads"]:
        schema_term = f"loads.{holder['type']}.{key}"
    if holder is None or key in holder or schema_term not in TERMS[kind]:
        return None
    if term == "loads.case" and "combinations" in document:
        # The combination names the case that the load has now.
        return None
    if table == [kind] and "shape" in holder:
        ways = SCHEMA["properties"][kind]["anyOf"]
        [own] = [way["properties"] for way in ways if holder["shape"] in way["properties"]["shape"].get("enum", ())]
        if key not in own:
            return None
    holder[key] = copy.deepcopy(value)
    if key in COMPANIONS:
        holder[COMPANIONS[key]] = VALUES[f"{table[0]}.{COMPANIONS[key]}"]
    for other in REPLACED.get(key, ()):
        holder.pop(other, None)
    if key == "masonry":
        made[kind] = {key: each for key, each in made[kind].items() if key not in ("hinges", "supports")}
    return path, stiffened(made, kind) if key == "stability" else made


def with_load(document, kind, load_type):
    load = {"type": load_type, **LOADS[load_type]}
    if kind in ("forces", "blocks") and "at" in load:
        load |= {"y": [1]} if load_type == "points" else {"at": [1, 1]}
    made = copy.deepcopy(document)
    made["loads"] = [*made.get("loads", []), load]
    return stiffened(made, kind, alpha=1e-5) if load_type == "temperature" else made


def trials(document, kind):
    """Each term that the problem could gain: the term, its path and word, and the problem with it."""
    for name, value in VALUES.items():
        term = name.replace("*", kind)
        if found := with_key(document, kind, term, value):
            yield term, found[0], None, found[1]
    for load_type in LOADS:
        yield f"loads.type={load_type}", ["loads", 0, "type"], load_type, with_load(document, kind, load_type)
    if "moving" in document:
        axles = {"axles": [{"down": 1}, {"down": 1, "offset": 1}]}
        yield "moving.axles=several", ["moving", "axles"], "several", document | {"moving": document["moving"] | axles}
    for shape in ("best", "funicular") if "shape" in document[kind] else ():
        reshaped = document | {kind: {"shape": shape, "span": 40, "rise": 4}}
        yield f"{kind}.shape={shape}", [kind, "shape"], shape, reshaped


def first_problems(kind):
    documents = [document_of(each) for each in STARTERS.get(kind, [kind])]
    first = documents[0]
    if kind in ("cable", "form"):
        documents.append(first | {kind: {"span": 24, "thrust": [90, 120]}})
        documents.append(first | {kind: {"length": 40, "thrust": 90}})
    if kind in ("arch", "structure"):
        documents.append(first | {"loads": []})
    if kind == "dome":
        documents.append({key: value for key, value in first.items() if key != "masonry"})
    if kind == "blocks":
        documents.append(first | {"rings": [first["rings"][0] | {"shape": "polyline"}]})
    return documents


def all_trials(kind):
    """From the first problems, and from those with a few more of the terms that rules turn on."""
    rules = OFFERS[kind].rules
    causes = {term for rule in rules for term in (*rule.excluded_by, *rule.needs, rule.when)}
    causes |= {"moving", "stability", "section", "loads.type=points", "loads.type=distributed"}
    waiting = [(frozenset([number]), document) for number, document in enumerate(first_problems(kind))]
    seen = set()
    for gained, document in waiting:
        for term, path, word, made in trials(document, kind):
            cause = refusal(made)
            yield term, [document, path, word], cause
            more = gained | {term}
            if cause is None and term in causes and len(gained) <= STEPS.get(kind, 2) and more not in seen:
                seen.add(more)
                waiting.append((more, made))


@pytest.mark.parametrize("kind", OFFERS)
def test_the_page_offers_what_the_model_accepts_and_withholds_what_it_refuses(explore, kind):
    terms, questions, causes = zip(*all_trials(kind), strict=True)
    offered, allowed = json.loads(explore("forces").page.evaluate(ASK, json.dumps(questions)))
    answers = list(zip(terms, questions, causes, offered, allowed, strict=True))
    offered_but_refused = {term: cause for term, _, cause, is_offered, _ in answers if is_offered and cause}
    withheld_but_accepted = {term: asked for term, asked, cause, _, is_allowed in answers if not (is_allowed or cause)}
    assert offered_but_refused == {}
    assert withheld_but_accepted == {}
    withheld = {term for term, *_, is_allowed in answers if not is_allowed}
    assert [rule for rule in OFFERS[kind].rules if not rule.is_advice and withheld.isdisjoint(rule.terms)] == []


@pytest.mark.parametrize("kind", OFFERS)
def test_every_term_of_a_rule_is_in_the_schema(kind):
    """A misspelt term would match nothing, in silence."""
    known = {re.sub(rf"loads\.({'|'.join(LOADS)})\b", "loads", term) for each in TERMS.values() for term in each}
    known |= {"loads.type", "arch.loads.type", "facts.is_mechanism"}
    words = {"", "several", "cable", *LOADS, *MEMBER_SHAPES, "best"}
    for rule in OFFERS[kind].rules:
        for term in filter(None, (*rule.terms, *rule.excluded_by, *rule.needs, rule.when)):
            path, _, word = term.partition("=")
            assert path in known
            assert word in words


def test_a_kind_with_no_files_for_the_page_is_offered_everything_and_carries_nothing():
    class Bare(ForcesKind):
        model = BaseProblem

    assert Bare().offers() == Offers()
    assert Bare().carrying() is Carrying
