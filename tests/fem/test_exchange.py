"""Solving for some springs in advance changes the work, and not the solution."""

import numpy as np
import pytest

from ringfem._fem.contact import Contact
from ringfem._fem.exchange import exchange

SPRINGS = 12
RIGID = np.arange(SPRINGS + 1) == SPRINGS


def problem(seed):
    """Springs with one rigid motion, and a base that holds that motion."""
    random = np.random.default_rng(seed)
    root = random.normal(size=(SPRINGS, SPRINGS))
    matrix = np.pad(root @ root.T + 0.1 * np.eye(SPRINGS), (0, 1))
    matrix[-1, :-1] = matrix[:-1, -1] = random.uniform(0.2, 1, SPRINGS)
    base = RIGID | (random.permutation(SPRINGS + 1) < 8)
    return matrix, np.append(random.normal(size=SPRINGS), 1.0), base


@pytest.mark.parametrize("seed", range(3))
def test_the_exchanged_equations_hold_for_any_forces_and_their_gaps(seed):
    matrix, rhs, base = problem(seed)
    forces = np.random.default_rng(seed).normal(size=len(rhs))
    gaps = matrix @ forces - rhs
    form = exchange(matrix, base)
    found = form.matrix @ np.where(base, -gaps, forces) - form.rhs(rhs)
    assert found == pytest.approx(np.where(base, forces, gaps), abs=1e-9)
    assert form.matrix == pytest.approx(form.matrix.T, abs=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_contact_on_the_exchanged_matrix_is_a_direct_solve_of_the_closed_springs(seed):
    matrix, rhs, base = problem(seed)
    form = exchange(matrix, base)
    state = Contact(form.matrix, RIGID, base).solve(form.rhs(rhs), ~RIGID, base)
    held, direct = state.closed | RIGID, np.zeros(len(rhs))
    direct[held] = np.linalg.solve(matrix[np.ix_(held, held)], rhs[held])
    gaps = matrix @ direct - rhs
    assert state.values == pytest.approx(direct, abs=1e-8)
    assert state.gaps == pytest.approx(gaps, abs=1e-8)
    # No spring pulls and none overlaps, so this is the one solution.
    assert min(direct[:SPRINGS].min(), gaps[:SPRINGS].min()) > -1e-9


def test_an_empty_base_leaves_the_problem_as_it_is():
    matrix, rhs, base = problem(0)
    form = exchange(matrix, np.zeros_like(base))
    assert (form.matrix == matrix).all()
    assert (form.rhs(rhs) == rhs).all()
