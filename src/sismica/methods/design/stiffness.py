"""Effective over gross inertia, from a member's steel and forces (thesis, section 2.3)."""

import numpy as np

from sismica.arrays import Floats
from sismica.engine.bars import MOMENT_Y
from sismica.language import msg
from sismica.members.materials import PEAK_STRAIN
from sismica.members.profile import Profile
from sismica.members.sections import ConcreteSection
from sismica.methods.design.frame import Ratios
from sismica.methods.design.reinforcement import Reinforcer
from sismica.methods.design.results import FrameDesign
from sismica.trace import Assumption
from sismica.units import KGF_CM2, PSI

EFFECTIVE = Assumption(
    "recalled",
    msg(
        "In the effective stiffness, concrete cracks at 2 √f'c in kgf/cm², and a column in tension "
        "keeps 0.35 of its inertia. Eq. 2.3 of the thesis takes ρ as printed unless chosen; its "
        "source probably has ρ Es/Ec. The passes end when no ratio changes by 10 %."
    ),
    "design.modular_ratio",
)
_HIGH_STRENGTH = 400 * KGF_CM2


def elastic_column(steel: float, eccentricity: float, load: float) -> float:
    """Eq. 2.2. The eccentricity is over the depth, and the load over the squash load."""
    return (
        float(np.clip((0.8 + 25 * steel) * (1 - eccentricity - 0.5 * load), 0.35, 1))
        if load > 0
        else 0.35
    )


def yielding_column(steel: float, strain: float, slenderness: float) -> float:
    """Eq. 2.3, for a strain P/(Ag Ec) and a bar's diameter over the shear span."""
    load = max(strain / PEAK_STRAIN, 0)
    slip = np.clip(4 / 3 - 10 * load / 3, 0, 1)
    return float(
        np.clip(1.5 * (0.2 + 1.3 * load + steel) / (1 + 110 * slenderness * slip), 0.2, 0.6)
    )


def yielding_beam(
    steel: float, aspect: float, strength: float | None = None, flange: float = 0.0
) -> float:
    """Eqs. 2.4 to 2.6: for b/d, a high `strength` of concrete, and a flange over the depth."""
    ratio = (
        (0.1 + 25 * steel)
        * min(1, 1.2 - 0.2 * aspect)
        * (1.15 - 4e-5 * strength / PSI if strength else 1)
    )
    return min(ratio, 0.6) * min(1.4, 1 + 2 * flange)


def serving_beam_fit(steel: float, usage: float) -> float:
    """Eqs. 2.8 to 2.10, for f'c = 250 kgf/cm². The usage is the moment over that of yield."""
    fits = np.minimum([0.213 + 38.2 * steel, 0.1813 + 35.34 * steel, 0.1548 + 30.46 * steel], 1)
    return float(np.interp(usage, (0.65, 0.75, 0.85), fits))


def transformed(profile: Profile) -> tuple[float, float, float]:
    """Of a rectangle: uncracked and cracked inertias over the gross, and the cracking moment."""
    (width, depth), concrete = profile.section.size, profile.section.concrete
    places, modular, gross = (
        profile.layer_depth,
        profile.layer_modulus / concrete.modulus,
        width * depth**3 / 12,
    )
    added = (modular - 1) * profile.layer_area
    centre = (width * depth**2 / 2 + added @ places) / (width * depth + added.sum())
    whole = gross + width * depth * (depth / 2 - centre) ** 2 + added @ (places - centre) ** 2
    axis = depth / 4
    for _ in range(len(places) + 1):  # a layer may change sides
        areas = added + profile.layer_area * (places > axis)
        axis = (np.sqrt(areas.sum() ** 2 + 2 * width * areas @ places) - areas.sum()) / width
    cracked = width * axis**3 / 3 + areas @ (places - axis) ** 2
    return (
        float(whole / gross),
        float(cracked / gross),
        float(2 * np.sqrt(concrete.strength * KGF_CM2) * whole / (depth - centre)),
    )


def serving_beam(profile: Profile, first: float, second: float) -> float:
    """Eq. 2.7, under these end moments."""
    whole, cracked, cracking = transformed(profile)
    share = min(1, 2 * cracking**2 / max(first**2 + second**2, 1e-9))
    return min(share * whole + (1 - share) * cracked, 1.0)


def _beam(section: ConcreteSection, moments: Floats) -> tuple[float, float]:
    """At yield and in service, each the mean of hogging and sagging."""
    found, (width, depth) = [], (section.size[0], section.size[1] - section.cover)
    strength = section.concrete.strength if section.concrete.strength > _HIGH_STRENGTH else None
    for profile in (Profile.of(section, 1, sense) for sense in (1, -1)):
        found.append(
            (
                yielding_beam(
                    float(profile.layer_area[-1]) / (width * depth), width / depth, strength
                ),
                serving_beam(profile, *moments),
            )
        )
    first, second = np.mean(found, axis=0).tolist()
    return first, second


def from_steel(steel: Reinforcer, frame: FrameDesign, *, modular: bool) -> tuple[Ratios, Ratios]:
    """For collapse and for service. Each member has the mean of its like in the parallel frames."""
    layout, axis, model = steel.layout, frame.sized.axis, steel.reference
    service = next(
        (each.forces for each in frame.states if each.state == "service"), frame.strengths
    )
    beams, columns = np.zeros((2, *service.beams.shape[:2])), np.zeros((2, *service.axial.shape))
    gravity = model.gravity.dead.forces + model.gravity.instantaneous.forces
    for storey, own in enumerate(model.frame.storeys):
        for bay, moments in enumerate(service.beams[storey]):
            beams[:, storey, bay] = _beam(steel.members[storey, frame.direction].section, moments)
        for column, bar in own.columns:
            section, line = (
                steel.members[storey, layout.kind(column)].section,
                layout.place(column)[axis],
            )
            ratio, concrete = (
                sum(each.area for each in section.bars) / section.area,
                section.concrete,
            )
            squash = section.area * (
                0.85 * concrete.strength * (1 - ratio) + layout.steel.strength * ratio
            )
            for index, forces in enumerate((frame.strengths, service)):
                moment = float(
                    (np.abs(gravity[bar, :, MOMENT_Y + axis]) + forces.columns[storey, line]).max()
                )
                loads = [
                    model.gravity.sustained(bar) + sign * float(forces.axial[storey, line])
                    for sign in (1, -1)
                ]
                if not index and storey in (0, len(layout.heights) - 1):
                    counted = ratio * (layout.steel.modulus / concrete.modulus if modular else 1)
                    slenderness = 2 * section.bars[0].diameter / float(layout.heights[storey])
                    each = [
                        yielding_column(
                            counted, load / (section.area * concrete.modulus), slenderness
                        )
                        for load in loads
                    ]
                else:
                    each = [
                        elastic_column(
                            ratio, moment / (section.size[0] * max(load, 1.0)), load / squash
                        )
                        for load in loads
                    ]
                columns[index, storey, line] += np.mean(each) / layout.frames(axis)
    return Ratios(beams[0], columns[0]), Ratios(beams[1], columns[1])
