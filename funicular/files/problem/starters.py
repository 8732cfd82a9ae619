"""Commented starter problems. Each kind keeps its own as starters/NUMBER-NAME.toml, in the order of the numbers."""

from pathlib import Path

from funicular import kinds
from funicular.core.model.fields import word

_IN_ORDER = sorted(Path(kinds.__file__).parent.glob("*/starters/*.toml"), key=lambda path: path.name)
_PATHS = {path.stem.lstrip("0123456789-"): path for path in _IN_ORDER}
STARTERS = tuple(_PATHS)


def starter(kind: str) -> str:
    return _PATHS[word(*STARTERS).check(kind, None)].read_text(encoding="utf-8")
