"""What is asked of a structure whose form is to be found."""

from collections.abc import Mapping, Sequence
from typing import Annotated

from funicular.core.model import limits
from funicular.core.model.fields import FORCE, Case, list_of, quantity, table_of, word
from funicular.core.model.names import NAMES
from funicular.core.model.record import record
from funicular.errors import InputError


@record
class Find:
    """The joints named in `x` and `y` move, from where they are sketched, until the bars carry the loads of `case`.

    `forces` are those that bars must have, in the problem's `Units` (kN by default) and positive in tension. The bars
    of each list in `equal` share one force. `least="load_path"` spends any freedom left on the least Σ|N|·length.

    >>> import funicular as fn
    >>> gable = fn.Structure(
    ...     joints={"A": [0, 0], "B": [8, 0], "C": [4, 1]},
    ...     bars=["A-B", "A-C", "B-C"],
    ...     supports={"A": "pin", "B": "roller"},
    ...     loads=[fn.PointLoad(at="C", down=60)],
    ...     find=fn.Find(y=["C"], forces={"A-B": 40}),
    ... )
    >>> fn.solve(gable).joints["C"].y
    3.0
    """

    x: Annotated[Sequence[str], NAMES] = ()
    y: Annotated[Sequence[str], NAMES] = ()
    forces: Annotated[Mapping[str, float], table_of(quantity(FORCE), limits.FOUND_BARS, "forces")] | None = None
    equal: Annotated[Sequence[Sequence[str]], list_of(NAMES, limits.FOUND_BARS, "lists")] = ()
    least: Annotated[str, word("load_path")] | None = None
    case: Case | None = None

    def __post_init__(self) -> None:
        if not (self.x or self.y or self.forces or self.equal or self.least):
            raise InputError('name the joints that may move, as in y = ["U1", "U2"]', "y")
        for number, bars in enumerate(self.equal):
            if len(bars) < 2:
                raise InputError("name at least two bars that share one force", f"equal[{number}]")
