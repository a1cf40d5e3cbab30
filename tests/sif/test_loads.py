"""Places given by coordinates, forces, pins, and the modulus."""

import math

import numpy as np
import pytest
from sif_meshes import (
    HANDBOOK,
    K_STRIP,
    MESHES,
    check_strip,
    gmsh_file,
    grid,
    has_warning,
    model,
    outline_script,
    write_vtu,
)

import ringfem
from ringfem import InputError
from ringfem._sif import analyze

pytestmark = pytest.mark.usefixtures("solve_once")
COMPACT = MESHES / "compact_tension.toml"
# ASTM E399 tabulates f = 9.66 at a/W = 0.5, and states 0.5 % for it.
ASTM = pytest.approx(9.66 * 10e-3 / (12.5e-3 * math.sqrt(0.05)), rel=0.005)
TOP = [[0, 30], [10, 30]]


@pytest.fixture(scope="module")
def strip(tmp_path_factory):
    return write_vtu(tmp_path_factory.mktemp("strip"), grid())


def test_a_mesh_without_groups(tmp_path):
    mesh = grid(seam=False)
    mesh.sets = {}
    path = write_vtu(tmp_path, mesh)
    with pytest.raises(InputError, match="no groups; give a point, a line or a circle"):
        ringfem.sif(model(path))
    keys = {
        "crack": {"tip": [4, 0], "line": [[0, 0], [4, 0]]},
        "supports": [{"line": [[-5, -30], [15, -30]], "y": 0}, {"point": [0, -30], "x": 0}],
    }
    check_strip(path, loads={"line": TOP, "traction": [0, 100]}, **keys)
    check_strip(path, loads={"line": [[4, 0], [0, 0]], "pressure": 100}, **keys)
    check_strip(path, loads={"line": TOP, "force": [0, "5 kN"]}, thickness=5, **keys)


def test_a_slanted_line_typed_with_few_digits():
    named = ringfem.sif(MESHES / "slanted_crack.toml")
    typed = ringfem.sif(MESHES / "slanted_crack.toml", {"crack.line": [[-1.732, -1], [1.732, 1]]})
    assert typed.k_i == pytest.approx(named.k_i, rel=1e-9)


def test_pressure_on_a_circle_and_on_an_arc():
    """Whatever the shape, a pressure p between two points pushes with p times their distance."""
    ring = MESHES / "cracked_ring.toml"
    bore = {"center": [0, 0], "radius": 50}
    named, typed = (
        ringfem.sif(ring, {"loads": [place | {"pressure": 10}]})
        for place in ({"group": "bore"}, {"circle": bore})
    )
    assert typed.k_i == named.k_i > 0
    for angles, force in (
        ([90, 180], [500, -500]),
        ([90, 270], [1000, 0]),
        ([-90, 90], [-1000, 0]),
    ):
        arc = ringfem.sif(ring, {"loads": [{"circle": bore | {"angles": angles}, "pressure": 10}]})
        assert np.sum(arc.reactions, axis=0) == pytest.approx(force, abs=1e-3)
    with pytest.raises(InputError, match="covers only a part of the edge"):
        ringfem.sif(ring, {"loads": [{"circle": bore | {"angles": [90, 91]}, "pressure": 1}]})
    with pytest.raises(InputError, match="just misses it"):
        ringfem.sif(ring, {"loads": [{"circle": bore | {"center": [0.5, 0]}, "pressure": 1}]})


