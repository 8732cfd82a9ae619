"""An independent limit analysis of rigid stones: three rows of balance for each, and SciPy's linear programme.

A joint passes on two pressures, one at each of its ends, and a shear. A load is a table with a row for each stone:
its force to the right, its force upwards, and its moment about the origin.
"""

import numpy as np
from scipy.optimize import brentq, linprog

from tests.pairs.kinds_of_load import moment

GROUND = -1
UNBOUNDED = 3


class Stones:
    def __init__(self, count):
        self.count, self.columns, self.bounds, self.pressures = count, [], [], []

    def load(self, stones, places, forces, couples=0):
        table, forces = np.zeros((self.count + 1, 3)), np.asarray(forces, complex)
        np.add.at(table, stones, np.stack([forces.real, forces.imag, moment(places, forces) + couples], -1))
        return table[:GROUND]

    def add_force(self, table, least, most):
        """A force whose size is to be found. Its number is returned."""
        self.columns.append(table.ravel())
        self.bounds.append((least, most))
        return len(self.columns) - 1

    def add_joint(self, behind, ahead, left, right):
        """Its ends are named as one sees them who crosses from the stone `behind`. Returned is its push along x."""
        along = (left - right) / abs(left - right)
        push = {}
        for place, way, least in ((left, -1j * along, 0), (right, -1j * along, 0), (left, along, None)):
            push[self.add_force(self.load([ahead, behind], place, [way, -way]), least, None)] = way.real
        self.pressures += list(push)[:2]
        return push

    def _optimum(self, costs, loads, growing=None, bounds=(0, None)):
        """The last unknown is the factor on `growing`."""
        growing = np.zeros(3 * self.count) if growing is None else np.ravel(growing)
        cost = np.zeros(len(self.columns) + 1)
        cost[list(costs)] = list(costs.values())
        rows = np.column_stack([*self.columns, growing])
        answer = linprog(cost, A_eq=rows, b_eq=-loads.ravel(), bounds=[*self.bounds, bounds])
        if answer.status == UNBOUNDED:
            return -np.inf
        assert answer.success, answer.message
        return answer.fun

    def least(self, push, loads):
        return self._optimum(push, loads)

    def greatest(self, push, loads):
        return -self._optimum({number: -part for number, part in push.items()}, loads)

    def collapse_factor(self, loads, growing):
        return -self._optimum({-1: -1}, loads, growing)

    def room(self, loads):
        """The most by which all the pressures can exceed nought: negative if the stones cannot stand."""
        return -self._optimum({-1: -1}, loads, sum(self.columns[each] for each in self.pressures), (None, 1))


def least_thickness(room, thickness):
    return brentq(room, thickness / 50, thickness, rtol=1e-8)


def area_and_centroid(corners):
    """Of a polygon, by the shoelace formula."""
    corners = np.asarray(corners)
    crosses = moment(corners, np.roll(corners, -1))
    return abs(crosses.sum()) / 2, (corners + np.roll(corners, -1)) @ crosses / (3 * crosses.sum())
