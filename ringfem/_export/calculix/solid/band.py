"""The band along the front, as bricks with quarter points.

Wedges would do elsewhere, but their diagonals make the opening wave along the front by several
per cent.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ringfem._arrays import Floats, Indices, Mask
from ringfem._mesh.cracked_section import SectionMesh
from ringfem._mesh.mesh import Mesh
from ringfem._mesh.swept import Swept

LAYERS = np.array([0, 0.04, 0.15, 0.45, 1])
"""Where the band's layers meet, over its half-width."""
_FRONT = 2 * (len(LAYERS) - 1)


@dataclass(frozen=True, eq=False)
class BrickBand:
    """All numbers are those of the section's nodes."""

    lines: Indices
    """Across the band from the ligament into the crack, indexed [node of the front, row]."""
    quads: Indices
    """Each cell's four corners, counterclockwise, then the middles of its edges."""
    centers: Indices
    """Each cell's ninth node, which the bricks leave out."""

    @classmethod
    def of(cls, meshes: SectionMesh) -> "BrickBand":
        """From a section that was meshed with `LAYERS`."""
        points, coarse = meshes.fine.points, meshes.coarse
        own, edges = np.unique(coarse.groups["front"], return_inverse=True)
        tips = coarse.points[own, None]
        # A node within the band takes its value from one node of the front: that of its line.
        line, node = meshes.transfer[:, own].T.nonzero()
        assert meshes.front is not None
        order = np.lexsort([meshes.front.level(points[node]), line])
        inner = node[order].reshape(len(own), -1)
        rims = tips + (points[inner[:, [0, -1]]] - tips) / LAYERS[-2:].mean()
        first, last = KDTree(points).query(rims)[1].T
        lines = np.column_stack([first, inner, last])

        rows: Indices = np.add.outer(np.arange(0, 2 * _FRONT, 2), [0, 0, 2, 2, 0, 1, 2, 1, 1])
        cells = lines[edges.reshape(-1, 3)][:, [0, 1, 1, 0, 2, 1, 2, 0, 2], rows].reshape(-1, 9)
        one, other = (points[cells[:, k]] - points[cells[:, 0]] for k in (1, 3))
        clockwise = one[:, 0] * other[:, 1] < one[:, 1] * other[:, 0]
        quads = np.where(clockwise[:, None], _reversed(cells), cells[:, :8])
        return cls(lines, quads, cells[:, 8])

    @property
    def behind(self) -> Indices:
        """The front's nodes, and those in the crack where the layers end."""
        return self.lines[:, _FRONT::2]

    def covers(self, section: Mesh) -> Mask:
        """Whether each triangle lies in the band."""
        return np.any(np.isin(section.triangles, self.centers), axis=1)

    def bricks(self, swept: Swept, side: float) -> Indices:
        """In CalculiX's order for C3D20."""
        quads = self.quads if side > 0 else _reversed(self.quads)
        low, middle, high = (swept.grid[rows][:, quads] for rows in np.s_[:-2:2, 1::2, 2::2])
        parts = low[..., :4], high[..., :4], low[..., 4:], high[..., 4:], middle[..., :4]
        return np.concatenate(parts, axis=-1).reshape(-1, 20)

    def quarter_points(self, swept: Swept) -> Floats:
        """The points, with the middle of each edge that leaves the front moved halfway to it."""
        points, grid, tips = swept.points.copy(), swept.grid, self.lines[:, _FRONT]
        corners = tips[grid[1, tips] >= 0]
        across = self.lines[:, [_FRONT - 1, _FRONT + 1]]
        for middles, ends in (
            (grid[[0, -1]][:, across], grid[0, tips, None]),
            (grid[[1, -2]][:, corners], grid[0, corners]),
        ):
            points[middles] = (swept.points[middles] + swept.points[ends]) / 2
        return points


def _reversed(quads: Indices) -> Indices:
    return quads[:, [0, 3, 2, 1, 7, 6, 5, 4]]