@pytest.mark.parametrize("order", [1, 2])
def test_a_whole_compact_tension_specimen_without_groups(tmp_path, order):
    script = f"""SetFactory("OpenCASCADE"); Rectangle(1) = {{-12.5, -30, 0, 62.5, 60}};
        Disk(2) = {{0, 13.75, 0, 6.25}}; Disk(3) = {{0, -13.75, 0, 6.25}};
        BooleanDifference(4) = {{Surface{{1}}; Delete;}}{{Surface{{2, 3}}; Delete;}};
        Point(20) = {{-12.5, 0, 0}}; Point(21) = {{25, 0, 0}}; Line(20) = {{20, 21}};
        BooleanFragments{{Surface{{4}}; Delete;}}{{Curve{{20}}; Delete;}}
        Field[1] = MathEval; Field[1].F = "Min(5, 0.2 + 0.3 * Sqrt((x - 25)^2 + y^2))";
        Background Field = 1; Mesh.MeshSizeFromCurvature = 21; Mesh.ElementOrder = {order};
        Mesh.MeshSizeExtendFromBoundary = 0;"""
    whole = {
        "mesh": gmsh_file(tmp_path, script),
        "crack.line": [[-12.5, 0], [25, 0]],
        "supports": [{"point": [50, 30], "x": 0, "y": 0}, {"point": [50, -30], "x": 0}],
        "loads": [{"pin": [0, 13.75 * side], "force": [0, 10_000 * side]} for side in (1, -1)],
    }
    result = ringfem.sif(COMPACT, whole)
    assert (result.k_i, result.warnings) == (ASTM, ())
    assert np.abs(result.reactions).max() < 1e-6


def test_the_shipped_specimen_with_a_pin_and_with_a_point_force(monkeypatch):
    monkeypatch.setattr(analyze, "MAX_HALVED", 3000)
    for load in ({"pin": [0, 13.75]}, {"point": [0, 20]}):
        result = ringfem.sif(COMPACT, {"loads.1": load | {"force": [0, 10_000]}})
        assert (result.k_i, result.warnings) == (ASTM, ())
        assert result.reactions[0] == pytest.approx((0, -800))
    slanted = ringfem.sif(COMPACT, {"loads.1.force": [-2500, 10_000]})
    assert np.sum(slanted.reactions, axis=0) == pytest.approx((200, -800))


def test_a_short_crack_depends_on_the_fit_of_the_pins(tmp_path):
    """ASTM E647's formula gives f = 4.274 at a/W = 0.2, where its range begins."""
    script = (MESHES / "compact_tension.geo").read_text().replace("a = 25;", "a = 10;")
    short = {"crack.tip": [10, 0], "supports.1.line": [[10, 0], [50, 0]]}
    result = ringfem.sif(COMPACT, short | {"mesh": gmsh_file(tmp_path, script)})
    assert result.k_i == pytest.approx(4.274 * 0.8 / math.sqrt(0.05), rel=0.005)
    assert has_warning(result, "Pins that fit snugly give K_I = 15.9")


def test_forces_on_a_mesh_in_meters():
    """A body a thousand times as large, and as thick as before, has 1/√1000 of the K."""
    with pytest.raises(InputError, match=r"thickness = 12\.5 needs its unit"):
        ringfem.sif(COMPACT, {"mesh_unit": "m"})
    for load in ({"pin": [0, 13.75]}, {"circle": {"center": [0, 13.75], "radius": 6.25}}):
        values = {"mesh_unit": "m", "thickness": "12.5 mm", "loads.1": load | {"force": [0, 1e4]}}
        assert ringfem.sif(COMPACT, values).k_i * math.sqrt(1000) == ASTM


def test_forces_on_the_faces_of_a_central_crack(tmp_path):
    """Exact for an infinite plate: K = P / √(πa) × √((a + b) / (a − b)) for a pair at x = b."""
    outline = [(2, 0), (200, 0), (200, 200), (-200, 200), (-200, 0), (-2, 0), (1, 0)]
    plate = model(
        gmsh_file(tmp_path, outline_script([outline], [(2, 0), (1, 0), (-2, 0)])),
        thickness="1 cm",
        crack={"tip": [2, 0]},
        supports=[
            {"line": outline[:2], "y": 0},
            {"line": outline[4:6], "y": 0},
            {"point": [200, 200], "x": 0},
        ],
        loads={"point": [1, 0], "force": [0, 1000]},
    )
    result = ringfem.sif(plate)
    assert result.k_i == pytest.approx(100 * math.sqrt(3 / (2000 * math.pi)), rel=0.002)
    assert (result.clearance, result.warnings) == (1, ())


