"""What a row of the table is made of."""

from dataclasses import replace

from tests.pairs.kinds_of_load import times


class Solver:
    # A share of the greatest expected value under the same name.
    tolerance = 1e-7

    def problem(self, extra):
        """The solver's plain problem, with one more load."""
        raise NotImplementedError

    def found(self, result):
        """The library's numbers, by name."""
        raise NotImplementedError

    def expected(self, problem):
        """The same numbers, without the library's solvers."""
        raise NotImplementedError


class Combined(Solver):
    """Another solver's problem, with its loads factored by a combination."""

    def __init__(self, solver):
        self.solver, self.tolerance = solver, solver.tolerance
        self.factors = {"dead": 1.2, "live": 1.3, "extra": 0.7}

    def problem(self, extra):
        plain = self.solver.problem(extra)
        loads = [replace(load, case="extra") if load.name and load.case == "dead" else load for load in plain.loads]
        # On masonry a vehicle is in the case "live".
        cases = {"dead", "live" if plain.moving else "dead", *(load.case for load in loads)}
        factors = {case: self.factors[case] for case in cases}
        return replace(plain, loads=loads, combinations={"factored": factors})

    def found(self, result):
        return self.solver.found(result.combinations["factored"])

    def expected(self, problem):
        changes = {"loads": [times(load, self.factors[load.case]) for load in problem.loads], "combinations": None}
        if problem.moving:
            axles = [replace(axle, down=self.factors["live"] * axle.down) for axle in problem.moving.axles]
            changes["moving"] = replace(problem.moving, axles=axles)
        if problem.kind == "blocks":
            changes["weight"] = self.factors["dead"] * problem.weight
        for key in ("masonry", "backfill"):
            if part := getattr(problem, key, None):
                changes[key] = replace(part, weight=self.factors["dead"] * part.weight)
        return self.solver.expected(replace(problem, **changes))
