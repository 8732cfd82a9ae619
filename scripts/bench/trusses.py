"""A Pratt truss of any length, with a load of 1 on each lower joint, and its closed form."""

from typing import Any

import numpy as np

import funicular as fn
from funicular.graphic.reciprocal import Reciprocal
from funicular.sheet.figures.structure_net import Net


def pratt(panels: int) -> tuple[dict[str, Any], list[str], list[str]]:
    """Joints, bars and the loaded joints. Panels are square, and the upper chord's bars come first."""
    lower, inner = [f"L{at}" for at in range(panels + 1)], range(1, panels)
    joints = {"L0": (0.0, 0.0), lower[-1]: (float(panels), 0.0)}
    for at in inner:
        joints |= {f"L{at}": (float(at), 0.0), f"U{at}": (float(at), 1.0)}
    bars = [f"U{at}-U{at + 1}" for at in inner[:-1]] + [f"L{at}-L{at + 1}" for at in range(panels)]
    bars += [f"L{at}-U{at}" for at in inner] + ["L0-U1", f"U{panels - 1}-{lower[-1]}"]
    bars += [f"U{at}-L{at + 1}" if at < panels / 2 else f"L{at}-U{at + 1}" for at in inner[:-1]]
    return joints, bars, lower[1:-1]


def upper_chord(panels: int) -> Any:
    """The beam's moment at the joint opposite each bar, over the depth."""
    at = np.arange(1, panels - 1)
    opposite = np.where(at < panels / 2, at + 1, at)
    return -opposite * (panels - opposite) / 2


def solved(joints: dict[str, Any], bars: list[str], loaded: list[str]) -> Any:
    pin, roller, *_ = joints
    loads = [fn.PointLoads(at=loaded, down=1)]
    return fn.solve(fn.Structure(joints=joints, bars=bars, supports={pin: "pin", roller: "roller"}, loads=loads))


def rays(joints: dict[str, Any], bars: list[str], loaded: list[str]) -> Any:
    """The length of each bar's ray in the Maxwell–Cremona diagram."""
    net = Net(solved(joints, bars, loaded)._solution)  # noqa: SLF001
    figure = Reciprocal(net.points, net.ends, net.pulls, net.forces)
    return np.abs(figure.points[figure.right] - figure.points[figure.left])[np.argsort(figure.edge)]
