"""How a search in this package says that it has no answer."""


class NotSettledError(Exception):
    """It becomes an unsettled check, and never reaches the user. Its text is the reason, as a clause."""
