"""A verification as a table and in sentences."""

from funicular.report.plain_text import table_lines
from funicular.report.report import TextTable
from funicular.report.verification import AGREEMENT, Verification
from funicular.report.wording import figure


def verification_table(verification: Verification) -> TextTable:
    def cell(value: float | None) -> str:
        return "" if value is None else figure(value, 8)

    rows = [
        [
            row.key,
            cell(row.constructed) if row.computed is not None or row.expected is not None else "",
            cell(row.computed),
            cell(row.expected),
            "ok" if row.ok else "DIFFERS",
        ]
        for row in verification.rows
    ]
    return TextTable("Verification", ["", "constructed", "computed", "expected", ""], rows)


def verification_notes(verification: Verification) -> list[str]:
    """What was constructed, what was handed over, and the verdict."""
    handed = "Nothing was handed to the construction: it reads the loads and finds the forces on its own."
    if verification.handed:
        handed = (
            f"Handed to the construction, and so not checked by it: {'; '.join(verification.handed)}. "
            "From there it checks closure, the reactions and the section forces."
        )
    agree = verification.difference <= AGREEMENT
    verdict = f"The two routes {'agree to' if agree else 'DIFFER by'} {verification.difference:.0e} of the load scale."
    wrong = [row.key for row in verification.rows if row.expected is not None and not row.ok]
    claims = [f"Expected values that differ: {', '.join(wrong)}."] if wrong else []
    unchecked = []
    if verification.unchecked:
        unchecked = [f"Not constructed, and so not checked here: {'; '.join(verification.unchecked)}."]
    return [f"Constructed by: {verification.method}.", handed, *unchecked, verdict, *claims]


def verification_lines(verification: Verification) -> list[str]:
    _blank, *table = table_lines(verification_table(verification)._replace(title=""))
    return [*table, "", *verification_notes(verification)]
