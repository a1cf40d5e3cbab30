"""A plane result is doubtful where the ribs that it leaves out could change it."""

import pytest
from cases import case, solve, warns

import ringfem
from ringfem._verify.solids import RIBS, plain_section

CRACK = {"defect__depth": 1.0, "housing__gap": 0.13, "load__radial": 3000}
CRACK |= {"load__distribution": "flexible-ring"}


def test_a_plane_arrest_that_ribs_turn_into_growth_says_so():
    crack = case(defect__depth=1.0, housing__gap=0.15)
    plane = ringfem.analyze(crack)
    assert (plane.verdict, plane.assessment) == ("arrest", "doubtful")
    assert "ribs could change the answer" in plane.headline
    solid = ringfem.analyze(crack.with_values(RIBS | {"mesh.refinement": 0.6}))
    assert solid.verdict == "growth"
    assert not warns(solid, "ribs")


def test_the_next_step_is_the_solid_ring():
    plane = solve(**CRACK)
    assert (plane.assessment, plane.governing) == ("doubtful", "ribs")
    assert "model.dimensions = 3" in plane.headline


@pytest.mark.parametrize(("rib", "assessment"), [(None, "pass"), (52.1, "doubtful")])
def test_a_ring_given_by_its_diameters_has_ribs_only_if_it_says_so(rib, assessment):
    values = {key.replace("__", "."): value for key, value in CRACK.items()}
    values |= {"model.dimensions": 2, "bearing.width": 16, "bearing.outer_rib_diameter": rib}
    assert ringfem.analyze(plain_section(values)).assessment == assessment


def test_a_solid_nu_without_its_ribs_is_told_to_give_them():
    result = solve(**CRACK, model__dimensions=3, mesh__refinement=0.6)
    assert "give bearing.outer_rib_diameter" in result.headline


def test_ribs_that_cannot_matter_go_unmentioned():
    result = solve(**CRACK | {"housing__gap": 0.005})
    assert (result.assessment, result.warnings) == ("pass", ())
