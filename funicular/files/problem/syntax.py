"""TOML and JSON text to data, with the mend for the slips that people make."""

import json
import re
import tomllib
from typing import Any

from funicular.core.model.faults import Faults
from funicular.errors import InputError, shown

# A pattern outside proper quotes, what it is, and what replaces it.
_SLIPS = (
    (r"[“”„«»‘’]", "curly quotes; use straight ones", '"'),
    (r"[−–—]", "a typographic minus; use the hyphen", "-"),
    (r"[\u00a0\u202f\u2009\u200b]", "an invisible special space; use an ordinary one", " "),
    (r"([=:]\s*[-+]?\d+),(\d)", "a decimal comma; use a point (and no separator for thousands)", r"\1.\2"),
    (r"([=\[,]\s*[-+]?)\.(\d)", "a number needs a digit before its point", r"\g<1>0.\2"),
    (
        r"=\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?\s*(?![eE][-+]?\d)[A-Za-z°][^#\n,}]*?)\s*(?=[#,}]|$)",
        "a number with a unit goes in quotes",
        r'= "\1"',
    ),
    (
        r"([=\[,]\s*)(?!(?:true|false|nan|inf)\b)([A-Za-z][\w .-]*?)(?=\s*(?:#|$|[\],}]))",
        "a word goes in quotes",
        r'\1"\2"',
    ),
)
# A longer line is data that a program wrote, and is neither mended nor quoted whole.
_LONGEST_LINE = 300
# Each slip costs one more parse, so in a longer text only the first is reported.
_LONGEST_TO_MEND = 200_000


class _Slip(Exception):
    """What the parser stopped at; `index` counts lines from 0."""

    def __init__(self, index: int, message: str) -> None:
        self.index, self.message = index, message


def _outside_quotes(pattern: str, mend: str, line: str) -> str:
    pieces = re.split(r'("[^"]*"|#.*)', line)
    # The split leaves what is quoted, or is a comment, at the odd places.
    pieces[::2] = [re.sub(pattern, mend, piece) for piece in pieces[::2]]
    return "".join(pieces)


def _mended(line: str, message: str) -> tuple[str, str] | None:
    """The line without its slips, and the advice that says so."""
    if "\\" in line and re.search(r"scape|hex|\\", message):
        mended = line.replace("\\", "/")
        return mended, f"a backslash starts an escape; write {shown(mended)}"
    if "=" not in line and ":" not in line:
        return None
    slips = []
    for pattern, slip, mend in _SLIPS:
        if (mended := _outside_quotes(pattern, mend, line)) != line:
            slips.append(slip)
            line = mended
    return (line, f"{'; '.join(slips)}: write {line}") if slips else None


def _stands_alone(line: str) -> bool:
    """Whether the line is one key with its whole value, so that the lines after it can be read without it."""
    balanced = line.count("[") == line.count("]") and line.count("{") == line.count("}")
    return balanced and bool(re.match(r"[\w .-]+[=:]", line)) and '"""' not in line and "'''" not in line


def _mend(lines: list[str], slip: _Slip, faults: Faults) -> bool:
    """Notes the fault and rewrites its line. False if the rest of the text cannot be read without guessing."""
    whole_line, where = lines[slip.index].strip(), f"line {slip.index + 1}"
    line = whole_line[:_LONGEST_LINE]
    if line.lower() == "[loads]":
        faults.add("each load needs two brackets: write [[loads]] above every one", where)
        lines[:] = [f"[{line}]" if each.strip() == line else each for each in lines]
        return True
    if mend := _mended(line, slip.message):
        lines[slip.index], advice = mend
        faults.add(advice, where)
        return line == whole_line
    # A line that is still wrong after its mend is reported once.
    if not any(fault.key == where for fault in faults.found):
        faults.add(f"{slip.message[0].lower()}{slip.message[1:]}, in {shown(line)}", where)
    lines[slip.index], faults.whole = "", False
    return _stands_alone(whole_line)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError("it is given twice; keep one", key)
        table[key] = value
    return table


def _loaded(text: str) -> Any:
    """JSON if the text opens with a brace, which TOML never does."""
    try:
        return json.loads(text, object_pairs_hook=_unique) if text.lstrip().startswith("{") else tomllib.loads(text)
    except json.JSONDecodeError as error:
        raise _Slip(error.lineno - 1, error.msg) from None
    except tomllib.TOMLDecodeError as error:
        where = re.search(r"\(at line (\d+)", str(error))
        index = int(where[1]) - 1 if where else text.rstrip().count("\n")
        raise _Slip(index, str(error).split(" (at ")[0]) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the file holds a number too long, or brackets too deep, to be read") from None


def parsed(text: str) -> Any:
    """The data in a text. If every slip has a mend, the error's stand-in is the data of the mended text."""
    if re.search(r"(?m)^[\[ \t]*(?:[\w\"' -]{1,200}\.){40}", text):
        raise InputError("a key has more than 40 dotted parts; no key of a problem is so deep")
    faults, lines = Faults(), text.split("\n")
    while not faults.full:
        try:
            document = _loaded("\n".join(lines))
        except _Slip as slip:
            if not _mend(lines, slip, faults) or len(text) > _LONGEST_TO_MEND:
                break
        except InputError as error:
            faults.found.append(error)
            break
        else:
            return faults.settle(document)
    return faults.settle()
