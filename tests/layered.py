"""Sections given as layers of steel, as the cases list them."""

from support import CM, KGF

from sismica.members.materials import Concrete, Steel
from sismica.members.sections import ConcreteSection, Rebar
from sismica.members.shapes import Shape

STRESS = KGF / CM**2


def layered(b, h, fc, fy, depths, areas):
    """In kgf and cm; depths are from the top."""
    steel = Steel(fy * STRESS, 2e6 * STRESS)
    bars = tuple(
        Rebar((0, (h / 2 - d) * CM), a * CM**2, 0.02, steel)
        for d, a in zip(depths, areas, strict=True)
    )
    return ConcreteSection("case", Shape((b * CM, h * CM)), Concrete(fc * STRESS, 2e10), bars=bars)
