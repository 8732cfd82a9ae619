"""Time funicular beside other programs on the same work, and check that the answers agree.

Needs the `bench` extra: pip install ".[bench]". Give words to run only the rows whose names hold them.
"""

import compileall
import math
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from bench import arcade, bowstring, deep_arch, peers, releases, trusses, works
from bench.dragging import drag_delay
from bench.works import constant_force_rib, loads_on, polygon, sheet, twenty_loads

import funicular as fn

Row = tuple[str, str, str, str, str]
# From here on, three digits of milliseconds would read 1e+03.
_ROUNDS_TO_A_SECOND = 0.9995
# Allowed differences, as fractions. Against a closed form, only rounding.
_ROUNDING = 1e-12
# An ordinate of an influence line is a difference of integrals, which costs a digit.
_LINE_ROUNDING = 1e-11
# A frame program follows the curve with straight elements.
_STRAIGHT_ELEMENTS = 1e-3
# compas_ags solves one matrix for all the forces.
_DENSE_SOLVE = 1e-6
# The matrix of compas_fd loses digits as the square of the number of loads.
_SPARSE_SOLVE = 1e-4
# The rounding of a sum of a million loads.
_LONG_SUM = 1e-9
# MoorPy stops iterating at a tolerance of its own.
_ITERATED = 1e-5
# On a long truss: what is promised, and what a stiffness matrix leaves.
_LONG_TRUSS, _STIFFNESS_MATRIX = 1e-10, 1e-2
# A limit load, against the elastica.
_LIMIT_LOAD = 1e-6
# With so many elements to each panel of a bowstring's rib, its hangers' forces are right to that fraction.
_PER_PANEL, _MESHED = 96, 1e-5
# How many times faster than the first release. The rest must be no slower, within the scatter of the times.
_FASTER = {"moving load": 10, "best form": 4, "masonry": 3, "loads that follow the shape": 5}
_SCATTER = 1.05
# In seconds: one program's turn, and all the rounds of a row unless that makes too few.
_TURN, _LONG_ENOUGH, _LEAST_ROUNDS = 0.03, 4, 5
# In bytes.
_MEGABYTE = 1e6


