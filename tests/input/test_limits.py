"""Input past a limit is refused by that limit, before it is parsed."""

import tomllib

import numpy as np
import openpyxl
import pytest

import ringfem
from ringfem._errors import InputError
from ringfem._input.tables import limits
from ringfem._input.tables.read import read_table
from ringfem._input.toml_file import parse_setting, read_toml

PROFILE = {"depth": "mm", "stress": "MPa"}


@pytest.mark.parametrize(
    ("row", "count", "message"),
    [
        ("1,2\n", 100_001, "limit of 100,000 rows"),
        ("1,2\n", 1_000_000, "limit of 100,000 rows"),
        ("1,2" + "," * 1000 + "\n", 2000, "limit of 2,000,000 cells"),
        ("1,", 10_001, "row 2 is longer than the limit of 20,000"),
        ("1", 20_000_000, "limit of 20 MB"),
    ],
    ids=["rows", "lines", "cells", "line", "bytes"],
)
def test_a_text_table(tmp_path, row, count, message):
    (path := tmp_path / "table.csv").write_text("depth,stress\n" + row * count)
    with pytest.raises(InputError, match=message):
        read_table(path, PROFILE)


def test_a_table_at_its_limit_is_read_whole(tmp_path):
    (path := tmp_path / "table.csv").write_text("depth,stress\nmm,MPa\n" + "1,2\n" * 600)
    assert len(read_table(path, PROFILE, max_rows=600)) == 600
    for source in (path, {"depth": np.ones(600), "stress": np.ones(600)}):
        with pytest.raises(InputError, match="limit of 599 rows"):
            read_table(source, PROFILE, max_rows=599)


def test_a_workbook_is_counted_before_it_is_parsed(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    for row in [("depth", "stress"), *[(1, 2)] * 49]:
        book.active.append(row)
    book.save(path := tmp_path / "table.xlsx")
    monkeypatch.setattr(limits, "MAX_WORKBOOK_CELLS", 100)
    assert len(read_table(path, PROFILE)) == 49
    monkeypatch.setattr(limits, "MAX_WORKBOOK_CELLS", 99)
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(InputError, match="limit of 99 cells"):
        read_table(path, PROFILE)


LONG = ".".join("a" * 50_000)


@pytest.mark.parametrize(
    "text",
    [
        f"{LONG} = 1",
        f"[{LONG}]",
        f"x = {{ {LONG} = 1 }}",
        " . ".join(['"a"'] * 20_000) + " = 1",
        f"x = '''it's\n\"''' # don't\n{LONG} = 1",
        "a.b.c.d.e.f.g.h.i.j.k = 1",
        "x = 0x" + "f" * 5000,
    ],
    ids=["dotted", "table", "inline", "quoted", "after a string", "parts", "number"],
)
def test_a_long_key_never_reaches_the_parser(tmp_path, monkeypatch, text):
    (path := tmp_path / "case.toml").write_text(text)
    monkeypatch.delattr(tomllib, "loads")
    with pytest.raises(InputError, match="than the limit of") as refusal:
        read_toml(path)
    assert len(str(refusal.value)) < len(str(path)) + 200


def test_long_text_is_no_key(tmp_path):
    (path := tmp_path / "case.toml").write_text(f'# {LONG}\na = "{LONG}"\nb = """\n{LONG}"""')
    assert read_toml(path) == {"a": LONG, "b": LONG}
    assert parse_setting(f"title={LONG}") == ("title", LONG)


@pytest.mark.parametrize(
    "setting",
    [f"{LONG}=1", f"x={{{LONG}=1}}", "x=" + "[" * 50_000, "x=" + "[" * 12 + "]" * 12, LONG],
    ids=["key", "inline", "unclosed", "nested", "no value"],
)
def test_a_setting(setting):
    with pytest.raises(InputError, match="--set") as refusal:
        parse_setting(setting)
    assert len(str(refusal.value)) < 300


def test_a_case_in_memory():
    with pytest.raises(InputError, match="limit of 200 characters"):
        ringfem.load_case({}, {LONG: 1})
    with pytest.raises(InputError, match="limit of 200 characters"):
        ringfem.load_case({"bearing": {LONG: 1}})
