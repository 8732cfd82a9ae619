"""Plain text for the terminal. Nothing in it is markup, and no number is ever cut or wrapped."""

import re
import sys
from collections.abc import Iterable

from funicular.report.summary import failures, headline, key_results, remarks, warnings_of
from funicular.report.tables import Table, result_tables
from funicular.report.wording import Wording
from funicular.statics.solution.solution import Result

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def say(lines: Iterable[str], *, error: bool = False) -> None:
    for line in lines:
        print(_CONTROL.sub(lambda found: repr(found.group())[1:-1], line), file=sys.stderr if error else sys.stdout)


def table_lines(table: Table) -> list[str]:
    rows = [table.head] * any(table.head) + table.rows
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  "
        + "  ".join(
            cell.ljust(width) if at < table.labels else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]
    return ["", *[table.title] * bool(table.title), *(line.rstrip() for line in lines)]


def failure_lines(result: Result) -> list[str]:
    lines = [f"FAILS. {said}" for said in failures(result)]
    return [*lines, ""] if lines else []


def report_lines(result: Result) -> list[str]:
    words = Wording(result.problem.units, 5)
    lines = [*failure_lines(result), *filter(None, [result.problem.title]), headline(result)]
    for table in [Table("", [], [list(fact) for fact in key_results(result, words)], 2), *result_tables(result, words)]:
        lines += table_lines(table)
    closing = [*remarks(result), *(f"Warning: {warning}" for warning in warnings_of(result))]
    return lines + [""] * bool(closing) + closing
