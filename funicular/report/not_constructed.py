"""The results that no drawing board constructs, so that `verify` can say what it has not checked."""

from funicular.core.solution.checks import Subject
from funicular.core.solution.solution import Solution


def not_constructed(solution: Solution) -> tuple[str, ...]:
    """Over the whole result, its combinations too."""
    states: list[Solution] = [solution, *solution.combinations.values()]
    named = [name for state in states for name in state.computed_only()]
    problem = solution.problem
    made = {check.subject for check in solution.verdict if check.factor is not None}
    if made & {Subject.BUCKLING, Subject.BAR_BUCKLING}:
        named.append("the buckling factor")
    if getattr(problem, "stability", None):
        named.append("the second-order results")
    if any(check.subject is Subject.STANDING for check in solution.verdict):
        named.append("whether the masonry stands, and its limits")
    if getattr(problem, "moving", None):
        named.append("the effects of the moving loads")
    if solution.combinations:
        named.append("each combination's factors, and the envelope")
    return tuple(dict.fromkeys(named))
