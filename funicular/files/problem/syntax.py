"""TOML and JSON text to data, with the mend for the slips that people make."""

import json
import re
import tomllib
from typing import Any

from funicular.errors import InputError
from funicular.model.fields import shown

# A pattern outside proper quotes, what it is, and what replaces it.
_SLIPS = (
    (r"[“”„«»‘’]", "curly quotes; use straight ones", '"'),
    (r"[−–—]", "a typographic minus; use the hyphen", "-"),
    (r"[\u00a0\u202f\u2009\u200b]", "an invisible special space; use an ordinary one", " "),
    (r"([=:]\s*[-+]?\d+),(\d)", "a decimal comma; use a point (and no separator for thousands)", r"\1.\2"),
    (r"([=\[,]\s*[-+]?)\.(\d)", "a number needs a digit before its point", r"\g<1>0.\2"),
    (
        r"=\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?\s*[A-Za-z°][^#\n]*?)\s*(?=#|$)",
        "a number with a unit goes in quotes",
        r'= "\1"',
    ),
    (r"([=\[]\s*)(?!true|false|nan|inf)([A-Za-z][\w .-]*?)(?=\s*(?:#|$|\]))", "a word goes in quotes", r'\1"\2"'),
)


def _explained(text: str, number: int, message: str) -> InputError:
    lines = text.split("\n")
    line = lines[min(max(number, 1), len(lines)) - 1].strip()[:300]
    if "\\" in line and re.search("scape|hex|\\\\", message):
        return InputError(f"a backslash starts an escape; write {shown(line.replace(chr(92), '/'))}", f"line {number}")
    pieces = re.split(r'("[^"]*")', line) if "=" in line or ":" in line else []
    for pattern, slip, mend in _SLIPS:
        mended = "".join(piece if at % 2 else re.sub(pattern, mend, piece) for at, piece in enumerate(pieces))
        if pieces and mended != line:
            return InputError(f"{slip}: write {mended}", f"line {number}")
    return InputError(f"{message[0].lower()}{message[1:]}, in {shown(line)}", f"line {number}")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError("it is given twice; keep one", key)
        table[key] = value
    return table


def parsed(text: str) -> Any:
    """JSON if the text opens with a brace, which TOML never does."""
    if re.search(r"(?m)^[\[ \t]*(?:[\w\"' -]{1,200}\.){40}", text):
        raise InputError("a key has more than 40 dotted parts; no key of a problem is so deep")
    try:
        return json.loads(text, object_pairs_hook=_unique) if text.lstrip().startswith("{") else tomllib.loads(text)
    except json.JSONDecodeError as error:
        raise _explained(text, error.lineno, error.msg) from None
    except tomllib.TOMLDecodeError as error:
        where = re.search(r"\(at line (\d+)", str(error))
        number = int(where[1]) if where else text.rstrip().count("\n") + 1
        raise _explained(text, number, str(error).split(" (at ")[0]) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the file holds a number too long, or brackets too deep, to be read") from None