def test_a_force_on_a_group_of_one_point(strip, tmp_path):
    """Far from the ends, a force at x = 4 and one at x = 10 act as their resultant at x = 5."""
    mesh = grid()
    mesh.sets["lug"] = mesh.sets["top"][mesh.points[mesh.sets["top"], 0] == 4]
    loads = [
        {"group": "lug", "force": [0, 1000 * 5 / 6]},
        {"point": [10, 30], "force": [0, 1e3 / 6]},
    ]
    check_strip(write_vtu(tmp_path, mesh), loads=loads, thickness=1)
    lost = ringfem.sif(model(strip, loads={"group": "corner", "force": [1, 0]}, thickness=1))
    assert has_warning(lost, "straight into a support")


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"loads.1": {"line": [[0, 30], [5, 30]], "pressure": 1}}, "only a part of the edge"),
        ({"loads.1": {"line": [[0, 30], [10, 30.1]], "pressure": 1}}, "no edge|just misses"),
        ({"loads.1": {"line": [[0, 31], [10, 31]], "pressure": 1}}, r"reaches from \(0, -30\)"),
        ({"loads.1": {"line": [0, 30], "pressure": 1}}, "two different points"),
        ({"loads.1.line": TOP}, "either a group or a point or a line or a circle or a pin"),
        ({"loads.1": {"point": [0, 30], "pressure": 1}}, "takes force"),
        ({"loads.1": {"point": [0, 0], "force": [0, 1]}}, "both faces of the crack"),
        ({"loads.1": {"point": [0.1, 30], "force": [0, 1]}}, "not a node"),
        ({"loads.1": {"point": [4, 0], "force": [0, 1]}}, "no room.*the force at"),
        ({"loads.1": {"pin": [5, 20], "force": [0, 1]}}, "not the center of a round hole"),
        ({"loads.1": {"group": "top", "force": [0, "1 MPa"]}}, "does not convert to N"),
        ({"loads.1": {"group": "top", "force": [0, 1]}, "thickness": None}, "body's thickness"),
        ({"crack.line": [[0, 0], [4.05, 0]]}, r"does not follow .* beyond \(4, 0\)"),
        (
            {"supports.1": {"circle": {"center": [0, 0], "radius": 1, "angles": [9, 0]}, "y": 0}},
            "counterclockwise",
        ),
    ],
)
def test_bad_places_and_forces(strip, values, cause):
    with pytest.raises(InputError, match=cause):
        ringfem.sif(model(strip, thickness=1), values)


def test_a_pin_beside_its_hole_is_refused():
    with pytest.raises(InputError, match="not the center of a round hole"):
        ringfem.sif(COMPACT, {"loads.1.pin": [0.3, 13.75]})


@pytest.mark.parametrize(
    ("given", "modulus"), [("280 MPa", 280), ("0.28GPa", 280), ("280 N/mm2", 280), ("2e11 Pa", 2e5)]
)
def test_any_modulus_with_its_unit(strip, given, modulus):
    result = ringfem.sif(model(strip), {"material.youngs_modulus": given, "loads.1.traction.2": 1})
    assert (100 * result.k_i, result.warnings) == (HANDBOOK, ())
    assert result.j == pytest.approx(1000 * (K_STRIP / 100) ** 2 / modulus, rel=0.01)


@pytest.mark.parametrize(
    ("given", "cause"),
    [(208, '"208 GPa" or "208 MPa"'), ("0.7e2", "GPa"), (2e11, "11 Pa"), ("0 MPa", "not allowed")],
)
def test_a_modulus_that_looks_like_another_unit(strip, given, cause):
    with pytest.raises(InputError, match=cause):
        ringfem.sif(model(strip), {"material.youngs_modulus": given})


def test_a_bare_soft_modulus_is_taken_only_where_k_does_not_depend_on_it(strip):
    values = {"material.youngs_modulus": 280, "loads.1.traction.2": 1}
    result = ringfem.sif(model(strip), values)
    assert (100 * result.k_i, len(result.warnings)) == (HANDBOOK, 1)
    assert "is taken in MPa" in result.warnings[0]
    with pytest.raises(InputError, match='"280 GPa" or "280 MPa"'):
        ringfem.sif(model(strip), values | {"supports.1.y": 0.01})
