"""Users' files as text, however they were saved."""

import codecs
import re
import stat
from pathlib import Path

from funicular.core.model import limits
from funicular.errors import InputError, suggestion

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "gbk", "cp949", "big5"]


def read_bytes(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError("this is not a file; give the name of one")
        limits.at_most(status.st_size, most, "bytes")
        return path.read_bytes()
    except FileNotFoundError:
        nearby = [each.name for each in path.parent.glob("*") if each.suffix.lower() == path.suffix.lower()][:500]
        advice = suggestion(path.name, nearby)
        raise InputError(
            "there is no such file; " + (advice if "?" in advice else "check its name and folder")
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Only the words with accents tell one page from another; Western wins unless it plainly garbles them.
    words = b" ".join(re.findall(rb"[A-Za-z]{0,30}[\x80-\xff][\x40-\xff]*", data[:200_000])[:2000])
    matches = list(from_bytes(words, cp_isolation=_CODE_PAGES))
    garbled = re.search(rb"[\xc0-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|(?:[\x81-\x9f][\x40-\xfc]){3}", words)
    return matches[0].encoding if matches and garbled else "cp1252"


def decoded(data: bytes, name: str, notes: list[str]) -> str:
    """With plain line ends. A code page cannot be known for sure, so the one assumed is noted."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and (start := data[:400]).count(0) > len(start) // 4:
        encoding = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            if encoding != "utf-8":
                raise
            text = data.decode(encoding := _code_page(data))
            notes.append(f"{name} is not UTF-8 and was read as {encoding}; if a name looks wrong, save it as UTF-8.")
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} is not {encoding} text; save the file as UTF-8") from None
    if "\0" in text:
        raise InputError("this is not a text file; save it as UTF-8 text")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
