"""The errors that ringfem raises on purpose."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


class RingfemError(Exception):
    """An error whose message is written for the user."""


class InputError(RingfemError, ValueError):
    """The input cannot be used. The command line exits with 2."""


class SolveError(RingfemError, RuntimeError):
    """The input is sound, but no result could be computed. The command line exits with 1."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return " Did you mean 'x'?" for the known word closest to `word`, or nothing."""
    by_lower = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower, n=1)
    return f" Did you mean '{by_lower[close[0]]}'?" if close else ""


def listed(items: Sequence[str], most: int = 6) -> str:
    """A list for a message, cut short."""
    return ", ".join(items[:most]) + f" and {len(items) - most} more" * (len(items) > most)
