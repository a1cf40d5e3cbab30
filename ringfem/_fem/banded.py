"""Cholesky's factor of a band matrix, applied to hundreds of loads at once."""

import numpy as np
from numpy.lib.stride_tricks import as_strided
from scipy.linalg import LinAlgError, cho_solve_banded, cholesky_banded
from scipy.linalg.blas import dtrmm, dtrsm
from scipy.sparse import coo_array, tril

from ringfem._arrays import Floats, Sparse
from ringfem._errors import SolveError


def to_band(matrix: Sparse, width: int) -> Floats:
    """LAPACK's storage of the lower half, for entries up to `width` from the diagonal."""
    lower = coo_array(tril(matrix))
    band = np.zeros((width + 1, matrix.shape[0]), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    return band


class BandFactor:
    """K = L Lᵀ. The band that it is given is overwritten."""

    def __init__(self, band: Floats) -> None:
        try:
            self._band = cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
        except LinAlgError as error:
            raise SolveError(f"The stiffness matrix cannot be factored: {error}.") from error

    def solve(self, loads: Floats) -> Floats:
        return cho_solve_banded((self._band, True), loads, check_finite=False)

    def work(self, loads: Floats) -> Floats:
        """Fᵀ K⁻¹ F, which needs only L⁻¹F. LAPACK would find that one load at a time; block by
        block it is ten times as fast. Loads whose first entry comes early should stand first."""
        width, count = len(self._band) - 1, self._band.shape[1]
        step = self._band.itemsize
        # Within the band this view is L. What it shows outside, the triangular routines skip.
        factor = as_strided(self._band, (count, count), (step, width * step), writeable=False)
        begun = np.minimum.accumulate((loads != 0).argmax(axis=0)[::-1])[::-1]
        work, solved = np.zeros((loads.shape[1],) * 2), np.zeros((0, 0))
        for start in range(0, count, width):
            rows = slice(start, start + width)
            active = int(np.searchsorted(begun, rows.stop))
            block = loads[rows, :active].copy()
            if solved.size:
                below = np.zeros((width, width), order="F")
                below[: len(block)] = factor[rows, start - width : start]
                carried = dtrmm(1.0, below, solved.T, side=1, trans_a=1, overwrite_b=1).T
                block[:, : solved.shape[1]] -= carried[: len(block)]
            solved = dtrsm(1.0, factor[rows, rows], block.T, 1, 1, 1, overwrite_b=1).T
            work[:active, :active] += solved.T @ solved
        return work
