"""Everything that a user's program can depend on, as lines of text.

To record a release, run this file with that release installed:

    python tests/interface.py > tests/stored/interface_X.Y.Z.txt
"""

import dataclasses
import inspect
import json
import tempfile
import typing
from pathlib import Path

import pydantic
import typer.main

import ringfem
from ringfem._cli.app import app

CASE = {
    "bearing": {"designation": "NU206", "rollers": 13, "roller_length": 10},
    "load": {"radial": 8000, "speed": 500},
    "housing": {"gap": 0.5},
    "defect": {"depth": 1.8},
    "growth": {"coefficient": 1e-11, "exponent": 3, "final_depth": 2.0},
    "mesh": {"refinement": 0.3},
}


def interface():
    return sorted({*python_names(), *command_lines(typer.main.get_command(app)), *stored_files()})


def python_names():
    for name in ringfem.__all__:
        yield f"name {name}"
        thing = getattr(ringfem, name)
        if inspect.isfunction(thing):
            yield from parameters(name, thing)
            yield from members(f"{name}()", typing.get_type_hints(thing)["return"])
        elif inspect.isclass(thing) and issubclass(thing, Exception):
            bases = [base for base in thing.__mro__ if base.__module__ == "builtins"]
            yield from (f"error {name} is a {base.__name__}" for base in bases)
        elif inspect.isclass(thing):
            yield from members(name, thing)
    yield from parameters("Result", ringfem.Result)


def parameters(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        yield f"parameter {name}({parameter.name})"
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"parameter {name}({parameter.name}) stands at {place}"
        if parameter.default is parameter.empty:
            yield f"required {name}({parameter.name})"
        else:
            yield f"parameter {name}({parameter.name}) defaults to {parameter.default!r}"


def members(path, annotation):
    """The keys, attributes and methods of a case or a result, and the words that a key takes."""
    if typing.get_origin(annotation) is typing.Literal:
        yield from (f"word {path} = {word}" for word in typing.get_args(annotation))
        return
    for member in typing.get_args(annotation):
        yield from members(path, member)
    if annotation is ringfem.Case and path != "Case":
        return
    if inspect.isclass(annotation) and dataclasses.is_dataclass(annotation):
        hints = typing.get_type_hints(annotation)
        fields = {field.name: hints[field.name] for field in dataclasses.fields(annotation)}
    elif inspect.isclass(annotation) and issubclass(annotation, pydantic.BaseModel):
        fields = {name: field.annotation for name, field in annotation.model_fields.items()}
        for name, field in annotation.model_fields.items():
            if field.is_required():
                yield f"required {path}.{name}"
            elif isinstance(field.default, float | str):
                yield f"key {path}.{name} defaults to {field.default!r}"
    else:
        return
    for name, own in vars(annotation).items():
        if not name.startswith(("_", "model_")):
            if inspect.isfunction(own):
                yield from parameters(f"{path}.{name}", own)
            elif isinstance(own, property):
                yield f"key {path}.{name}"
    for name, hint in fields.items():
        if not name.startswith("_"):
            yield f"key {path}.{name}"
            yield from members(f"{path}.{name}", hint)


def command_lines(command, path="ringfem"):
    yield f"command {path}"
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    for parameter in command.params:
        names = [f"argument {arguments.index(parameter)}"] if parameter in arguments else []
        for name in names or parameter.opts:
            yield f"flag {path} {name}"
            if parameter.required:
                yield f"required {path} {name}"
    for name, below in getattr(command, "commands", {}).items():
        yield from command_lines(below, f"{path} {name}")


def stored_files():
    """The files of --out, with the place of each column and the keys of each JSON object."""
    case = ringfem.load_case(CASE)
    depths = case.with_values({"sweep": {"defect.depth": [1.8]}})
    gaps = case.with_values({"sweep": {"housing.gap": [0.5]}})
    with tempfile.TemporaryDirectory() as scratch:
        results = {
            "run": ringfem.analyze(case),
            "life": ringfem.life(case),
            "limit": ringfem.limit(gaps, "defect.depth", over="housing.gap"),
            "sweep": ringfem.sweep(depths, Path(scratch, "sweep"), jobs=1),
        }
        for command, result in results.items():
            ringfem.write_report(result, Path(scratch, command))
            for file in Path(scratch, command).iterdir():
                yield f"file {command} {file.name}"
                if file.suffix == ".csv":
                    titles = file.read_text("utf-8").partition("\n")[0].split(",")
                    yield from (
                        f"column {k} of {command} {file.name}: {t}" for k, t in enumerate(titles)
                    )
                if file.suffix == ".json":
                    keys = json.loads(file.read_text("utf-8"))
                    yield from (f"json {command} {file.name}: {key}" for key in keys)


if __name__ == "__main__":
    print("\n".join(interface()))
