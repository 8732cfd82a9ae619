"""An elastic arch, from its description: the axis, found if need be, and then each combination on it."""

from dataclasses import replace

from funicular.core.model.fields import Place
from funicular.core.model.shapes import Best
from funicular.core.solution.combinations import with_combinations
from funicular.kinds.arch.elastic_arch import ElasticArch, solve_on_axis
from funicular.kinds.arch.funicular_axis import found_axis
from funicular.kinds.arch.model import Arch


def solve_arch(problem: Arch) -> ElasticArch:
    hinges: list[Place] = []
    if isinstance(problem.shape, Best):
        from funicular.kinds.arch.best_form.search import best_form, cautions

        best, figures = best_form(problem, problem.shape)
        curve, hinges = best.curve, [{"s": best.hinge}]
        solution = solve_on_axis(problem, curve, hinges)
        solution = replace(solution, best_form=figures)
        of_axis = tuple(cautions(problem))
    else:
        curve, warnings = found_axis(problem)
        solution = solve_on_axis(problem, curve)
        of_axis = tuple(warnings)
    if problem.stations:
        solution.readings.station_t  # noqa: B018  (one off the axis is refused now, not when it is first read)
    combined = with_combinations(problem, lambda: solution, lambda each, _: solve_on_axis(each, curve, hinges))
    states = {name: each.as_structure for name, each in combined.combinations.items()}
    whole = replace(combined.as_structure, combinations=states) if states else combined.as_structure
    return replace(combined, as_structure=whole, warnings=(*of_axis, *combined.warnings))
