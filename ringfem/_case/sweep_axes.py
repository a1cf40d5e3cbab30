"""The [sweep] table: case keys with the lists or ranges of values that they take."""

import math
from collections.abc import Mapping
from typing import Any

from ringfem._errors import InputError, suggestion
from ringfem._input.schema import Number, show

MAX_CASES = 10_000_000
MAX_VALUES = 100_000
"""Of one key. Unlike the cases, these are all held in memory."""
_RANGE_KEYS = ("start", "stop", "count", "spacing")
_COUNT = Number(at_least=2, whole=True)

Axes = dict[str, tuple[Any, ...]]


def flatten(table: Mapping[str, Any]) -> dict[str, Any]:
    """Undo TOML's nesting of a dotted key that was written without quotes."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        if "." not in key and isinstance(value, Mapping) and "start" not in value:
            flat |= {f"{key}.{name}": values for name, values in value.items()}
        else:
            flat[key] = value
    return flat


def expand(table: Mapping[str, Any], numbers: Mapping[str, Number | None]) -> Axes:
    """List every key's values in its standard unit. `numbers` tells which keys are numeric."""
    # Count first: a mistyped range must be refused without building it.
    cases = math.prod(_count(key, values) for key, values in table.items())
    if cases > MAX_CASES:
        raise InputError(f"[sweep] has {cases:,} cases; the limit is {MAX_CASES:,}.")
    for key, values in table.items():
        if (count := _count(key, values)) > MAX_VALUES:
            raise InputError(f'sweep."{key}" has {count:,} values; the limit is {MAX_VALUES:,}.')
    axes = {key: _values(key, values, numbers[key]) for key, values in table.items()}
    for key, values in axes.items():
        if len(set(values)) < len(values):
            raise InputError(f'sweep."{key}" = {show(list(values))} has a value twice.')
    return axes


def _count(key: str, values: Any) -> int:
    if isinstance(values, Mapping):
        for name in values:
            if name not in _RANGE_KEYS:
                raise InputError(
                    f"sweep.\"{key}\" has the unknown key '{name}'.{suggestion(name, _RANGE_KEYS)} "
                    f"A range has {', '.join(_RANGE_KEYS)}."
                )
        if missing := [name for name in _RANGE_KEYS[:3] if name not in values]:
            raise InputError(f'sweep."{key}" lacks {missing[0]}; a range needs start, stop, count.')
        return int(_parse(f'"{key}".count', values["count"], _COUNT))
    if isinstance(values, str) or not hasattr(values, "__len__") or len(values) == 0:
        raise InputError(
            f'sweep."{key}" = {show(values)} must be a list of values or a range, '
            "such as { start = 0.1, stop = 1.0, count = 10 }."
        )
    return len(values)


def _values(key: str, values: Any, number: Number | None) -> tuple[Any, ...]:
    if number is None:
        if isinstance(values, Mapping) or not all(isinstance(value, str) for value in values):
            raise InputError(f'sweep."{key}" = {show(values)} must be a list of names in quotes.')
        return tuple(values)
    # Only the unit is checked here. A value out of range fails its own case, not the study.
    any_value = Number(number.unit, whole=number.whole)
    if isinstance(values, Mapping):
        values = _spaced(key, values, any_value)
    return tuple(_parse(f'"{key}"', value, any_value) for value in values)


def _spaced(key: str, given: Mapping[str, Any], number: Number) -> list[float]:
    start, stop = (_parse(f'"{key}".{end}', given[end], number) for end in ("start", "stop"))
    steps = _count(key, given) - 1
    spacing = given.get("spacing", "linear")
    if spacing == "linear":
        values = (start + (stop - start) * i / steps for i in range(steps + 1))
    elif spacing == "log" and start * stop > 0:
        values = (start * (stop / start) ** (i / steps) for i in range(steps + 1))
    else:
        raise InputError(
            f'sweep."{key}".spacing = {show(spacing)} must be "linear", '
            'or "log" for a range that does not reach zero.'
        )
    # Round off the binary dust, so that 0.3 is 0.3 and zero is zero.
    dust = 1e-14 * max(abs(start), abs(stop)) if spacing == "linear" else 0.0
    return [float(f"{value:.12g}") if abs(value) > dust else 0.0 for value in values]


def _parse(key: str, value: object, number: Number) -> float:
    try:
        return number.parse(value)
    except ValueError as error:
        raise InputError(f"sweep.{key} = {show(value)} {error}.") from None
