"""A report as lines of text. Nothing in it is markup, and no number is ever cut or wrapped."""

from funicular.core.solution.solution import Solution
from funicular.report.report import Report, TextTable, facts_table

# The significant digits of a report in text.
DIGITS = 5


def table_lines(table: TextTable) -> list[str]:
    rows = [table.head, *table.rows] if any(table.head) else table.rows
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["", table.title] if table.title else [""]
    for row in rows:
        cells = [
            cell.ljust(width) if column < table.labels else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        ]
        lines.append(("  " + "  ".join(cells)).rstrip())
    return lines


def verdict_lines(solution: Solution) -> list[str]:
    """What stands above all else."""
    verdict = solution.verdict
    lines = [f"FAILS. {said}" for said in verdict.failures]
    lines += [f"NOT SETTLED. {said}" for said in verdict.unsettled]
    lines += [f"CAUTION. {said}" for said in verdict.assumptions]
    return [*lines, ""] if lines else []


def warning_lines(solution: Solution) -> list[str]:
    return [*solution.verdict.not_made, *(f"Warning: {warning}" for warning in solution.all_warnings)]


def report_lines(report: Report[Solution]) -> list[str]:
    solution = report.solution
    lines = verdict_lines(solution)
    if solution.problem.title:
        lines.append(solution.problem.title)
    lines.append(report.headline())
    for table in [facts_table("", report.facts()), *report.tables()]:
        lines += table_lines(table)
    if closing := [*report.remarks(), *warning_lines(solution)]:
        lines += ["", *closing]
    return lines
