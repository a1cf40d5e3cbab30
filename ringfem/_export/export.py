"""A case for other programs: its mesh, or a CalculiX deck."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ringfem._arrays import Floats
from ringfem._assessment.analyze import require_case
from ringfem._bearing.model import defect_geometry
from ringfem._case.case import Case
from ringfem._errors import InputError
from ringfem._export.calculix.deck import deck_text
from ringfem._export.calculix.job import planned
from ringfem._fem.threads import single_thread
from ringfem._mesh.ring import mesh_ring, outward
from ringfem._mesh.write import write_mesh
from ringfem._output import check_folder, write_text


@dataclass(frozen=True, eq=False)
class Export:
    """What was written. The counts are of the ring with the defect."""

    path: Path
    nodes: int
    elements: int
    groups: tuple[str, ...] | None = None
    roller_angle: Floats | None = None
    defect_angle: Floats | None = None
    warnings: tuple[str, ...] = ()


def export(
    case: Case,
    path: str | os.PathLike[str],
    positions: int | Sequence[float] | None = None,
    defect_angle: float | None = None,
) -> Export:
    """Write the ring's mesh (.msh, .vtu), or a CalculiX deck (.inp) of one roller pass.

    `positions` is the number of the deck's roller positions, or their angles from the defect in
    degrees. `defect_angle` is where a turning ring's defect meets the roller, from the load line.
    """
    require_case(case)
    path = Path(path)
    if path.suffix.lower() not in (".msh", ".vtu") and path.suffix != ".inp":
        raise InputError(
            f"Cannot export to {path}: its name must end in .msh or .vtu for the mesh, "
            "or in .inp for a CalculiX deck."
        )
    if case.bearing._on_shaft and "inner" in case._solved_rings:
        raise InputError(
            "Rollers that run directly on a shaft (bearing.bore = bearing.inner_raceway_diameter) "
            "are not modeled in an export."
        )
    check_folder(path.parent)
    warnings = tuple(_left_out(case))
    if path.suffix == ".inp":
        with single_thread():
            job = planned(case, positions, defect_angle)
            write_text(path, deck_text(job))
        mesh = job.model.ring.mesh
        size = len(mesh.points), len(mesh.triangles)
        return Export(path, *size, None, job.roller_angle, job.defect_angle, warnings)

    if positions is not None or defect_angle is not None:
        raise InputError(f"Roller positions apply only to a deck (.inp), and {path} is a mesh.")
    geometry = defect_geometry(case, notch=case.defect.shape == "slit")
    mesh, crack = mesh_ring(geometry)
    # Two points of the seat, at which a model can stop the ring's rigid motion.
    places = geometry.seat_radius * outward([0.0, np.pi])
    bottom, top = np.linalg.norm(mesh.points - places[:, None], axis=2).argmin(axis=1)
    points = {"bottom": [bottom], "top": [top]} | ({"tip": [crack.tip]} if crack else {})
    write_mesh(mesh, path, point_groups=points)
    groups = tuple(sorted(["body", *mesh.groups, *points]))
    return Export(path, len(mesh.points), len(mesh.triangles), groups, warnings=warnings)


def _left_out(case: Case) -> Iterator[str]:
    if case.sweep:
        yield "[sweep] is not exported, only the case itself."
    if case.defect.shape == "slit":
        yield (
            "A slit is exported as the open notch, which has a root stress but no K. Its verdict "
            'is that of a crack of the same depth: export defect.shape = "through" for that.'
        )
