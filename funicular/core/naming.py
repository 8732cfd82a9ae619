"""Names in a sentence."""

from collections.abc import Sequence

# A sentence lists at most so many names, and counts the rest.
_MOST_NAMED = 8


def listed(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
