"""The tables that CalculiX prints to a job's .dat file."""

import re
from pathlib import Path

import numpy as np

from ringfem._arrays import Floats, Indices
from ringfem._errors import InputError, SolveError

_BLOCK = re.compile(r"^ ?(\w[^\n]*?) for set (\S+) and time +(\S+) *$", re.MULTILINE)
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[+-]\d{3})")


class Printed:
    """Position `k` of `count` ends at the time `first` + `k`, since each step lasts a time of 1."""

    def __init__(self, path: Path, text: str, first: float, count: int) -> None:
        self._path, self._first, self._count = path, first, count
        pieces = _BLOCK.split(text)[1:]
        self._tables = {
            (title.split()[0], name, float(time)): table
            for title, name, time, table in zip(*(pieces[k::4] for k in range(4)), strict=True)
        }

    def displacements(self, name: str, nodes: Indices, total: int) -> Floats:
        """Of the first body's `total` nodes, indexed [position, node, axis]. The set `name` holds
        these `nodes` of it, and the others are left at zero."""
        if any(other.startswith("GAUGE_") and other != name for _, other, _ in self._tables):
            raise InputError(
                f"{self._path} is from an earlier deck. Run `ccx {self._path.stem}` again."
            )
        moved = np.zeros((self._count, total, 3))
        for k in range(self._count):
            table = self.table("displacements", name, k, len(nodes))
            if not np.array_equal(table[:, 0], nodes + 1):
                raise self._unfinished(k)
            moved[k, nodes] = table[:, 1:]
        return moved

    def table(self, quantity: str, name: str, position: int, rows: int) -> Floats:
        """Node, x, y and z at the end of a position's step."""
        text = self._tables.get((quantity, name, self._first + position), "")
        # Fortran drops the E of an exponent that has three digits.
        fields = _BARE_EXPONENT.sub("E", text).split()[: 4 * rows]
        try:
            table = np.array(fields, dtype=float).reshape(rows, 4)
        except ValueError:
            raise self._unfinished(position) from None
        if not np.isfinite(table).all():
            raise self._unfinished(position)
        return table

    def _unfinished(self, position: int) -> SolveError:
        return SolveError(
            f"{self._path} has results for only {position} of {self._count} positions. CalculiX is "
            f"still running or has failed; see {self._path.with_suffix('.sta').name} and its "
            "messages."
        )
