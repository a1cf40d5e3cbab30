"""Symmetric halves give the whole body's K and J, and what is no symmetry is refused."""

import math

import numpy as np
import pytest
from sif_meshes import (
    HANDBOOK,
    K_STRIP,
    MESHES,
    gmsh_file,
    grid,
    has_warning,
    model,
    outline_script,
    write_vtu,
)

import ringfem
from ringfem import InputError

pytestmark = pytest.mark.usefixtures("solve_once")
LIGAMENT = {"line": [[4, 0], [10, 0]], "y": 0}
CORNER = {"point": [10, 30], "x": 0}


def upper_half():
    mesh = grid(seam=False)
    mesh.cells = mesh.cells[mesh.points[mesh.cells, 1].mean(axis=1) > 0]
    mesh.sets["ligament"] = np.flatnonzero((mesh.points[:, 1] == 0) & (mesh.points[:, 0] >= 4))
    mesh.sets = {name: np.intersect1d(nodes, mesh.cells) for name, nodes in mesh.sets.items()}
    return mesh


@pytest.fixture(scope="module")
def half(tmp_path_factory):
    path = write_vtu(tmp_path_factory.mktemp("half"), upper_half())
    return model(path, supports=[LIGAMENT, CORNER])


@pytest.mark.parametrize(
    "load", [{"group": "top", "pressure": -100}, {"group": "crack", "pressure": 100}]
)
def test_a_half_has_the_k_and_j_of_the_whole(half, load):
    result = ringfem.sif(half, {"loads": [load], "supports.1.y": "0.1 mm"})
    assert (result.k_i, result.k_ii, result.kink_angle) == (HANDBOOK, 0, 0)
    assert result.j == pytest.approx(1000 * K_STRIP**2 / 208_000, rel=0.01)
    assert (result.half_model, result.clearance, result.warnings) == (True, 4, ())


@pytest.mark.parametrize("swap", [False, True])
@pytest.mark.parametrize("signs", [(1, -1), (-1, 1), (-1, -1)])
def test_any_side_of_either_axis(tmp_path, swap, signs):
    mesh = upper_half()
    mesh.points = (mesh.points * signs)[:, :: -1 if swap else 1] + [7, -3]
    along, across = "yx" if swap else "xy"
    turned = model(
        write_vtu(tmp_path, mesh),
        crack={"tip": "tip"},
        supports=[
            {"group": "ligament", across: 0},
            {"point": mesh.points[mesh.sets["top"][0]], along: 0},
        ],
        loads=[{"group": "top", "pressure": -100}],
    )
    result = ringfem.sif(turned)
    assert (result.k_i, result.warnings) == (HANDBOOK, ())


@pytest.mark.parametrize("quarter", [False, True])
def test_half_and_quarter_of_a_plate_with_a_central_crack(tmp_path, quarter):
    """Exact for an infinite plate. Both tips of the half are ends of supports."""
    left = [(0, 100), (0, 0)] if quarter else [(-100, 100), (-100, 0), (-2, 0)]
    script = outline_script([[(2, 0), (100, 0), (100, 100), *left]], [(2, 0), (-2, 0)])
    behind = [{"line": [[0, 0], [0, 100]], "x": 0}]
    if not quarter:
        behind = [{"line": [[-100, 0], [-2, 0]], "y": 0}, {"point": [100, 100], "x": 0}]
    plate = model(
        gmsh_file(tmp_path, script),
        crack={"tip": [2, 0]},
        supports=[{"line": [[2, 0], [100, 0]], "y": 0}, *behind],
        loads=[{"line": [[-100, 100], [100, 100]], "pressure": -100}],
    )
    result = ringfem.sif(plate)
    assert result.k_i == pytest.approx(100 * math.sqrt(math.pi * 0.002), rel=0.002)
    assert (result.clearance, result.warnings) == (pytest.approx(2), ())


def test_the_command_says_that_it_is_a_half(cli, tmp_path):
    printed = cli("sif", MESHES / "compact_tension.toml", "--out", tmp_path)
    assert "Half of a symmetric body" in printed.out
    assert (tmp_path / "solution.png").exists()


def test_doubtful_halves(half):
    assert has_warning(ringfem.sif(half, {"loads.1.traction": [0, -100]}), "K_I is negative")
    short = {"supports.1.line": [[4, 0], [4 + 6 * 36 / 49, 0]]}
    assert has_warning(ringfem.sif(half, short), "line of symmetry is also free")
    near = {"line": [[4 - 4 * 16 / 49, 0], [4, 0]], "pressure": 100}
    pressed = ringfem.sif(half, {"loads": [{"group": "top", "pressure": 20}, near]})
    assert pressed.k_i > 0
    assert has_warning(pressed, "faces overlap at")


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"supports.1.x": 0}, "also held in x.*rigid wall is not modeled"),
        ({"supports.1": {"group": "ligament", "x": 0}}, "antisymmetry is not modeled"),
        ({"supports.1.line": [[0, 0], [10, 0]]}, r"180\.0°.*leave the crack's face free"),
        ({"supports.1.line": [[4 + 6 / 49, 0], [10, 0]]}, r"a support ends at \(4\.122"),
        ({"supports.1": {"group": "top", "y": 0}}, "hold the line of symmetry from the tip on"),
        (
            {"supports": [LIGAMENT, CORNER, {"line": [[0, 0], [4 - 4 * 36 / 49, 0]], "y": 0.1}]},
            "moved by different amounts",
        ),
        ({"loads.1": {"group": "ligament", "traction": [5, 0]}}, "no room.*the force at"),
    ],
)
def test_supports_that_are_no_symmetry(half, values, cause):
    with pytest.raises(InputError, match=cause):
        ringfem.sif(half, values)


def test_bodies_that_are_no_half(tmp_path):
    mesh = upper_half()
    mesh.points = mesh.points @ [[0.96, 0.28], [-0.28, 0.96]]
    held = [{"group": "ligament", "y": 0}, {"group": "top", "x": 0}]
    with pytest.raises(InputError, match="not along x or y is not modeled"):
        ringfem.sif(model(write_vtu(tmp_path, mesh), crack={"tip": "tip"}, supports=held))
    hook = [(0, 0), (4, 0), (10, 0), (10, -5), (12, -5), (12, 30), (10, 30), (0, 30)]
    path = gmsh_file(tmp_path, outline_script([hook], [(4, 0)], size=0.5))
    with pytest.raises(InputError, match="both sides of the line y = 0"):
        ringfem.sif(model(path, supports=[LIGAMENT, CORNER]))
