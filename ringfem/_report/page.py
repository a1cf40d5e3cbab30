"""report.html: one self-contained page that prints."""

import base64
import re
from collections.abc import Mapping
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup, escape

from ringfem._assessment.accuracy import POOR_RESIDUAL, POOR_SPREAD
from ringfem._assessment.result import Result
from ringfem._case.case import Case, unit_of
from ringfem._input.units import MM, MPA, MPA_SQRT_M
from ringfem._report import wording
from ringfem._version import __version__

_CURVE_UNITS = {"residual_stress.depth": MM, "residual_stress.stress": MPA}


def report_page(result: Result, pictures: Mapping[str, bytes]) -> str:
    """`pictures` are PNG files by name."""
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["symbols"] = _with_subscripts
    template = files(__package__).joinpath("report.html.j2").read_text("utf-8")
    checks = (
        ("Spread of K between the integration domains", result.domain_spread, POOR_SPREAD),
        ("K against the J-integral", result.j_mismatch, POOR_SPREAD),
        ("Equilibrium residual", result.equilibrium_residual, POOR_RESIDUAL),
    )
    return environment.from_string(template).render(
        result=result,
        title=result.case.title or "Crack analysis of a bearing ring",
        sentence=wording.verdict_sentence(result),
        defect=wording.describe_defect(result.case),
        numbers=wording.key_rows(result) + wording.detail_rows(result),
        inputs=_inputs(result.case),
        checks=[check for check in checks if check[1] is not None],
        assumptions=wording.assumptions(result.case),
        pictures={name: base64.b64encode(png).decode() for name, png in pictures.items()},
        version=__version__,
    )


def _with_subscripts(text: str) -> Markup:
    # The text is escaped first, and only fixed tags are added.
    return Markup(re.sub(r"K_(max,th|max|min|eff|IC|II|I)\b", r"K<sub>\1</sub>", str(escape(text))))


def _inputs(case: Case) -> list[tuple[str, str]]:
    rows = []
    tables = case.model_dump(exclude_none=True, exclude={"title", "sweep", "growth"})
    for table, entries in tables.items():
        for name, value in entries.items():
            key = f"{table}.{name}"
            values = value if isinstance(value, tuple) else (value,)
            text = ", ".join(v if isinstance(v, str) else f"{v:.10g}" for v in values)
            unit = _CURVE_UNITS.get(key, unit_of(key)).replace(MPA_SQRT_M, wording.K)
            rows.append((key, f"{text} {unit}".strip()))
    return rows
