"""The thrust line of a cracked lune as steps, from weights and hoop forces that the task states."""

from collections.abc import Sequence

import numpy as np

from funicular.core.numerics.plane import cross
from funicular.graphic.marks import LineMark, PointMark, Role
from funicular.graphic.steps import Step, Words
from funicular.kinds.dome.construct_lunes import CrackedLune, LunePart, hoop_marks, load_marks, ray_marks


def _given(parts: Sequence[LunePart], axis: float, limit: str, words: Words) -> str:
    weights, hoops = [], []
    for number, part in enumerate(parts, 1):
        weights.append(f"W{number} = {words(part.weight, 'force')} at {words(axis - part.x, 'length')}")
        if part.hoop:
            hoops.append(f"H{number} = {words(part.hoop, 'force')} at {words(part.level, 'length')}")
    return (
        f"Per radian of the plan, groups of courses weigh, at these distances from the axis: "
        f"{', '.join(weights)}.\n"
        f"Balance alone allows many hoop forces. For the {limit} the limit analysis chose these, pushing outwards at "
        f"heights above the middle of the lowest joint: {', '.join(hoops) or 'none'}."
    )


def _strings(parts: Sequence[LunePart]) -> tuple[list[LineMark], list[LineMark]]:
    """The polygon, which turns on each weight and then on its hoop force; and the rays between those two turns."""
    corners, rays = [], []
    ray, moment = 0j, 0.0
    for part in parts:
        at = complex(part.x, part.level)
        for force in (-1j * part.weight, complex(-part.hoop)):
            if slant := cross(force, ray):
                corners.append(at + force * (moment - cross(at, ray)) / slant)
                if force.real and ray.real:
                    rays.append(LineMark("force", Role.WORKING_LINE, complex(-ray.real), 1j * ray.imag))
            ray, moment = ray + force, moment + cross(at, force)
    corners.append(parts[-1].centre)
    return [
        LineMark("form", Role.WORKING_LINE, start, end) for start, end in zip(corners, corners[1:], strict=False)
    ], rays


def cracked_steps(
    lune: CrackedLune, shown: list[int], axis: float, limit: str, verdict: str, words: Words
) -> list[Step]:
    """`shown` has the last course of each group, and `axis` is the x of the dome's axis."""
    parts = lune.parts(shown)
    points, poles = lune.points[shown], np.cumsum([part.hoop for part in parts])
    loads = [mark._replace(label=f"W{mark.label}") for mark in load_marks(0j, points)]
    hoops = [mark._replace(label=f"H{mark.label}") for mark in hoop_marks(poles, 0.0)]
    actions, above = [], lune.start
    for number, part in enumerate(parts, 1):
        # A weight's arrow stands on its own group, half way down.
        actions.append(
            PointMark("form", Role.WEIGHT, complex(part.x, (above + part.centre).imag / 2), label=f"W{number}")
        )
        if part.hoop:
            actions.append(PointMark("form", Role.HOOP_FORCE, complex(part.x, part.level), label=f"H{number}"))
        above = part.centre
    strings, between = _strings(parts)
    first = (
        f"Every lune is alike, so one will do. Lay off its weights from the top down, beginning with {loads[0].label}."
    )
    second = (
        "Masonry cannot pull, so its hoops only push, and the pole only moves outwards. From the top of the load line "
        f"lay off {', '.join(mark.label for mark in hoops) or 'nothing'}, level and head to tail. "
        "Join the end of each weight to the pole reached by then: "
        "that ray is the force on the joint under its group."
    )
    third = (
        "A ray is the sum of all the forces above, so its string passes where they meet. Start where the lines of W1 "
        "and H1 cross, parallel to the first ray. On each further weight's line, turn to the ray that ends under it. "
        "If that group has a hoop force, keep the old pole as far as that force's level line, and only there change "
        "to the new pole."
    )
    if not parts[0].hoop:
        third = (
            "A ray is the sum of all the forces above. Until a hoop presses, that sum is plumb: place it by taking "
            "moments. Then turn on each force's line of action, parallel to the next ray."
        )
    last = (
        "The thrust line joins the points where the strings cut the joints; it is drawn here for every course. "
        f"{verdict} The last pole's distance from the load line is the thrust, which a ring round the base would hold."
    )
    answer = [mark for mark in lune.marks(shown) if mark.role in (Role.KNOWN_THRUST_LINE, Role.KNOWN_THRUST)]
    steps = [
        Step("cracked", first, [*actions, *loads], given=_given(parts, axis, limit, words)),
        Step("cracked", second, [*hoops, *ray_marks(poles, points)]),
        Step("cracked", third, [*strings, *between]),
        Step("cracked", last, answer),
    ]
    return [step._replace(method="cracked-lune") for step in steps]
