"""A roller's or a ball's Hertz pressure, as nodal forces on the raceway."""

import numpy as np

from ringfem._arrays import Floats
from ringfem._bearing.hertz import HertzContact, PointContact
from ringfem._bearing.solid_ring import SolidGeometry
from ringfem._export.calculix.solid.bodies import CrackedBody
from ringfem._export.calculix.solid.surface import inward_motion
from ringfem._fem.edges import edge_rule
from ringfem._mesh.ring import outward

_ACROSS, _AROUND = 12, 48
"""Points of integration on each edge of the raceway, and over the contact's width."""


def hertz_forces(
    body: CrackedBody, solid: SolidGeometry, contact: HertzContact, angle: float, load: float
) -> Floats:
    """Indexed [node, axis]. `load` is in N per mm for a roller, and in N for a ball."""
    edges = body.section.groups["raceway"]
    rule = edge_rule(body.section, edges, _ACROSS)
    (z, depth), half_width = rule.points.T, float(contact.half_width(load))
    height, groove = np.ones_like(z), solid.section.groove_radius
    if isinstance(contact, PointContact):
        across = groove * np.arcsin(z / groove) / (contact.aspect * half_width)
        # A contact too small to hold a point of integration acts on the nearest.
        height = np.sqrt(np.maximum(1 - across**2, 1e-12 * (np.abs(z) == np.abs(z).min())))
    # Each slice is a semi-ellipse, whose width and height both go with `height`.
    phase = np.pi * (np.arange(_AROUND) + 0.5) / _AROUND
    radius = solid.middle.raceway_radius + body.side * depth
    angles = angle + np.outer(half_width * height / radius, np.cos(phase))
    weights = np.outer(rule.weights * height**2, np.sin(phase) ** 2)
    xi = np.tile(np.polynomial.legendre.leggauss(_ACROSS)[0].repeat(_AROUND), len(edges))
    motion = inward_motion(body, edges.repeat(_ACROSS * _AROUND, axis=0), xi, angles.ravel())
    forces = (weights.ravel() @ motion).reshape(-1, 3)
    total = load * (solid.section.contact_length or 1.0) / (1 + body.half)
    return forces * total / abs(forces[:, :2].sum(axis=0) @ outward(angle))