def middle_round(rounds: Sequence[Sequence[float]]) -> Sequence[float]:
    """The times of that round in which the first two have their median ratio; or, of one alone, its median.

    The machine's speed changes within a second, so only times of the same round can be set beside each other.
    """
    return sorted(rounds, key=lambda times: times[0] / times[1] if len(times) > 1 else times[0])[len(rounds) // 2]


def _turn(work: Callable[[], Any]) -> float:
    times: list[float] = []
    while sum(times) < _TURN:
        before = time.perf_counter()
        work()
        times.append(time.perf_counter() - before)
    return statistics.median(times)


def timed(*works: Callable[[], Any]) -> list[tuple[float, Any]]:
    """The time and the answer of each, after a warm-up. In each round they all have a turn."""
    answers = [work() for work in works]
    rounds, started = list[list[float]](), time.perf_counter()
    while len(rounds) < _LEAST_ROUNDS or time.perf_counter() - started < _LONG_ENOUGH:
        rounds.append([_turn(work) for work in works])
    return list(zip(middle_round(rounds), answers, strict=True))


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < _ROUNDS_TO_A_SECOND else f"{seconds:.2f} s"


def apart(one: Any, other: Any, allowed: float) -> str:
    difference = float(np.abs(np.subtract(one, other)).max() / np.abs(other).max())
    if not difference <= allowed:
        raise SystemExit(f"the answers differ by {difference:.1e}, which is more than {allowed:.0e}")
    return f"{difference:.0e}" if difference else "0"


def goal(words: str, met: bool) -> str:
    return f"{words}: {'met' if met else '**missed**'}"


def semicircle() -> Iterator[Row]:
    exact = 40 * (1 - (7 / 15) ** 2) / math.pi
    (own, thrust), (peer, other), (slow, third) = timed(
        works.semicircle, peers.opensees_semicircle, peers.anastruct_semicircle
    )
    mine = f"{ms(own)}, error {apart(thrust, exact, _ROUNDING)}"
    theirs = f"OpenSees, 512 elements: {ms(peer)}, error {apart(other, exact, _STRAIGHT_ELEMENTS)}"
    yield "two-hinged semicircle", mine, theirs, f"{peer / own:.1f} × faster", goal("4 ×, error 1e-12", 4 * own < peer)
    yield (
        "the same",
        mine,
        f"anaStruct: {ms(slow)}, error {apart(third, exact, _STRAIGHT_ELEMENTS)}",
        f"{slow / own:.0f} × faster",
        "",
    )


def polygons() -> Iterator[Row]:
    x, down = loads_on(400)
    nodes = np.concatenate([[0], x, [100]])
    shape = -down[0] * 401 / 100 * nodes * (100 - nodes) / (2 * 800)
    (own, found), (peer, forces) = timed(
        partial(polygon, x, down), partial(peers.compas_ags_forces, nodes, shape, down[0])
    )
    theirs = f"compas_ags: {ms(peer)}, apart by {apart(found.N_start, forces, _DENSE_SOLVE)}"
    yield (
        "polygon and forces, 400 loads",
        ms(own),
        theirs,
        f"{peer / own:.0f} × faster",
        goal("200 ×", 200 * own < peer),
    )
    x, down = loads_on(100_000)
    (tenth, found), (peer, forces) = timed(
        partial(polygon, x, down), partial(peers.compas_fd_forces, x, down, 100, 800)
    )
    theirs = f"compas_fd: {ms(peer)}, apart by {apart(found.N_start, forces, _SPARSE_SOLVE)}"
    yield "polygon, 100,000 loads", ms(tenth), theirs, f"{peer / tenth:.0f} × faster", goal("20 ×", 20 * tenth < peer)
    x, down = loads_on(1_000_000)
    (own, found), (peer, forces) = timed(partial(polygon, x, down), partial(peers.numpy_floor, x, down, 800))
    tracemalloc.start()
    polygon(x, down)
    megabytes = tracemalloc.get_traced_memory()[1] / _MEGABYTE
    tracemalloc.stop()
    mine = f"{ms(own)}, {megabytes:.0f} MB, {own / tenth:.0f} × the time of 100,000"
    theirs = f"two cumulative sums and a hypot: {ms(peer)}, apart by {apart(found.N_start[1:], forces, _LONG_SUM)}"
    met = own < 5 * peer and megabytes < 300 and own < 15 * tenth
    yield (
        "polygon, 1,000,000 loads",
        mine,
        theirs,
        f"{own / peer:.1f} × as long",
        goal("5 ×, 300 MB, linear (15 ×)", met),
    )


def catenary() -> Iterator[Row]:
    (own, thrust), (peer, other) = timed(works.catenary, partial(peers.moorpy_thrust, 100, 10, 110, 1e5, 1))
    theirs = f"MoorPy: {ms(peer)}, apart by {apart(thrust, other, _ITERATED)}"
    yield (
        "stretching catenary of given length",
        ms(own),
        theirs,
        f"{peer / own:.1f} × faster",
        goal("no slower", own <= peer),
    )


def influence() -> Iterator[Row]:
    x = np.linspace(0, 40, 1001)

    exact = 15 / 4 * 40 / 8 * (x / 40) ** 2 * (1 - x / 40) ** 2
    (own, line), (peer, other) = timed(partial(works.influence, x), partial(peers.opensees_influence, x, 40, 8))
    mine, theirs = (
        f"{ms(own)}, error {apart(line, exact, _LINE_ROUNDING)}",
        f"OpenSees: {ms(peer)}, error {apart(other, exact, _STRAIGHT_ELEMENTS)}",
    )
    yield "influence line, 1,001 positions", mine, theirs, f"{peer / own:.0f} × faster", goal("100 ×", 100 * own < peer)


def truss() -> Iterator[Row]:
    def ours(*model: Any) -> Any:
        return trusses.solved(*model).table()["N (kN)"]

    model, exact = trusses.pratt(2500), trusses.upper_chord(2500)
    (tenth, forces), (peer, other) = timed(partial(ours, *model), partial(peers.opensees_truss, *model))
    yield (
        "Pratt truss, 10,000 bars",
        f"{ms(tenth)}, error {apart(forces[: len(exact)], exact, _LONG_TRUSS)}",
        f"OpenSees: {ms(peer)}, error {apart(other[: len(exact)], exact, _STIFFNESS_MATRIX)}",
        f"{peer / tenth:.1f} × faster",
        goal("no slower, error 1e-10", tenth <= peer),
    )
    model, exact = trusses.pratt(25_000), trusses.upper_chord(25_000)
    [(own, forces)] = timed(partial(ours, *model))
    [(drawn, svg)] = timed(lambda: fn.draw(trusses.solved(*model)).svg())
    mine = f"{ms(own)}, error {apart(forces[: len(exact)], exact, _LONG_TRUSS)}"
    mine += f"; with its sheet {ms(drawn)}, {len(svg.encode()) / 1000:.0f} kB"
    yield (
        "Pratt truss, 100,000 bars",
        mine,
        "",
        f"{own / tenth:.0f} × the time of 10,000",
        goal("linear (15 ×)", own < 15 * tenth),
    )


def force_diagram() -> Iterator[Row]:
    model, exact = trusses.pratt(250), trusses.upper_chord(250)
    (own, rays), (peer, forces) = timed(partial(trusses.rays, *model), partial(peers.compas_ags_truss, *model))
    yield (
        "Pratt truss, 1,000 bars, with its force diagram",
        f"{ms(own)}, error {apart(rays[: len(exact)], -exact, _LONG_TRUSS)}",
        f"compas_ags: {ms(peer)}, error {apart(np.abs(forces[: len(exact)]), -exact, _DENSE_SOLVE)}",
        f"{peer / own:.0f} × faster",
        goal("30 ×", 30 * own < peer),
    )


def limit_load() -> Iterator[Row]:
    exact = deep_arch.limit_by_shooting()
    (own, load), (peer, other) = timed(deep_arch.limit_load, partial(peers.opensees_deep_arch, deep_arch.HALF_ANGLE))
    yield (
        "limit load of the 215° arch",
        f"{ms(own)}, error {apart(load, exact, _LIMIT_LOAD)}",
        f"OpenSees, 160 corotational elements: {ms(peer)}, error {apart(other, exact, _STRAIGHT_ELEMENTS)}",
        f"{peer / own:.1f} × faster",
        goal("4 ×, error 1e-6", 4 * own < peer),
    )


def hangers() -> Iterator[Row]:
    (own, forces), (peer, other) = timed(bowstring.hanger_forces, partial(peers.opensees_bowstring, _PER_PANEL))
    theirs = f"OpenSees, {_PER_PANEL} elements to a panel: {ms(peer)}, apart by {apart(forces, other, _MESHED)}"
    yield "bowstring, 20 hangers", ms(own), theirs, f"{peer / own:.1f} × faster", goal("no slower", own <= peer)


def blocks() -> Iterator[Row]:
    (own, _), (peer, _), (whole, _) = timed(*arcade.collapse_factors(), arcade.whole)
    theirs = f"HiGHS alone on that factor's programme: {ms(peer)}"
    for work, time_taken in (
        ("collapse factor from its contacts", own),
        ("`masonry` from its description", whole),
    ):
        aim = goal("2 ×", time_taken < 2 * peer)
        yield f"arcade of 2,000 stones, {work}", ms(time_taken), theirs, f"{time_taken / peer:.1f} × as long", aim


def release() -> Iterator[Row]:
    with (
        releases.first_release() as folder,
        releases.worker(folder, folder / "gallery") as (_, then),
        releases.worker(releases.ROOT, folder / "gallery") as (names, now),
    ):
        for name in names:
            (own, _), (peer, _) = timed(partial(now, name), partial(then, name))
            times = _FASTER.get(name)
            aim = goal(f"{times} ×", times * own < peer) if times else goal("no slower", own < _SCATTER * peer)
            yield name, ms(own), f"first release: {ms(peer)}", f"{peer / own:.2g} × as fast", aim


def process() -> Iterator[Row]:
    # As pip does on installing; an editable install may lack the bytecode.
    compileall.compile_dir(Path(fn.__file__).parent, quiet=1)
    problem = Path(__file__).parent.parent / "gallery" / "4-determinate-arches" / "both-halves.toml"
    commands = [sys.executable, "-m", "funicular", "solve", str(problem)], [sys.executable, "-c", "import numpy"]
    (own, _), (peer, _) = timed(
        *(partial(subprocess.run, command, check=True, capture_output=True) for command in commands)
    )
    theirs = f"importing NumPy: {ms(peer)}"
    yield (
        "`funicular solve`, whole process",
        ms(own),
        theirs,
        f"{own / peer:.1f} × as long",
        goal("3.5 ×", own < 3.5 * peer),
    )


def sheets() -> Iterator[Row]:
    for name, problem in twenty_loads().items():
        [(own, _)] = timed(partial(sheet, problem))
        yield f"solve and SVG sheet, {name}, 20 loads", ms(own), "", "", goal("30 ms", own < 0.03)
    x, down = loads_on(100_000)
    loads = [fn.PointLoads(at=x, down=down * (1 + x / 100))]
    many = {
        "form": fn.Form(span=100, rise=20, loads=loads),
        "three-hinged arch": fn.Arch(fn.Parabola(span=100, rise=20), hinges=["crown"], loads=loads),
    }
    for name, large in many.items():
        [(own, svg)] = timed(partial(sheet, large))
        size = len(svg.encode())
        yield (
            f"solve and SVG sheet, {name}, 100,000 loads",
            f"{ms(own)}, {size / 1000:.0f} kB",
            "",
            "",
            goal("1 s, 1 MB", own < 1 and size < _MEGABYTE),
        )


def dragging() -> Iterator[Row]:
    """The first release has no found structures, so that drag is set beside its arch's."""
    drags = {f"{name}, 20 loads": (problem, "^Pole$", problem) for name, problem in twenty_loads().items()}
    drags["found truss, 50 bars"] = constant_force_rib(17), "^Point ", twenty_loads()["three-hinged arch"]
    with releases.first_release() as folder:
        for number, (name, (problem, handle, rival)) in enumerate(drags.items()):
            own_file, old_file = (
                fn.write(problem, folder / f"{number}.toml"),
                fn.write(rival, folder / f"{number}-.toml"),
            )
            turns = [
                (drag_delay(own_file, handle, releases.ROOT), drag_delay(old_file, "^Pole$", folder))
                for _ in range(_LEAST_ROUNDS)
            ]
            own, peer = middle_round(turns)
            theirs = f"first release{'' if rival is problem else ', the arch'}: {ms(peer)}"
            work = f"pointer move to new drawing, {name}"
            yield work, ms(own), theirs, f"{peer / own:.2g} × as fast", goal("50 ms", own < 0.05)


def main() -> None:
    print("| work | funicular | peer | ratio | goal |\n|---|---|---|---|---|")
    one_member = semicircle, polygons, catenary, influence, limit_load
    for rows in (*one_member, truss, force_diagram, hangers, blocks, process, sheets, dragging, release):
        if not sys.argv[1:] or any(word in rows.__name__ for word in sys.argv[1:]):
            for row in rows():
                print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main()
