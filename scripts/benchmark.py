"""Time funicular beside other programs on the same work, and check that the answers agree.

Needs the `bench` extra: pip install ".[bench]". Give words to run only the rows whose names hold them.
"""

import compileall
import math
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from bench import peers, trusses
from bench.dragging import drag_delay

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
# In bytes.
_MEGABYTE = 1e6


def timed(*works: Callable[[], Any]) -> list[tuple[float, Any]]:
    """The median time and the answer of each, after a warm-up. They take turns, so that all meet the same machine."""
    answers = [work() for work in works]
    times: list[list[float]] = [[] for _ in works]
    for _ in range(5):
        for work, own in zip(works, times, strict=True):
            started = time.perf_counter()
            while True:
                before = time.perf_counter()
                work()
                own.append(time.perf_counter() - before)
                if time.perf_counter() - started > 0.3:
                    break
    return list(zip(map(statistics.median, times), answers, strict=True))


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < _ROUNDS_TO_A_SECOND else f"{seconds:.2f} s"


def apart(one: Any, other: Any, allowed: float) -> str:
    difference = float(np.abs(np.subtract(one, other)).max() / np.abs(other).max())
    if not difference <= allowed:
        raise SystemExit(f"the answers differ by {difference:.1e}, which is more than {allowed:.0e}")
    return f"{difference:.0e}" if difference else "0"


def goal(words: str, met: bool) -> str:
    return f"{words}: {'met' if met else '**missed**'}"


def loads_on(count: int) -> tuple[Any, Any]:
    return np.linspace(0, 100, count + 2)[1:-1], np.full(count, 1000 / count)


def polygon(x: Any, down: Any) -> Any:
    return fn.solve(fn.Cable(span=100, thrust=800, loads=[fn.PointLoads(at=x, down=down)])).segments


def semicircle() -> Iterator[Row]:
    def ours() -> float:
        return fn.solve(fn.Arch(fn.Circle(span=30, rise=15), loads=[fn.PointLoad(at=8, down=40)])).thrust

    exact = 40 * (1 - (7 / 15) ** 2) / math.pi
    (own, thrust), (peer, other), (slow, third) = timed(ours, peers.opensees_semicircle, peers.anastruct_semicircle)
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
    def ours() -> float:
        weight = fn.DistributedLoad(down=1, per="length")
        return fn.solve(fn.Cable(points=[(0, 0), (100, 10)], length=110, EA=1e5, loads=[weight])).thrust

    (own, thrust), (peer, other) = timed(ours, partial(peers.moorpy_thrust, 100, 10, 110, 1e5, 1))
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

    def ours() -> Any:
        arch = fn.Arch(fn.Parabola(span=40, rise=8), supports=["fixed", "fixed"], section=fn.Section(law="secant"))
        return fn.solve(arch).influence(x).thrust

    exact = 15 / 4 * 40 / 8 * (x / 40) ** 2 * (1 - x / 40) ** 2
    (own, line), (peer, other) = timed(ours, partial(peers.opensees_influence, x, 40, 8))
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


def twenty_loads() -> dict[str, fn.Form | fn.Arch]:
    loads = [fn.PointLoad(at=40 * (index + 0.5) / 20, down=10 + 3 * (index % 4)) for index in range(20)]
    return {
        "form": fn.Form(span=40, rise=8, loads=loads),
        "three-hinged arch": fn.Arch(fn.Parabola(span=40, rise=8), hinges=["crown"], loads=loads),
    }


def sheets() -> Iterator[Row]:
    def sheet(problem: Any) -> str:
        return fn.draw(fn.solve(problem)).svg()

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
    with tempfile.TemporaryDirectory() as folder:
        for name, problem in twenty_loads().items():
            delay = drag_delay(fn.write(problem, Path(folder) / "problem.toml"))
            yield f"pointer move to new drawing, {name}, 20 loads", ms(delay), "", "", goal("50 ms", delay < 0.05)


def main() -> None:
    print("| work | funicular | peer | ratio | goal |\n|---|---|---|---|---|")
    for rows in (semicircle, polygons, catenary, influence, truss, process, sheets, dragging):
        if not sys.argv[1:] or any(word in rows.__name__ for word in sys.argv[1:]):
            for row in rows():
                print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main()
