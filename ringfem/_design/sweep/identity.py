"""What makes two sweeps the same study, so that a folder never holds rows of two."""

import json
from pathlib import Path
from typing import Any

from ringfem._assessment.cautions import unstated
from ringfem._assessment.evidence import grows_from
from ringfem._case.case import Case
from ringfem._case.sections import DIAMETERS
from ringfem._design.sweep.columns import CASES, STUDY, TABLE
from ringfem._errors import InputError
from ringfem._output import plain


def as_stored(case: Case) -> dict[str, Any]:
    """The resolved case, less the defaults that follow a swept key and so differ between rows,
    and less those whose absence the assessment remarks on."""
    stored = plain(case)
    for key, followers in {"defect.depth": ["length"], "bearing.designation": DIAMETERS}.items():
        table = key.partition(".")[0]
        if key in stored["sweep"]:
            for name in set(followers) - getattr(case, table).model_fields_set:
                stored[table].pop(name, None)
    for key in unstated(case):
        table, _, name = key.partition(".")
        del stored[table][name]
    return stored


def identity_of(case: Case, judged: bool = True) -> str:
    """All that the results depend on. Rows that were not `judged` depend on less."""
    flat = _flattened(as_stored(case))
    if not judged:
        flat |= dict.fromkeys(unstated(case), 0.0)
    elif (least := grows_from(case)) is not None:
        flat["growth.delta_k"] = least
    return json.dumps(flat, sort_keys=True)


def require_same(path: Path, stored: str, wanted: str) -> None:
    old, new = json.loads(stored), json.loads(wanted)
    if changed := [key for key in sorted(old | new) if old.get(key) != new.get(key)]:
        raise InputError(
            f"{path} holds a different study: {', '.join(changed)} changed. "
            "Choose another folder, or delete this one."
        )


def check_unclaimed(path: Path, case: Case) -> None:
    """Refuse to overwrite the files of another study, even if its database is gone."""
    if (path / STUDY).exists():
        try:
            stored = _flattened(json.loads((path / STUDY).read_text("utf-8"))["case"])
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            raise InputError(
                f"{path / STUDY} is not that of a sweep. Choose another folder."
            ) from None
        # Whether a zero was stated is for the database to tell, which knows its own age.
        wanted = _flattened(as_stored(case))
        stored, wanted = ({k: v for k, v in flat.items() if v != 0} for flat in (stored, wanted))
        require_same(path, json.dumps(stored), json.dumps(wanted))
    elif (path / TABLE).exists() and not (path / CASES).exists():
        raise InputError(f"{path} holds a {TABLE} that is not this sweep's. Choose another folder.")


def _flattened(case: dict[str, Any]) -> dict[str, Any]:
    """The order of the swept keys counts, since it numbers the rows."""
    tables = {k: v for k, v in case.items() if k not in ("title", "growth", "sweep")}
    flat = {f"{table}.{k}": v for table, entries in tables.items() for k, v in entries.items()}
    flat.pop("load.speed", None)
    # Folders from before this key existed have a turning inner ring, and do not say so.
    if flat.get("load.rotating") == "inner":
        del flat["load.rotating"]
    return {**flat, "sweep": list(case["sweep"].items())}
