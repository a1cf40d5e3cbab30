"""A sweep's folder. Finished cases go into SQLite, whose transactions survive a kill."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from ringfem._arrays import Floats, Indices, Mask
from ringfem._case.case import Case, unit_of
from ringfem._case.sections import DIAMETERS
from ringfem._design.sweep.columns import CASES, CURVES, OK, STUDY, TABLE, TEXTS, VALUES
from ringfem._design.sweep.study import Row, Study, program
from ringfem._errors import InputError
from ringfem._input.units import DEGREE, MPA_SQRT_M
from ringfem._output import column_title, plain, to_json, write_csv, write_text

_COLUMNS = ", ".join([*VALUES, *TEXTS])
_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS study (id INTEGER PRIMARY KEY, identity TEXT, program TEXT);
CREATE TABLE IF NOT EXISTS cases (number INTEGER PRIMARY KEY, {_COLUMNS}, curve BLOB);
"""


class Folder:
    def __init__(self, path: Path, database: sqlite3.Connection) -> None:
        self.path, self._database = path, database

    def claim(self, case: Case, study: Study) -> str:
        """Make sure that the folder holds this study or none; return the program that began it."""
        ask, identity = self._database.execute, _identity(_as_stored(case))
        self._database.executescript(_SCHEMA)
        with self._database:
            if not self.count():
                ask("INSERT OR REPLACE INTO study VALUES (0, ?, ?)", (identity, program()))
        stored, begun_by = ask("SELECT identity, program FROM study").fetchone()
        _require_same(self.path, stored, identity)
        if begun_by == program():
            write_text(self.path / STUDY, to_json({"program": begun_by, "case": _as_stored(case)}))
        elif self.count() < study.size:
            raise InputError(
                f"{self.path} holds an unfinished sweep of ringfem {begun_by}, and this is "
                f"{program()}. Finish it with that version, or choose another folder. "
                "ringfem.load_table reads the cases that are finished."
            )
        return str(begun_by)

    def solved(self, size: int) -> Mask:
        """Which cases need no solve. A failed one is tried again: its cause may have gone."""
        done = np.zeros(size, dtype=bool)
        rows = self._database.execute("SELECT number FROM cases WHERE status = ?", (OK,))
        done[np.fromiter((number for (number,) in rows), dtype=int)] = True
        return done

    def save(self, rows: Iterable[Row]) -> None:
        places = ", ".join("?" * (len(VALUES) + len(TEXTS) + 2))
        records = ((r.number, *r.values, r.verdict, r.status, r.warnings, r.curve) for r in rows)
        with self._database:
            self._database.executemany(f"INSERT OR REPLACE INTO cases VALUES ({places})", records)

    def count(self, condition: str = "1") -> int:
        return self._database.execute(f"SELECT count(*) FROM cases WHERE {condition}").fetchone()[0]

    def texts(self, column: str, condition: str) -> Iterator[tuple[int, str]]:
        query = f"SELECT number, {column} FROM cases WHERE {condition} ORDER BY number"
        return self._database.execute(query)

    def values(self, numbers: Indices) -> dict[str, Floats]:
        """The numeric results of these rows, in the shape of `numbers`; NaN where there is none."""
        query = f"SELECT {', '.join(VALUES)} FROM cases WHERE number = ?"
        rows = [self._database.execute(query, (n,)).fetchone() for n in numbers.ravel().tolist()]
        columns = np.array(rows, dtype=float).T.reshape(-1, *numbers.shape)
        return dict(zip(VALUES, columns, strict=True))

    def write_tables(self, study: Study) -> None:
        keys = [column_title(key, unit_of(key)) for key in study.axes]
        header = [*keys, *(column_title(*column) for column in VALUES.items()), *TEXTS]
        rows = (settings + row for settings, row in self._in_order(study, _COLUMNS))
        write_csv(self.path / TABLE, header, rows)
        curve = {"angle": DEGREE, "k_i": MPA_SQRT_M, "k_ii": MPA_SQRT_M}
        points = (
            (*settings, *point)
            for settings, (blob,) in self._in_order(study, "curve")
            for point in np.frombuffer(blob, "<f8").reshape(-1, 3).round(6).tolist()
        )
        write_csv(self.path / CURVES, [*keys, *(column_title(*c) for c in curve.items())], points)

    def _in_order(self, study: Study, columns: str) -> Iterator[tuple[tuple[Any, ...], Any]]:
        rows = self._database.execute(f"SELECT {columns} FROM cases ORDER BY number")
        return zip(product(*study.axes.values()), rows, strict=True)


@contextmanager
def opened(path: Path) -> Iterator[Folder]:
    try:
        path.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path / CASES, timeout=60)) as database:
            yield Folder(path, database)
    except sqlite3.Error as error:
        raise InputError(f"Cannot use {path / CASES}: {error}.") from error


def check_unclaimed(path: Path, case: Case) -> None:
    """Refuse to overwrite the files of another study, even if its database is gone."""
    if (path / STUDY).exists():
        try:
            stored = _identity(json.loads((path / STUDY).read_text("utf-8"))["case"])
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            raise InputError(
                f"{path / STUDY} is not that of a sweep. Choose another folder."
            ) from None
        _require_same(path, stored, _identity(_as_stored(case)))
    elif (path / TABLE).exists() and not (path / CASES).exists():
        raise InputError(f"{path} holds a {TABLE} that is not this sweep's. Choose another folder.")


def _as_stored(case: Case) -> dict[str, Any]:
    """The resolved case, less the defaults that follow a swept key and so differ between rows."""
    stored = plain(case)
    for key, followers in {"defect.depth": ["length"], "bearing.designation": DIAMETERS}.items():
        table = key.partition(".")[0]
        if key in stored["sweep"]:
            for name in set(followers) - getattr(case, table).model_fields_set:
                stored[table].pop(name, None)
    return stored


def _identity(case: dict[str, Any]) -> str:
    """All that the results depend on. The order of the swept keys numbers the rows."""
    tables = {k: v for k, v in case.items() if k not in ("title", "growth", "sweep")}
    flat = {f"{table}.{k}": v for table, entries in tables.items() for k, v in entries.items()}
    flat.pop("load.speed", None)
    return json.dumps({**flat, "sweep": list(case["sweep"].items())}, sort_keys=True)


def _require_same(path: Path, stored: str, wanted: str) -> None:
    old, new = json.loads(stored), json.loads(wanted)
    if changed := [key for key in sorted(old | new) if old.get(key) != new.get(key)]:
        raise InputError(
            f"{path} holds a different study: {', '.join(changed)} changed. "
            "Choose another folder, or delete this one."
        )
