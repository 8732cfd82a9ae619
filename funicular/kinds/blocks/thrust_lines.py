"""A line of thrust through stones: as pieces for the form diagram, and as a net for the force diagram."""

import numpy as np

from funicular.core.numerics.plane import Flags, Indices, Vectors, cross
from funicular.graphic.spaces import OuterForce
from funicular.kinds.blocks.contacts import GROUND
from funicular.kinds.blocks.limits import BlockAnalysis
from funicular.sheet.figures.structure_net import Net
from funicular.statics.limit.joint_forces import JointForces, is_loaded

# A joint with less than this share of the greatest force gets no line.
_SLIGHT = 2e-3
# A line that escapes by more than so many half joints is drawn at that distance.
_FURTHEST = 4.0


def drawn_places(line: JointForces) -> Vectors:
    """Where the line cuts each joint, but never so far outside it that the sheet would stretch."""
    return np.asarray(line.joints.middles + line.half_joints * np.clip(line.shares, -_FURTHEST, _FURTHEST))


def crossings(line: JointForces) -> Vectors:
    """Where the line cuts each joint; NaN where that has next to no force."""
    return np.where(line.pressure > _SLIGHT * np.abs(line.forces).max(), drawn_places(line), np.nan)


def thrust_pieces(analysis: BlockAnalysis, line: JointForces) -> list[tuple[int, complex, complex]]:
    """Each with its stone. Within one, a lesser force runs along its own line until it meets the greatest one's."""
    points, forces, chains = crossings(line).tolist(), line.forces.tolist(), analysis.chains
    meeting: dict[int, list[int]] = {}
    for joint in np.flatnonzero(~np.isnan(points)).tolist():
        for stone in (int(chains.before[joint]), int(chains.after[joint])):
            meeting.setdefault(stone, []).append(joint)
    meeting.pop(GROUND, None)
    pieces = []
    for stone, joints in meeting.items():
        main, *others = sorted(joints, key=lambda joint: -round(abs(forces[joint]) / analysis.force, 9))
        if not others:
            pieces.append((stone, points[main], complex(analysis.work.centroids[stone])))
        corners = np.concatenate(analysis.work.outlines[stone])
        for joint in others:
            slant, run = cross(forces[joint], forces[main]), [points[joint], points[main]]
            if len(others) > 1 and slant:
                corner = points[joint] + forces[joint] * cross(points[main] - points[joint], forces[main]) / slant
                if (
                    corners.real.min() < corner.real < corners.real.max()
                    and corners.imag.min() < corner.imag < corners.imag.max()
                ):
                    run.insert(1, corner)
            pieces += [(stone, start, end) for start, end in zip(run, run[1:], strict=False)]
    return pieces


def ring_rays(analysis: BlockAnalysis, line: JointForces, stones: Flags) -> Vectors:
    """From the pole, the force on each joint between two of some stones that follow one another."""
    chains = analysis.chains
    inner = np.flatnonzero((chains.before != GROUND) & (chains.after != GROUND))
    inner = inner[stones[chains.before[inner]] & stones[chains.after[inner]]]
    inner = inner[np.minimum(chains.before, chains.after)[inner].argsort()]
    return np.asarray(line.forces[inner] * np.sign(chains.after - chains.before)[inner])


def _between_stones(analysis: BlockAnalysis, line: JointForces) -> tuple[Indices, Vectors]:
    """Each two stones that press on each other, and the force on the second through all the joints that they share."""
    chains, sums = analysis.chains, dict[tuple[int, int], complex]()
    loaded = (chains.before != GROUND) & (chains.after != GROUND) & is_loaded(line)
    for before, after, force in zip(
        *(each[loaded].tolist() for each in (chains.before, chains.after, line.forces)), strict=True
    ):
        if (after, before) in sums:
            sums[after, before] -= force
        else:
            sums[before, after] = sums.get((before, after), 0) + force
    return np.array(list(sums), int).reshape(-1, 2), np.array(list(sums.values()), complex)


class BlockNet(Net):
    """A node for each stone and an edge between each two that press. `feet` are the joints on the ground."""

    def __init__(self, analysis: BlockAnalysis, line: JointForces, feet: list[int]) -> None:
        work, chains = analysis.work, analysis.chains
        self.points, (self.ends, forces) = work.centroids, _between_stones(analysis, line)
        self.pulls, self.tensions = -forces, -np.abs(forces)
        self.members, self.supports, self.forces = np.zeros(len(forces), int), list(range(len(feet))), []
        on_ground = np.flatnonzero((chains.before == GROUND) | (chains.after == GROUND)).tolist()
        for joint in [*feet, *(each for each in on_ground if each not in feet)]:
            sign, stone = (1, chains.after[joint]) if chains.before[joint] == GROUND else (-1, chains.before[joint])
            self.forces.append(
                OuterForce(int(stone), sign * complex(line.forces[joint]), -sign * complex(line.joints.normals[joint]))
            )
        fx, fy, _ = analysis.placing.dead + analysis.placing.live
        middle = float(work.centroids.real.mean())
        for number, (stone, load) in enumerate(zip(work.stones, (fx + 1j * fy).tolist(), strict=True)):
            # The weight of a pier is laid off on its outer side.
            standing = 1j if stone.ring is not None else complex(1 if stone.centroid.real > middle else -1, 0.2)
            self.forces.append(OuterForce(number, load, standing / abs(standing)))
