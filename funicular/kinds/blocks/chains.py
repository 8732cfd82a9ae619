"""Stones and their contacts as the chains of the programme. A stone with just two contacts passes its resultant on."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Indices
from funicular.kinds.blocks.contacts import GROUND, Contacts
from funicular.statics.limit.joint_forces import JointLoads, Joints


class StoneChains:
    """Joints are the contacts, in the order of the chains and turned to run with them: from `before` to `after`."""

    def __init__(self, contacts: Contacts, stones: int) -> None:
        self._stones = stones
        sides = np.column_stack([contacts.before, contacts.after]).tolist()
        self._meeting: list[list[int]] = [[] for _ in range(stones + 1)]
        for contact, pair in enumerate(sides):
            for stone in pair:
                self._meeting[stone].append(contact)
        walked = np.array(self._walked(sides))
        self.contacts, self.before, self.after, chains = walked.T
        turned = self.before != contacts.before[self.contacts]
        steps = (contacts.ends - contacts.starts)[self.contacts]
        normals = np.where(turned, 1j, -1j) * steps / np.abs(steps)
        self.joints = Joints((contacts.starts + contacts.ends)[self.contacts] / 2, normals, np.abs(steps) / 2, chains)
        self.seats: Flags = contacts.seats[self.contacts]
        # The first and the last joint of each chain; and the stones that get rows of balance.
        self.firsts: Indices = np.flatnonzero(np.diff(chains, prepend=-1))
        self.lasts: Indices = np.append(self.firsts[1:], len(chains)) - 1
        self.junctions: Indices = np.array([stone for stone in range(stones) if not self._passes_on(stone)], int)
        self.joint_of: Indices = np.argsort(self.contacts)

    def _passes_on(self, stone: int) -> bool:
        return stone != GROUND and len(self._meeting[stone]) == 2

    def _walked(self, sides: Sequence[Sequence[int]]) -> list[tuple[int, int, int, int]]:
        """For each joint: its contact, the stones before and after it, and its chain."""
        walked, done, chain = [], set(), 0
        for start in (stone for stone in (GROUND, *range(self._stones)) if not self._passes_on(stone)):
            for first in self._meeting[start]:
                if first in done:
                    continue
                before, contact = start, first
                while True:
                    after = sum(sides[contact]) - before
                    walked.append((contact, before, after, chain))
                    done.add(contact)
                    if not self._passes_on(after):
                        break
                    before, contact = after, sum(self._meeting[after]) - contact
                chain += 1
        return walked

    def balance(self) -> Any:
        """A junction takes what ends some chains, and gives what starts others. None if there is no junction."""
        from scipy import sparse

        if not len(self.junctions):
            return None
        count, chains = self._stones + 1, np.arange(len(self.firsts))
        stones = np.concatenate([self.after[self.lasts], self.before[self.firsts]]) % count
        signs = sparse.csr_array(
            (np.repeat([1.0, -1.0], len(chains)), (stones, np.tile(chains, 2))), (count, len(chains))
        )
        return sparse.kron(signs[self.junctions], sparse.eye_array(3), format="csr")

    def has_one_link(self, one: int, other: int) -> bool:
        """Whether one joint lies between two stones, and no other way leads from one to the other."""
        direct = set(self._meeting[one]) & set(self._meeting[other])
        reached, known = [one], {one}
        for stone in reached:
            for joint in self.joint_of[[each for each in self._meeting[stone] if each not in direct]].tolist():
                beyond = int(self.before[joint] + self.after[joint]) - stone
                if beyond not in known:
                    known.add(beyond)
                    reached.append(beyond)
        return len(direct) == 1 and other not in known

    def loads(self, on_stones: Floats) -> JointLoads:
        """From `on_stones` (3, stones), the resultant of the loads on each."""
        on_stones = np.column_stack([on_stones, np.zeros(3)])
        crossed = self.before.copy()
        crossed[self.firsts] = GROUND
        running = on_stones[:, crossed].cumsum(axis=1)
        passed = running - running[:, self.firsts[self.joints.chains]]
        sums = on_stones.T.copy()
        np.add.at(sums, self.after[self.lasts], passed.T[self.lasts])
        return JointLoads(passed, sums[self.junctions].ravel())

    def motions(self, movements: Floats) -> Floats:
        """A shift of the origin and a turn for each stone, (3, stones), from the `movements` (3, joints)."""
        motions, reached, known = np.zeros((self._stones + 1, 3)), [GROUND], {GROUND}
        for stone in reached:
            for joint in self.joint_of[self._meeting[stone]].tolist():
                other = int(self.before[joint] + self.after[joint]) - stone
                if other not in known:
                    motions[other] = motions[stone] + movements[:, joint] * (1 if other == self.after[joint] else -1)
                    known.add(other)
                    reached.append(other)
        return motions[:-1].T
