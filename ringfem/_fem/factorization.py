"""A sparse factorization that also gives the inverse on its last unknowns."""

from typing import Any

import numpy as np
from scipy.linalg import LinAlgError, cho_solve, cholesky
from scipy.linalg.lapack import dpotri
from scipy.sparse import coo_array, csr_array, diags_array, eye_array, vstack
from scipy.sparse.linalg import spilu, splu

from ringfem._arrays import Floats, Indices, Sparse
from ringfem._errors import SolveError

_NO_PIVOTING = {"diag_pivot_thresh": 0.0, "options": {"SymmetricMode": True}}
_LONG_ROW = 60


class Factorization:
    """Of a positive definite matrix [[A, B], [Bᵀ, D]] whose block D has `count` unknowns.

    Their Schur complement D − Bᵀ A⁻¹ B is dense, and LAPACK factors it far faster than SuperLU
    would along with the rest. SuperLU gets [[A, B], [0, I]], which serves for that complement and
    for every solve.
    """

    def __init__(self, matrix: Sparse, count: int) -> None:
        self._inner = n = matrix.shape[0] - count
        matrix = csr_array(matrix)
        self._coupling = matrix[n:, :n]
        try:
            self._sparse = _in_order(vstack([matrix[:n], eye_array(count, n + count, k=n)]))
            self._dense = None
            if count:
                self._dense = cholesky(matrix[n:, n:] - _eliminated(self._sparse, n))
        except (RuntimeError, LinAlgError) as error:
            raise SolveError(f"The stiffness matrix cannot be factored: {error}.") from error

    def last_block_of_inverse(self) -> Floats:
        if self._dense is None:
            return np.zeros((0, 0))
        inverse = dpotri(self._dense)[0]
        return inverse + np.triu(inverse, 1).T

    def solve(self, rhs: Floats) -> Floats:
        """One vector, or one in each column."""
        if self._dense is None:
            return self._sparse.solve(rhs)
        n, trial = self._inner, rhs.copy()
        trial[n:] = 0.0
        left = rhs[n:] - self._coupling @ self._sparse.solve(trial)[:n]
        trial[n:] = cho_solve((self._dense, False), left, check_finite=False)
        return self._sparse.solve(trial)


def _in_order(matrix: Sparse) -> Any:
    return splu(matrix.tocsc(), permc_spec="NATURAL", **_NO_PIVOTING)


def _eliminated(factor: Any, n: int) -> Floats:
    """Bᵀ A⁻¹ B. The upper factor of [[A, B], [0, I]] holds L⁻¹B, which SuperLU finds sparsely;
    solving for B's hundreds of columns takes ten times as long."""
    upper = factor.U
    pivots = upper.diagonal()[:n]
    if pivots.min() <= 0 or any((np.diff(p) != 1).any() for p in (factor.perm_r, factor.perm_c)):
        raise LinAlgError("it is not positive definite")
    rows = csr_array(diags_array(pivots**-0.5) @ upper[:n, n:])
    is_long = np.diff(rows.indptr) > _LONG_ROW
    short, long = rows[~is_long], rows[is_long].toarray()
    return long.T @ long + short.T @ short


def fill_reducing_order(triangles: Indices) -> Indices:
    """The unknowns in SuperLU's minimum-degree order of the nodes.

    SciPy gives that order only with a factorization, so ask for one that drops every entry.
    """
    pairs = np.repeat(triangles, 6, axis=1).ravel(), np.tile(triangles, 6).ravel()
    graph = coo_array((np.where(pairs[0] == pairs[1], 6.0, -1.0), pairs)).tocsc()
    sketch = spilu(graph, drop_tol=1e9, fill_factor=1, permc_spec="MMD_AT_PLUS_A", **_NO_PIVOTING)
    return np.add.outer(2 * np.argsort(sketch.perm_c), [0, 1]).ravel()
