"""The sheet's table of the forces in the bars."""

import numpy as np

from funicular.graphic.reciprocal import Reciprocal
from funicular.report.report import TextTable
from funicular.report.wording import Wording
from funicular.sheet.text_metrics import shortened
from funicular.statics.elastic.solution import StructureSolution

# Of more bars than the first, only so many as the second are listed: those with the greatest forces.
_MOST_BARS, _GREATEST = 72, 24


def force_table(
    solution: StructureSolution, figure: Reciprocal | None, words: Wording, loading: str
) -> TextTable | None:
    """With moving loads or combinations, the greatest and the least force in each."""
    names, title = solution.framework.bars.names, "Forces in the bars"
    if not names:
        return None
    head, values = ["N"], solution.forces[:, None]
    if solution.moving:
        head, title = ["N max", "N min"], f"{title}, with traffic"
        values = np.array([(each.N_max.total, each.N_min.total) for each in solution.moving.bars.values()])
    elif solution.envelope:
        head, title = ["N max", "N min"], f"{title}: envelope"
        values = np.array([(each.N_max.value, each.N_min.value) for each in solution.envelope.bars.values()])
    bars, title = np.arange(len(names)), f"{title}{loading} ({words.units['force']}, tension positive)"
    if len(names) > _MOST_BARS:
        sizes = np.abs(values).max(axis=1)
        bars = np.sort(np.argsort(-(sizes / (sizes.max() or 1)).round(9), kind="stable")[:_GREATEST])
        title += f": the greatest {_GREATEST} of {len(names):,}"
    rows = []
    for bar in bars.tolist():
        spaces = "–".join(map(figure.name_of, figure.sides_of(bar))) if figure else ""
        cells = [f"+{words.number(value)}" if value > 0 else words.number(value) for value in values[bar].tolist()]
        if len(cells) == 1 and solution.state.slack[bar]:
            cells = ["slack"]
        rows.append([shortened(names[bar]), spaces, *cells])
    return TextTable(title, ["bar", "ray" if figure else "", *head], rows, 2)
