"""Names in a sentence."""

from collections.abc import Sequence


def counted(count: int, thing: str) -> str:
    return f"1 {thing}" if count == 1 else f"{count:,} {thing}s"


# A sentence lists at most so many names, and counts the rest.
_MOST_NAMED = 8


def listed(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
