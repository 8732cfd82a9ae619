"""The verdict: what was checked, under which loads, and how each check ended.

A solution has one list of checks. The head of the report, the banner of the sheet, the page, `fails`, `unchecked` and
`verify` all read that list, and nothing else.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum


class Outcome(Enum):
    HOLDS = "holds"
    FAILS = "fails"
    # It was tried, or asked for, and has no answer: a search did not converge, or the problem is too large.
    UNSETTLED = "not settled"
    # It was not tried, since the problem does not give what it needs, such as a bar's EI.
    NOT_MADE = "not made"


class Subject(Enum):
    """What a check is of."""

    BUCKLING = "buckling"
    BAR_BUCKLING = "buckling of single bars"
    LOAD_PATH = "the true load path"
    TRAFFIC = "the moving loads"
    STANDING = "whether it stands"
    MASONRY_LIMIT = "a limit of the masonry"


@dataclass(frozen=True)
class Check:
    """`said` is a whole sentence: why it fails, or why it has no answer. One that holds needs none.

    `factor` is that on the loads at which it would just fail. `assumption` is a sentence on what a check that holds
    leans on, where that is doubtful; it is shown with the verdict, and among the warnings. `combination` is empty for
    the loads as they are written.
    """

    subject: Subject
    outcome: Outcome
    said: str = ""
    factor: float | None = None
    assumption: str = ""
    combination: str = ""


def percent(factor: float) -> str:
    """A factor below 1, rounded down, so that one just short of 1 never reads as the whole load."""
    if factor < 0.01:
        return f"{100 * factor:.2g}%"
    return f"{min(math.floor(1000 * factor) / 10, 99.9):g}%"


def _under_their_loads(sentences: Iterable[tuple[str, str]]) -> tuple[str, ...]:
    """From each sentence and its combination. What several combinations say alike is said once."""
    saying: dict[str, dict[str, None]] = {}
    for sentence, combination in sentences:
        saying.setdefault(sentence, {})[combination] = None
    said = []
    for sentence, names in saying.items():
        if "" in names:
            said.append(sentence)
        else:
            said.append(f"Combination{'s' if len(names) > 1 else ''} {', '.join(names)}: {sentence}")
    return tuple(said)


@dataclass(frozen=True)
class Verdict:
    """All the checks of a solution, over its combinations and its traffic."""

    checks: tuple[Check, ...] = ()

    def __iter__(self) -> Iterator[Check]:
        return iter(self.checks)

    def _said(self, outcome: Outcome) -> tuple[str, ...]:
        """The least factor comes first; a failure that has none, such as a mechanism, before all."""
        checks = [check for check in self.checks if check.outcome is outcome]
        checks.sort(key=lambda check: check.factor or 0.0)
        return _under_their_loads((check.said, check.combination) for check in checks)

    @property
    def fails(self) -> bool:
        return any(check.outcome is Outcome.FAILS for check in self.checks)

    @property
    def failures(self) -> tuple[str, ...]:
        return self._said(Outcome.FAILS)

    @property
    def unsettled(self) -> tuple[str, ...]:
        return self._said(Outcome.UNSETTLED)

    @property
    def not_made(self) -> tuple[str, ...]:
        """What the problem does not give is missing under any loads, so no combination is named."""
        return tuple(dict.fromkeys(check.said for check in self.checks if check.outcome is Outcome.NOT_MADE))

    @property
    def unchecked(self) -> tuple[str, ...]:
        return *self.unsettled, *self.not_made

    @property
    def assumptions(self) -> tuple[str, ...]:
        return _under_their_loads((check.assumption, check.combination) for check in self.checks if check.assumption)

    @property
    def doubts(self) -> tuple[str, ...]:
        """What is said straight after the failures, and before any figure."""
        return *self.unsettled, *self.assumptions

    def least(self, subject: Subject) -> Check | None:
        """The check of this subject with the least factor; the first of equal ones."""
        checks = [check for check in self.checks if check.subject is subject and check.factor is not None]
        return min(checks, key=lambda check: check.factor or 0.0, default=None)
