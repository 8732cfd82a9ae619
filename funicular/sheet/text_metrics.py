"""Text widths, from the metrics that Helvetica, Arial and Liberation Sans share."""

import re
import unicodedata

FAMILIES = ("Helvetica", "Arial", "Liberation Sans")
# The room that a line of text takes above its baseline, as a share of the font size.
ASCENT = 0.95
# The room that a line of text takes below its baseline, as a share of the font size.
DESCENT = 0.25

# Advance widths in thousandths of the font size.
_REGULAR = {
    191: "'′", 222: "ijl’", 260: "|", 278: " !,./:;I[\\]ft·", 334: "()-`r²“”{}", 400: '"*°', 500: "^Jcksvxyz",
    556: "#$0123456789?L_abdeghnopqu–±≤≥", 584: "+<=>~−×", 611: "FTZßø", 667: "&ABEKPSVXY", 722: "CDHNRUw∞",
    778: "GOQØ", 833: "Mm", 889: "%æ", 944: "W", 1015: "…—Æ@",
}  # fmt: skip
_BOLD = {
    280: "'′ ,./I\\ijl·’|", 333: "!()-:;[]`ft²", 400: "*r{}°", 500: '"z“”', 556: "#$0123456789J_aceksvxy–±≤≥",
    584: "+<=>^~−×", 611: "?FLTZbdghnopqußø", 667: "EPSVXY", 722: "&ABCDHKNRU∞", 778: "GOQwØ", 833: "M",
    889: "%mæ", 944: "W", 1000: "@…—Æ",
}  # fmt: skip
_PLAIN_WIDTHS = {letter: width for width, letters in _REGULAR.items() for letter in letters}
_BOLD_WIDTHS = {letter: width for width, letters in _BOLD.items() for letter in letters}

# A line may break at any space, but for one between a number and a word so short as to be its unit.
_BREAK = re.compile(r"(?<!\d) | (?![^\s,;.]{1,4}(?:[\s,;.]|$))")


def _advance(letter: str, bold: bool) -> int:
    widths = _BOLD_WIDTHS if bold else _PLAIN_WIDTHS
    known = widths.get(letter) or widths.get(unicodedata.normalize("NFD", letter)[0])
    if known or unicodedata.combining(letter):
        return known or 0
    # Other scripts come from whatever font the reader has, so allow for a wide one.
    if unicodedata.east_asian_width(letter) in "WF":
        return 1250
    return 900 if letter.isupper() else 750


def text_width(text: str, size: float, bold: bool = False) -> float:
    return size * sum(_advance(letter, bold) for letter in text) / 1000


def wrapped(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    """Lines no wider than `width`, broken at spaces, or anywhere in a word that is too long."""
    lines = [""]
    for word in _BREAK.split(text):
        if lines[-1] and text_width(f"{lines[-1]} {word}", size, bold) > width:
            lines.append("")
        if text_width(word, size, bold) <= width:
            lines[-1] = f"{lines[-1]} {word}".lstrip()
            continue
        for letter in word:
            if text_width(lines[-1] + letter, size, bold) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def shortened(text: str, most: int = 32) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
