"""The vehicle of a moving load, where it does most harm."""

from typing import NamedTuple

from funicular.core.model.parts import Axle
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas, box_around
from funicular.statics.elastic.traffic.influence import Response
from funicular.statics.elastic.traffic.moving import Worst, WorstAt

# In page units: the room under the road for the labels of loads.
_HEADROOM = 30.0
# In page units: a wheel's radius.
_WHEEL = 5.0
# In page units: the height of the vehicle's body.
_BODY = 15.0
# In page units: how far the body runs on past the outer axles.
_OVERHANG = 13.0
# In page units: under more structure than this, the vehicle runs on the deck itself.
_THROUGH = 70.0
# In page units: from the deck's axis up to the wheels.
_SURFACING = 3.0
# Totals that agree to so many digits are equally bad, so that rounding cannot choose between mirrored places.
_DIGITS = 9
# The loads of so many axles are listed; of more, their sum.
_MOST_LISTED = 4


class Effect(NamedTuple):
    """`name` is such as "M" or "N in L1-L2", and `measure` the kind of its unit."""

    name: str
    measure: str
    worst: Worst | WorstAt


class Vehicle(NamedTuple):
    """`axles` pairs each with its x, and `road` is the x of the deck's ends. A level deck has its y."""

    axles: list[tuple[float, Axle]]
    road: tuple[float, float]
    level: float | None
    effect: Effect


def vehicle_at_worst(axles: list[Axle], response: Response, effects: list[Effect]) -> Vehicle | None:
    """At the place of the greatest of some effects; None if none of them has a place."""
    placed = [effect for effect in effects if effect.worst.position is not None]
    if not placed:
        return None
    effect = max(placed, key=lambda each: float(f"{abs(each.worst.total):.{_DIGITS}g}"))
    head, behind = effect.worst.position or 0.0, -1 if effect.worst.heading == "right" else 1
    road = response.origin + response.deck.left, response.origin + response.deck.right
    return Vehicle([(head + behind * axle.offset, axle) for axle in axles], road, response.level, effect)


def draw_vehicle(form: Canvas, vehicle: Vehicle, top: float, words: Wording) -> None:
    """On a deck that runs well below the `top` of the structure; else on a road above all that has been drawn.

    What is far beyond the deck's ends is left off.
    """
    deck = top if vehicle.level is None else (vehicle.level - form.origin.imag) * form.scale
    is_through, over_all = top - deck > _THROUGH, form.box.top + _HEADROOM
    level = 1j * (deck + _SURFACING if is_through else over_all)
    left, right = ((x - form.origin.real) * form.scale for x in vehicle.road)
    places = [((x - form.origin.real) * form.scale, axle) for x, axle in vehicle.axles]
    shown = [(x, axle) for x, axle in places if left - _OVERHANG <= x <= right + _OVERHANG]
    if not shown:
        return
    if not is_through:
        form.line("dimension", left + level, right + level)
    for x, _ in shown:
        form.disc("wheel", x + level + 1j * _WHEEL, _WHEEL)
    rear, front = min(x for x, _ in shown) - _OVERHANG, max(x for x, _ in shown) + _OVERHANG
    nose = 0.6 * _BODY
    if vehicle.effect.worst.heading == "left":
        rear, front, nose = front, rear, -nose
    floor = level + 1.4j * _WHEEL
    roof = floor + 1j * _BODY
    outline = [rear + floor, front + floor, front + floor + 0.4j * _BODY, front - nose + roof, rear + roof]
    form.strokes("vehicle", [outline], closed=True)

    downs = [axle.down for _, axle in sorted(shown, key=lambda pair: pair[0])]
    loads = f"{len(downs)} axles, {words(sum(downs), 'force')}"
    if len(downs) <= _MOST_LISTED:
        loads = " + ".join([*map(words.number, downs[:-1]), words(downs[-1], "force")])
    name, measure, worst = vehicle.effect
    text = f"{loads}, placed for the worst {name}: {words(worst.total, measure)} in all"
    if is_through:
        form.keep_clear.append(box_around([*outline, rear + level]))
        form.line("leader", (rear + front) / 2 + roof, (rear + front) / 2 + 1j * over_all)
        roof = 1j * (over_all - 2)
    # The words run towards the middle of the span, so that the sheet grows no wider.
    if rear + front < left + right:
        form.text("load", min(rear, front) + roof + 7j, text, "start")
    else:
        form.text("load", max(rear, front) + roof + 7j, text, "end")
