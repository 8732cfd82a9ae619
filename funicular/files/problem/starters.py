"""The commented starter problems that ship in the package."""

from pathlib import Path

from funicular.core.model.fields import word

STARTERS = ("form", "cable", "arch", "masonry", "dome", "truss", "beam", "bridge", "find", "blocks", "forces")


def starter(kind: str) -> str:
    name = word(*STARTERS).check(kind, None)
    return (Path(__file__).parents[2] / "starters" / f"{name}.toml").read_text(encoding="utf-8")
