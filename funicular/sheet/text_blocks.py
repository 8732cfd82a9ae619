"""The written parts of a sheet: title, key results and legend."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from funicular.core.solution.checks import Verdict
from funicular.report.report import TextTable
from funicular.sheet.canvas import Canvas
from funicular.sheet.scene import DrawnText, Panel
from funicular.sheet.symbols import arrows
from funicular.sheet.text_metrics import text_width, wrapped
from funicular.sheet.theme import FONTS, PENS

_LEADING = 18
_BAND_MARGIN = 12
_MOST_IN_BANNER = 4


def paragraphs(name: str, texts: Sequence[tuple[str, str]], width: float) -> Panel:
    """Texts, each with its role, wrapped and set one under another."""
    canvas, level = Canvas(name), 0.0
    for role, text in texts:
        if not text:
            continue
        font = FONTS[role]
        for line in wrapped(text, width, font.size, font.bold):
            level -= 1.25 * font.size + 3
            canvas.text(role, 1j * level, line)
    return canvas.finish()


def banner(verdict: Verdict) -> list[tuple[str, str]]:
    """What the verdict says before all else, cut down to a few sentences, each with its role."""
    said = [("failure", each) for each in verdict.failures] + [("doubt", each) for each in verdict.doubts]
    if len(said) > _MOST_IN_BANNER:
        role, _ = said[_MOST_IN_BANNER - 1]
        said[_MOST_IN_BANNER - 1 :] = [(role, f"And {len(said) - _MOST_IN_BANNER + 1} more, in the report.")]
    return said


def verdict_band(said: Sequence[tuple[str, str]], width: float) -> Panel:
    """A failure is red on a light band, which nothing else on a sheet is. A mere doubt has an amber band."""
    lines = paragraphs("failure", said, width - 2 * _BAND_MARGIN)
    canvas, box = Canvas("failure"), lines.box.grown(_BAND_MARGIN / 2)
    left, right = lines.box.left - _BAND_MARGIN, lines.box.left - _BAND_MARGIN + width
    corners = [complex(left, box.bottom), complex(right, box.bottom), complex(right, box.top), complex(left, box.top)]
    canvas.strokes(f"{said[0][0]}-band", [corners], closed=True)
    canvas.items += lines.items
    return canvas.finish()


class _TextEntry(NamedTuple):
    """Lines of text that stay in one column. Their places are measured from its top left."""

    texts: list[DrawnText]
    height: float
    # A fact with no value heads those after it.
    is_heading: bool = False


class ResultsBlock:
    """Facts and then notes, wrapped to `width`, in columns `pitch` apart."""

    def __init__(self, facts: Sequence[tuple[str, str]], notes: Sequence[str], width: float, pitch: float) -> None:
        self._entries, self._pitch = list[_TextEntry](), pitch
        values_at = max((text_width(label, FONTS["note"].size) for label, value in facts if value), default=0) + 16
        for label, value in facts:
            lines = wrapped(value, max(width - values_at, 150), FONTS["text"].size)
            texts = [DrawnText("note", complex(12 if label.startswith(" ") else 0, -_LEADING), label.strip())]
            texts += [DrawnText("text", complex(values_at, -_LEADING * row), line) for row, line in enumerate(lines, 1)]
            self._entries.append(_TextEntry(texts, _LEADING * len(lines), not value))
        for note in notes:
            lines = wrapped(note, width, FONTS["note"].size)
            texts = [DrawnText("note", -1j * (4 + (_LEADING - 2) * row), line) for row, line in enumerate(lines, 1)]
            self._entries.append(_TextEntry(texts, -texts[-1].at.imag))

    def across(self, columns: int) -> Panel:
        """Each column takes its share of what is left."""
        canvas, left_over = Canvas("results"), sum(entry.height for entry in self._entries)
        canvas.text("heading", 0, "Results")
        column, filled = 0, 0.0
        for entry in self._entries:
            needed = entry.height + (3 * _LEADING if entry.is_heading else 0)
            if column < columns - 1 and filled and filled + needed / 2 > left_over / (columns - column) + _LEADING / 2:
                column, left_over, filled = column + 1, left_over - filled, 0.0
            for text in entry.texts:
                canvas.text(text.role, text.at + complex(column * self._pitch, -8 - filled), text.text)
            filled += entry.height
        canvas.line("rule", -8j, canvas.box.right - 8j)
        return canvas.finish()


def table_block(table: TextTable, width: float) -> Panel:
    """In as many parts, side by side, as the width holds. A signed force takes the colour of its sense."""
    canvas, size = Canvas("table"), FONTS["text"].size
    canvas.text("heading", 0, table.title)
    widths = [
        max(text_width(cell, size) for cell in column) + 12 for column in zip(table.head, *table.rows, strict=True)
    ]
    lefts, part_width = [0.0, *accumulate(widths)], sum(widths) + 22
    parts = max(min(int((width + 34) // part_width), len(table.rows) // 3), 1)
    length = -(-len(table.rows) // parts)
    for part, first in enumerate(range(0, len(table.rows), length)):
        for line, row in enumerate([table.head, *table.rows[first : first + length]]):
            corner = complex(part * part_width, -8 - (_LEADING - 1) * (line + 1))
            for column, cell in enumerate(row):
                if column < table.labels:
                    canvas.text("text" if line and not column else "note", corner + lefts[column], cell)
                else:
                    role = {"+": "tension", "−": "compression"}.get(cell[0], "note")
                    canvas.text(role, corner + lefts[column + 1] - 12, cell, "end")
    canvas.line("rule", -8j, canvas.box.right - 8j)
    return canvas.finish()


def legend_entries(panels: Sequence[Panel], named: dict[str, str]) -> dict[str, str]:
    """The role of each kind of line that the panels use, by its words. `named` adds to, or rewords, the usual ones."""
    used = {item.role for panel in panels for item in panel.items if not isinstance(item, DrawnText)}
    return {text: role for role, pen in PENS.items() if role in used and (text := named.get(role, pen.legend))}


def legend_block(entries: dict[str, str], width: float) -> Panel:
    """A sample of each kind of line."""
    canvas = Canvas("legend")
    canvas.text("heading", 0, "Legend")
    column = max(text_width(text, FONTS["note"].size) for text in entries) + 62
    rows = -(-len(entries) // max(int((width + 22) // column), 1))
    for number, (text, role) in enumerate(entries.items()):
        at = complex(number // rows * column, -8 - _LEADING * (number % rows + 1))
        left, right = at + 4j, at + 30 + 4j
        if role in ("force", "resultant"):
            arrows(canvas, role, [(left, right)])
        elif role == "bar-pushing":
            canvas.line(role, left, right, width=4.6)
            canvas.line("bar-core", left, right, width=2.6)
        elif role == "bar-idle":
            canvas.line(role, left, right)
            canvas.disc("idle-mark", (left + right) / 2, 3.0)
        elif role.startswith("hinge"):
            canvas.disc(role, (left + right) / 2, 2.9)
        elif role == "hatch":
            canvas.strokes(role, ([left + step - 5j, left + step + 5j] for step in range(0, 31, 5)))
        elif PENS[role].fill is not None:
            canvas.strokes(role, [[left - 4j, right - 4j, right + 4j, left + 4j]], closed=True)
        else:
            canvas.line(role, left, right)
        canvas.text("note", at + 40, text)
    canvas.line("rule", -8j, canvas.box.right - 8j)
    return canvas.finish()
