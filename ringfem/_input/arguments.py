"""Checks of a public function's arguments.

A message names an argument in backticks, which the command line replaces by its option.
"""

from collections.abc import Iterable
from typing import TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from ringfem._arrays import Floats, Mask
from ringfem._errors import InputError, suggestion
from ringfem._input.schema import Number, show
from ringfem._input.units import normalize

Quantity: TypeAlias = float | str
"""A number in the standard unit, or a string with its own, as "30 kgf/mm^2"."""

Values: TypeAlias = float | Floats
Flags: TypeAlias = bool | Mask
Word = TypeVar("Word", bound=str)


def number(name: str, value: object, allowed: Number) -> float:
    if value is None:
        raise InputError(f"`{name}` is missing; give {allowed.allowed}.")
    try:
        return allowed.parse(value)
    except ValueError as error:
        raise InputError(f"`{name}` = {show(value)} {error}.") from None


def numbers(name: str, values: ArrayLike | None, allowed: Number) -> Floats:
    """`number` for each entry of an array of any shape."""
    if hasattr(values, "units"):  # NumPy would strip the unit off such a quantity
        raise InputError(f'`{name}` must be plain numbers or strings such as "8 kN".')
    given = np.asarray(values, object)
    if given.size == 0:
        raise InputError(f"`{name}` is empty; give {allowed.allowed}.")
    return np.reshape([number(name, value, allowed) for value in given.flat], given.shape)


def choice(name: str, value: object, allowed: Iterable[Word]) -> Word:
    """The allowed word that `value` spells, in any letter case."""
    words = {word.casefold(): word for word in allowed}
    if (word := words.get(normalize(str(value)).casefold())) is None:
        hint = suggestion(str(value), words.values())
        options = " or ".join(words.values())
        raise InputError(f"`{name}` = {show(value)} is not allowed; it must be {options}.{hint}")
    return word


def check_shapes(**arrays: Floats | None) -> None:
    """Refuse arrays that do not broadcast against each other."""
    shapes = {name: array.shape for name, array in arrays.items() if array is not None}
    try:
        np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"`{name}` {shape}" for name, shape in shapes.items() if shape)
        raise InputError(f"The arrays' shapes do not go together: {listed}.") from None


def refuse_unused(reason: str, **arguments: object) -> None:
    """Refuse an argument that was given but would have no effect."""
    for name, value in arguments.items():
        if value is not None:
            raise InputError(f"`{name}` {reason}.")


@overload
def as_values(array: Floats) -> Values: ...
@overload
def as_values(array: None) -> None: ...
def as_values(array: Floats | None) -> Values | None:
    """A result as the caller gave the input: a plain number for a number, else an array."""
    if array is None:
        return None
    return array if np.ndim(array) else float(array)


@overload
def as_flags(array: Mask) -> Flags: ...
@overload
def as_flags(array: None) -> None: ...
def as_flags(array: Mask | None) -> Flags | None:
    if array is None:
        return None
    return array if np.ndim(array) else bool(array)


def outside(
    what: str, values: ArrayLike, span: tuple[float, float], unit: str, of: str
) -> list[str]:
    """A warning if any of `values` lies outside `span`, the range of `of`."""
    given = np.ravel(values).astype(float)
    beyond = given[(given < span[0]) | (given > span[1])]
    if beyond.size == 0:
        return []
    suffix = f" {unit}" if unit else ""
    return [
        f"{what} of {beyond[0]:.4g}{suffix} is outside the range of {of}, "
        f"{span[0]:g} to {span[1]:g}{suffix}."
    ]
