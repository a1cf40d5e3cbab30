"""A model that will not fit is refused before it is built."""

import subprocess
import sys

import pytest
from cases import NU206, solve

import ringfem
from ringfem._bearing import plane_ring


def test_the_estimate_refuses_before_any_fine_mesh_is_made(monkeypatch):
    monkeypatch.setattr("ringfem._memory.available_memory", lambda: 3e9)
    monkeypatch.setattr(plane_ring, "PlaneRing", lambda *_: pytest.fail("The ring was built."))
    with pytest.raises(
        ringfem.InputError, match=r"GB are free\. Lower mesh.refinement, which is 8"
    ):
        solve(mesh__refinement=8)


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
@pytest.mark.parametrize(("refinement", "code"), [(8, 2), (1.5, 0)])
def test_under_a_cap_of_4_gb(refinement, code):
    command = [sys.executable, "-m", "ringfem", "run", NU206, f"--set=mesh.refinement={refinement}"]
    capped = ["sh", "-c", 'ulimit -v 4000000 && exec "$@"', "sh", *command]
    done = subprocess.run(capped, capture_output=True, encoding="utf-8")
    assert (done.returncode, "Traceback" in done.stderr) == (code, False)
    assert ("GB of memory" in done.stderr) == bool(code)
