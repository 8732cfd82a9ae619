"""What every result has."""

from typing import Any, ClassVar

from funicular.model.problems import BaseProblem
from funicular.statics.solution.values import plain

FORMAT = 1


class Result:
    """A solved problem. Its attributes carry the names of the JSON keys."""

    problem: BaseProblem
    warnings: tuple[str, ...] = ()
    # Why the structure fails, if it does. `solve` puts these first among the warnings.
    _failures: tuple[str, ...] = ()
    _keys: ClassVar[tuple[str, ...]] = ()

    def _entries(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in self._keys}

    def to_dict(self) -> dict[str, Any]:
        """Everything computed, as plain data ready for JSON."""
        problem = self.problem
        head = {"format": FORMAT, "kind": problem.kind, "title": problem.title, "units": problem.units}
        data: dict[str, Any] = plain(head | self._entries() | {"warnings": self.warnings})
        return data

    def __repr__(self) -> str:
        return f"<result of the {self.problem.kind} {self.problem.title!r}>"

    def _repr_svg_(self) -> str:
        from funicular.api.draw import draw

        return draw(self).svg()
