"""How much memory this process can still get, so that a model is refused before it is built."""

import math
import sys
from collections.abc import Iterator
from pathlib import Path

import psutil

from ringfem._errors import InputError

_CONTROL_GROUPS = (
    ("/sys/fs/cgroup", "memory.max", "anon"),
    ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss"),
)
"""Where Linux states a container's limit, and its name for the memory that is in use."""


def available_memory() -> float:
    """In bytes: the least of what the machine, a container and `ulimit -v` leave."""
    return max(min(psutil.virtual_memory().available, *_container(), _address_space()), 0.0)


def require_memory(needed_bytes: float, what: str, advice: str, reserved_bytes: float = 0) -> None:
    """A solver may reserve more than it uses, which counts only under `ulimit -v`."""
    for needed, available in (
        (needed_bytes, available_memory()),
        (reserved_bytes, _address_space()),
    ):
        if needed > available:
            raise InputError(
                f"{what} needs about {needed / 1e9:.2g} GB of memory, and "
                f"{max(available, 0) / 1e9:.2g} GB are free. {advice}"
            )


def _container() -> Iterator[float]:
    for folder, limit, used in _CONTROL_GROUPS:
        try:
            words = Path(folder, "memory.stat").read_text().split()
            yield float(Path(folder, limit).read_text()) - float(words[words.index(used) + 1])
        except (OSError, ValueError):  # There is no such group, or its limit is "max".
            continue


def _address_space() -> float:
    if sys.platform != "linux":
        return math.inf
    process = psutil.Process()
    limit = process.rlimit(psutil.RLIMIT_AS)[0]
    return math.inf if limit == psutil.RLIM_INFINITY else limit - process.memory_info().vms
