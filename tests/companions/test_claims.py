"""No method promises an unlimited life, or gives a life to a stress that breaks the steel."""

import numpy as np
import pytest

import ringfem
from ringfem._report.companions import inclusion_figure, torsion_figure


def legends(figure):
    return " ".join(t.get_text() for axes in figure.axes for t in axes.get_legend().get_texts())


def test_murakamis_limit_of_an_internal_inclusion_holds_for_1e7_cycles(cli):
    line = "inclusion --hardness 700 --location internal --sqrt-area-um 25 --amplitude 740"
    summary = cli(*line.split()).out
    assert "unlimited" not in summary
    assert summary.splitlines()[-2].endswith("no failure before 1e7 cycles")
    assert "internal inclusions fail later" in summary.splitlines()[-1]
    result = ringfem.inclusion(hardness=700, location="internal", sqrt_area_um=25, amplitude=740)
    assert result.fatigue_limit == pytest.approx(1.56 * 820 / 25 ** (1 / 6))
    assert (result.below_limit, result.runout_cycles) == (True, 1e7)
    assert "fail later" in cli(*line.split(), "--json").json["warnings"][0]
    assert "no failure before 1e7 cycles" in legends(inclusion_figure(result))


def test_an_amplitude_above_the_tensile_strength_gets_no_life(cli):
    line = "inclusion --steel 40CrMo8 --sqrt-area-um 20 --location internal --amplitude 1500"
    summary, stored = cli(*line.split()).out, cli(*line.split(), "--json").json
    assert "cycles" not in summary
    assert "950–1050 MPa" in summary.splitlines()[-1]
    assert (stored["cycles"], stored["allowable_sqrt_area_um"]) == (0, 0)
    assert stored["above_strength"] is True
    assert "950–1050 MPa" in stored["warnings"][0]
    result = ringfem.inclusion(steel="40CrMo8", sqrt_area_um=20, amplitude=1500)
    assert "no fatigue life" in legends(inclusion_figure(result))


def test_the_least_tensile_strength_decides_however_small_the_inclusion():
    result = ringfem.inclusion(steel="40CrMo8", sqrt_area_um=0.1, amplitude=[949, 950])
    assert result.above_strength.tolist() == [False, True]
    assert result.below_limit.tolist() == [True, False]
    assert "lasted at more than 575 MPa" in result.warnings[1]


def test_the_mean_stress_counts_toward_the_strength():
    # At R = 0.8 the peak is ten amplitudes, and 300 HV is about 960 MPa.
    result = ringfem.inclusion(hardness=300, stress_ratio=0.8, sqrt_area_um=20, amplitude=[90, 150])
    assert result.below_limit.tolist() == [True, False]
    assert result.above_strength.tolist() == [False, True]


@pytest.mark.parametrize(
    ("line", "last"),
    [
        ("inclusion --steel 40CrMo8 --sqrt-area-um 30 --amplitude 450", "before 1e9 cycles"),
        ("inclusion --hardness 200 --sqrt-area-um 50 --amplitude 200", "before 1e7 cycles"),
        ("inclusion --hardness 700 --sqrt-area-um 20 --amplitude 700", "fail later"),
        ("inclusion --alpha 25 --beta -.2 --gamma 1 --sqrt-area-um 20 --amplitude 9", "the tests"),
        ("torsion --amplitude 141", "measured fatigue limit is only 140"),
        ("torsion --amplitude 120 --mean-shear 55", "no limit was measured under a mean stress"),
        ("torsion --amplitude 300", "above the yield stress"),
        ("torsion --amplitude 50 --mean-tension 600", "above the strength of this steel"),
        ("brittle --stress 300 --toughness 30 --aspect-ratio 1", "Yielding is not checked"),
        ("brittle --stress 3000 --toughness 30 --aspect-ratio 1", "above the yield strength"),
        (
            "brittle --stress 600 --residual-stress -700 --yield-strength 400 --toughness 30 "
            "--aspect-ratio 1",
            "above the yield strength",
        ),
        ("shaft --tensile-strength 800 --power 1e4 --speed 100 --diameter 300", "below the least"),
        ("shaft --tensile-strength 900 --diameter 500 --appendix-i", "needs torsion tests"),
    ],
)
def test_the_last_line_carries_the_doubt(cli, line, last):
    summary = cli(*line.split()).out
    assert "unlimited" not in summary
    assert last in summary.splitlines()[-1]


def test_torsion_at_the_published_strengths():
    shear = ringfem.torsion(amplitude=100, mean_shear=[562, -563])
    tension = ringfem.torsion(amplitude=1, mean_tension=[590, 591])
    for result in (shear, tension):
        assert result.above_strength.tolist() == [False, True]
        assert (result.cycles[0] > 0, result.cycles[1], result.below_limit[1]) == (True, 0, False)
    assert "no fatigue life" in legends(torsion_figure(ringfem.torsion(amplitude=700)))


def test_a_shaft_test_above_the_tensile_strength_does_not_pass():
    tests = {"cycles": [1e5, 1e7], "amplitude": [300, 2000]}
    with pytest.raises(ringfem.InputError, match=r"row 2: .* tensile strength of 900"):
        ringfem.shaft(tensile_strength=900, diameter=500, tests=tests)


def test_shaft_tests_under_other_titles(cli, tmp_path):
    (path := tmp_path / "t.csv").write_text("Nf (kilocycles),tau (GPa)\n10000,0.25\n")
    shaft = ["shaft", "--tensile-strength=800", "--diameter=500", "--column=tau=amplitude"]
    (test,) = cli(*shaft, "--tests", path, "--json").json["tests"]
    assert (test["cycles"], test["amplitude"]) == pytest.approx((1e7, 250))
    assert "--column needs --tests" in cli(*shaft).err


def test_one_column_option_serves_the_three_tables_of_brittle(cli, tmp_path):
    tables = {
        "hardness": "z (um),value\n0,240\n10000,165\n",
        "toughness": "HV,value (kgf/mm^1.5)\n165,100\n240,100\n",
        "residual": "z (mm),s (kgf/mm^2)\n0,10\n10,10\n",
    }
    line = ["brittle", "--stress=20 kgf/mm^2", "--aspect-ratio=0.2"]
    for name, text in tables.items():
        (tmp_path / name).write_text(text)
        line.append(f"--{name}-table={tmp_path / name}")
    titles = ["z=depth", "hardness:value=hardness", "toughness:value=toughness", "s=stress"]
    line += [f"--column={title}" for title in titles]
    # The check value of 30 kgf/mm² against 100 kgf/mm^1.5.
    assert cli(*line, "--json").json["critical_depth"] == pytest.approx(3.154, abs=5e-4)
    refusal = cli(*line, "--column=x=depth").err
    assert '--column "x=depth" fits no table' in refusal
    assert '"z (um)", "value"' in refusal


def test_a_hardness_that_zigzags_through_a_long_table_is_refused():
    hardness = {"depth": np.linspace(0, 9, 1000), "hardness": np.resize([200, 300], 1000)}
    toughness = {"hardness": np.linspace(200, 300, 100), "toughness": np.full(100, 30)}
    with pytest.raises(ringfem.InputError, match="limit of 20,000 times"):
        ringfem.brittle(
            stress=300, aspect_ratio=1, hardness_table=hardness, toughness_table=toughness
        )
