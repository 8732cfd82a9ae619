"""What the drawing board gives for a solution, under the keys of the result itself."""

from dataclasses import dataclass, field


@dataclass
class Measured:
    """`values` maps a key of the result to its constructed value and the scale it is judged against.

    `checks` holds quantities that should be zero, each over its scale.
    """

    method: str
    handed: tuple[str, ...] = ()
    values: dict[str, tuple[float, float]] = field(default_factory=dict)
    checks: dict[str, float] = field(default_factory=dict)

    def include(self, prefix: str, part: "Measured") -> None:
        self.values |= {f"{prefix}.{key}": value for key, value in part.values.items()}
        self.checks |= {f"{prefix}: {key}": value for key, value in part.checks.items()}
