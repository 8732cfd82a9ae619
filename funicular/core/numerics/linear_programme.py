"""Linear programmes, handed straight to HiGHS. SciPy's wrapper of it takes several times as long as a small solve."""

from typing import Any, NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats

# HiGHS takes a limit as met, and a cost as least, to within this. Its own default is a thousand times coarser.
_FEASIBLE = 1e-10
# With no more unknowns than this, simplifying a programme takes longer than solving it.
_MOST_UNSIMPLIFIED = 12


class UnsolvedError(Exception):
    """HiGHS found neither an optimum nor that there is none. It says why."""


class Optimum(NamedTuple):
    """How fast the least cost grows: `multipliers` with each row's limit, `reduced_costs` with each bound."""

    unknowns: Floats
    multipliers: Floats
    reduced_costs: Floats


class LinearProgramme(NamedTuple):
    """The least costs · x, with x within its `bounds` and matrix · x within its `limits`.

    For n unknowns and m rows, `costs` is (n,), and `matrix` is (m, n), dense or sparse by rows. `bounds` is (2, n) and
    `limits` is (2, m): the least values, and then the greatest.
    """

    costs: Floats
    bounds: Floats
    matrix: Any
    limits: Floats
    by_interior_point: bool = False

    def _by_rows(self) -> tuple[Any, Any, Floats]:
        """Where each row starts among the entries, and their columns and values."""
        if not isinstance(self.matrix, np.ndarray):
            return self.matrix.indptr, self.matrix.indices, self.matrix.data
        rows, columns = self.matrix.nonzero()
        return rows.searchsorted(np.arange(len(self.matrix) + 1)), columns, self.matrix[rows, columns]

    def loaded(self) -> Any:
        """HiGHS, ready to run."""
        from highspy import Highs, HighsStatus

        rows, columns = self.matrix.shape
        highs: Any = Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("primal_feasibility_tolerance", _FEASIBLE)
        highs.setOptionValue("dual_feasibility_tolerance", _FEASIBLE)
        highs.setOptionValue("solver", "ipm" if self.by_interior_point else "simplex")
        highs.setOptionValue("presolve", "off" if columns <= _MOST_UNSIMPLIFIED else "on")
        (starts, indices, values), none = self._by_rows(), np.empty(0, np.int32)
        of_columns = highs.addCols(columns, self.costs, *self.bounds, 0, none, none, np.empty(0))
        of_rows = highs.addRows(rows, *self.limits, len(values), starts, indices, values)
        if HighsStatus.kError in (of_columns, of_rows):
            raise UnsolvedError("its numbers are too large")
        return highs

    def solved(self) -> Optimum | None:
        """None if no unknowns meet the limits."""
        from highspy import HighsModelStatus

        # Where one method loses its way in rounding, the other nearly always settles the question.
        for attempt in (self, self._replace(by_interior_point=not self.by_interior_point)):
            highs = attempt.loaded()
            highs.run()
            status = highs.getModelStatus()
            if status == HighsModelStatus.kInfeasible:
                return None
            if status == HighsModelStatus.kOptimal:
                solution = highs.getSolution()
                return Optimum(np.array(solution.col_value), np.array(solution.row_dual), np.array(solution.col_dual))
        raise UnsolvedError(highs.modelStatusToString(status).lower())
