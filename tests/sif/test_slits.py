"""A narrow slit gives the K of the sharp crack that it stands for."""

import math
import re

import pytest
from sif_meshes import K_STRIP, gmsh_file, has_warning, model, outline_script

import ringfem
from ringfem import InputError
from ringfem._sif import analyze

pytestmark = pytest.mark.usefixtures("solve_once")


def gap(degrees, length=4.0):
    return length * math.tan(math.radians(degrees / 2))


def strip(folder, face):
    """`face` is the upper face from its mouth on, without the tip."""
    outline = [(0, -30), (10, -30), (10, 30), (0, 30), *face, (4, 0)]
    outline += [(x, -y) for x, y in face[::-1]]
    return model(
        gmsh_file(folder, outline_script([outline], [(4, 0)])),
        supports=[{"line": [[0, -30], [10, -30]], "y": 0}, {"point": [0, -30], "x": 0}],
        loads=[{"line": [[0, 30], [10, 30]], "pressure": -100}],
    )


@pytest.mark.parametrize(
    ("degrees", "face"),
    [*((angle, [(0, gap(angle))]) for angle in (0.1, 1, 3)), (3, [(0, gap(3, 1)), (3, gap(3, 1))])],
)
def test_wedges_and_a_slit_with_a_pointed_end(tmp_path, monkeypatch, degrees, face):
    monkeypatch.setattr(analyze, "MAX_HALVED", 3000 * (degrees == 1))
    result = ringfem.sif(strip(tmp_path, face))
    assert result.k_i == pytest.approx(K_STRIP, rel=0.001)
    assert abs(result.k_ii) < 1e-4 * K_STRIP
    assert (result.opening_angle, result.clearance) == pytest.approx((degrees, 4), rel=0.001)
    (warning,) = result.warnings
    assert f"opens by {degrees}°" in warning


def test_pressure_in_a_slit(tmp_path):
    wedge = strip(tmp_path, [(0, gap(3))])
    faces = [{"line": [[0, side * gap(3)], [4, 0]], "pressure": 100} for side in (1, -1)]
    result = ringfem.sif(wedge, {"loads": faces})
    assert (result.k_i, len(result.warnings)) == (pytest.approx(K_STRIP, rel=0.001), 1)
    assert has_warning(ringfem.sif(wedge, {"loads": faces[:1]}), "only one face")
    with pytest.raises(InputError, match="no edge of the boundary on it"):
        ringfem.sif(wedge, {"loads.1.line": [[0, 0], [4, 0]]})


def test_a_central_slit_in_shear_and_the_error_of_leaving_it_open(tmp_path):
    """Exact for an infinite plate; this one is 50 crack lengths wide, which adds 0.03 %."""
    slit = [(2, 0), (0, gap(3, 2)), (-2, 0), (0, -gap(3, 2))]
    square = [(-100, -100), (100, -100), (100, 100), (-100, 100)]
    shear = [[-100, 0], [0, 100], [100, 0], [0, -100]]
    plate = model(
        gmsh_file(tmp_path, outline_script([square, slit], slit[::2])),
        crack={"tip": slit[0]},
        supports=[{"point": square[0], "x": 0, "y": 0}, {"point": square[1], "y": 0}],
        loads=[{"line": [square[k], square[k - 3]], "traction": shear[k]} for k in range(4)],
    )
    result, exact = ringfem.sif(plate), 100 * math.sqrt(math.pi * 0.002)
    assert result.k_ii == pytest.approx(exact, rel=0.0005)
    (warning,) = result.warnings
    error = abs(float(re.search(r"K_II = ([\d.]+)", warning)[1]) / exact - 1)
    assert result.opening_change == pytest.approx(error, rel=0.25)


def test_a_quarter_model_with_a_slit(tmp_path):
    """The layer that closes the slit must be held on the second line of symmetry too."""
    outline = [(2, 0), (100, 0), (100, 100), (0, 100), (0, gap(3, 2))]
    plate = model(
        gmsh_file(tmp_path, outline_script([outline], [(2, 0)])),
        crack={"tip": [2, 0]},
        supports=[{"line": outline[:2], "y": 0}, {"line": outline[3:], "x": 0}],
        loads=[{"line": outline[2:4], "pressure": -100}],
    )
    result = ringfem.sif(plate)
    assert result.k_i == pytest.approx(100 * math.sqrt(math.pi * 0.002), rel=0.002)
    assert (result.opening_angle, len(result.warnings)) == (pytest.approx(3), 1)


@pytest.mark.parametrize(
    ("face", "cause"),
    [
        ([(0, gap(4))], r"open by 4\.0°, and the limit for a crack is 3°"),
        ([(0, 0.05), (4, 0.05)], "may open by 3° in all; a blunt notch is not modeled"),
    ],
)
def test_notches_are_refused_with_the_limit(tmp_path, face, cause):
    with pytest.raises(InputError, match=cause):
        ringfem.sif(strip(tmp_path, face))
