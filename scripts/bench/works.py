"""Work that the first release can do too. As a program, it does each piece that is named to it, and says when done."""

import sys
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

import funicular as fn


def loads_on(count: int) -> tuple[Any, Any]:
    return np.linspace(0, 100, count + 2)[1:-1], np.full(count, 1000 / count)


def polygon(x: Any, down: Any) -> Any:
    return fn.solve(fn.Cable(span=100, thrust=800, loads=[fn.PointLoads(at=x, down=down)])).segments


def semicircle() -> float:
    return fn.solve(fn.Arch(fn.Circle(span=30, rise=15), loads=[fn.PointLoad(at=8, down=40)])).thrust


def catenary() -> float:
    weight = fn.DistributedLoad(down=1, per="length")
    return fn.solve(fn.Cable(points=[(0, 0), (100, 10)], length=110, EA=1e5, loads=[weight])).thrust


def influence(x: Any) -> Any:
    arch = fn.Arch(fn.Parabola(span=40, rise=8), supports=["fixed", "fixed"], section=fn.Section(law="secant"))
    return fn.solve(arch).influence(x).thrust


def twenty_loads() -> dict[str, fn.Form | fn.Arch]:
    loads = [fn.PointLoad(at=40 * (index + 0.5) / 20, down=10 + 3 * (index % 4)) for index in range(20)]
    return {
        "form": fn.Form(span=40, rise=8, loads=loads),
        "three-hinged arch": fn.Arch(fn.Parabola(span=40, rise=8), hinges=["crown"], loads=loads),
    }


def constant_force_rib(panels: int) -> Any:
    """A bowstring of 3 × panels − 1 bars, whose rib is found so as to have one force throughout."""
    lower, upper = ([f"{chord}{joint}" for joint in range(1, panels)] for chord in "LU")
    tie, rib = (["-".join(ends) for ends in pairwise(["A", *chord, "B"])] for chord in (lower, upper))
    joints = {"A": (0, 0), "B": (3 * panels, 0)}
    for number, (below, above) in enumerate(zip(lower, upper, strict=True), 1):
        joints |= {below: (3 * number, 0), above: (3 * number, 6)}
    return fn.Structure(
        joints=joints,
        bars=[*tie, *rib, *map("-".join, zip(lower, upper, strict=True))],
        supports={"A": "pin", "B": "roller"},
        loads=[fn.PointLoads(at=lower, down=50)],
        find=fn.Find(x=upper, y=upper, equal=[rib], forces={rib[0]: -40 * panels}),
    )


def sheet(problem: Any) -> str:
    return fn.draw(fn.solve(problem)).svg()


def _by_name() -> dict[str, Callable[[], Any]]:
    def from_gallery(name: str, key: str) -> Callable[[], Any]:
        problem = fn.read(Path(sys.argv[1]) / f"{name}.toml")
        return lambda: getattr(fn.solve(problem), key)

    return {
        "moving load": from_gallery("7-design/moving-load", "moving"),
        "best form": from_gallery("7-design/best-form", "thrust"),
        "masonry": from_gallery("6-masonry/live-load", "masonry"),
        "loads that follow the shape": from_gallery("8-real-structures/gateway-arch", "thrust"),
        "two-hinged semicircle": semicircle,
        "polygon, 400 loads": partial(polygon, *loads_on(400)),
        "polygon, 100,000 loads": partial(polygon, *loads_on(100_000)),
        "stretching catenary": catenary,
        "influence line": partial(influence, np.linspace(0, 40, 1001)),
        **{f"sheet, {name}": partial(sheet, problem) for name, problem in twenty_loads().items()},
    }


if __name__ == "__main__":
    works = _by_name()
    print(*works, sep="\t", flush=True)
    for line in sys.stdin:
        works[line.strip()]()
        print(flush=True)
