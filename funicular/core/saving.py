"""Writing a file whole or not at all."""

import os
import shutil
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from funicular.errors import InputError


def _read_only(file: Path) -> bool:
    """Replacing a file needs only its folder's permission, and root may write anything, so its own bits are read."""
    writable = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
    return not file.stat().st_mode & writable or not os.access(file, os.W_OK)


def save(path: str | os.PathLike[str], content: str | bytes, inputs: Iterable[Path] = ()) -> Path:
    """Replace `path` in one step, unless it is one of `inputs` or is read-only."""
    # Through a link, the file it points to is replaced and the link stays.
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{os.urandom(6).hex()}.part"
    try:
        if target.exists():
            if any(source.exists() and target.samefile(source) for source in inputs):
                raise InputError("this is an input of the problem; choose another name for the output", file=str(path))
            if not target.is_file():
                raise InputError("this is not an ordinary file; give the output a file name", file=str(path))
            if _read_only(target):
                raise InputError("this file is read-only; choose another name, or make it writable", file=str(path))
        with draft.open("xb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", file=str(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()
    return Path(path)
