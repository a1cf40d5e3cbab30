"""Salome's MED, which Gmsh reads and hands over as MSH.

Gmsh runs as a script any file that it does not take for a mesh, and also a file NAME.opt beside
it. So it gets only a file that starts as HDF5 does, as a copy in a folder of its own. It works in
a process of its own, because a damaged file can crash it. meshio would need a further library for
HDF5, and has no nine-node quadrilaterals.
"""

import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from ringfem._errors import InputError, SolveError
from ringfem._mesh.sketch import import_gmsh
from ringfem._sif.formats.msh import read_msh
from ringfem._sif.formats.source import Source

_HDF5 = b"\x89HDF\r\n\x1a\n"
_SECONDS = 120
_CONVERT = """
import sys
sys.path.insert(0, sys.argv[1])
import gmsh
gmsh.initialize(readConfigFiles=False)
if "Med" not in gmsh.option.getString("General.BuildOptions").split():
    sys.exit(3)
for name in ("Mesh.MedImportGroupsOfNodes", "Mesh.SaveAll", "Mesh.Binary"):
    gmsh.option.setNumber(name, 1)
gmsh.model.add("empty at first")
gmsh.merge("mesh.med")
filled = []
for name in gmsh.model.list():
    gmsh.model.setCurrent(name)
    filled += [name] * bool(gmsh.model.getEntities())
if len(filled) > 1:
    sys.exit(4)
gmsh.model.setCurrent(filled[0])
gmsh.write("mesh.msh")
"""


def read_med(path: Path, data: bytes) -> Source:
    if not data.startswith(_HDF5):
        raise InputError(f"{path} is not a MED file: it does not start as HDF5 files do.")
    command = [sys.executable, "-c", _CONVERT, str(Path(import_gmsh().__file__).parent)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "mesh.med").write_bytes(data)
        try:
            done = subprocess.run(command, cwd=folder, capture_output=True, timeout=_SECONDS)
        except subprocess.TimeoutExpired:
            raise InputError(f"Gmsh could not read {path} within {_SECONDS} s.") from None
        if done.returncode == 3:
            raise SolveError(f"This Gmsh was built without MED. Save {path} in another format.")
        if done.returncode == 4:
            raise InputError(f"{path} holds several meshes; export only the one to solve.")
        if done.returncode:
            raise InputError(f"{path} is damaged, cut short or not a MED mesh. Export it again.")
        source = read_msh(path, Path(folder, "mesh.msh").read_bytes())
    # Gmsh makes a point of each node in a group of nodes.
    groups = {
        name: replace(group, is_node_set=not len(group.edges))
        for name, group in source.groups.items()
    }
    return replace(source, groups=groups, advice="")
