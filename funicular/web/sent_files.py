"""Files whose bytes the browser has sent. They are read in memory, and the disk is never touched."""

import base64
import os
import stat
from pathlib import Path
from typing import Any

from funicular.core.model import limits
from funicular.core.model.fields import TEXT
from funicular.errors import FunicularError, InputError
from funicular.files.problem.reading import Reader
from funicular.files.problem.syntax import parsed
from funicular.files.problem.writing import to_document
from funicular.files.text import decoded, read_bytes

# A problem, and the largest file in base 64, which takes four characters for three bytes.
MOST_SENT_BYTES = limits.PROBLEM_BYTES + limits.FILE_BYTES * 4 // 3


class _SentFile(type(Path())):  # type: ignore[misc]  # Before Python 3.12, Path itself cannot be extended.
    """Answers the two questions that `files.text.read_bytes` asks of a path."""

    content: bytes

    def stat(self, **_: Any) -> os.stat_result:
        return os.stat_result((stat.S_IFREG, 0, 0, 1, 0, 0, len(self.content), 0, 0, 0))

    def read_bytes(self) -> bytes:
        return self.content


def _sent(files: Any) -> dict[str, Path]:
    if not isinstance(files, dict):
        raise InputError("give each file's name and its bytes in base 64", "files")
    sent: dict[str, Path] = {}
    for name, text in files.items():
        file = _SentFile(TEXT.check(name, None))
        try:
            file.content = base64.b64decode(text, validate=True)
        except (TypeError, ValueError):
            raise InputError("its bytes are not in base 64", file=file.name) from None
        sent[name] = file
    return sent


def open_sent(request: dict[str, Any]) -> dict[str, Any]:
    """The problem with the data of `files` written into it. It is `problem`, or else the file called `name`."""
    sent, name = _sent(request.get("files")), request.get("name")
    reader = Reader(None, sent)
    if name is None:
        problem = reader.problem(request.get("problem"))
    elif not isinstance(name, str) or name not in sent:
        raise InputError("no file of this name was sent", "name")
    else:
        try:
            text = decoded(read_bytes(sent[name], limits.PROBLEM_BYTES), name, reader.notes)
            problem = reader.problem(parsed(text))
        except FunicularError as error:
            raise error.in_file(name) from None
    return {"problem": to_document(problem), "notes": reader.notes}
