"""One wall's strengths and stiffness, with their working.

Results keep only the numbers, since thousands of traces would cost more than the calculation;
the report asks for the working again, for the few walls that it shows.
"""

from dataclasses import dataclass

from sismica.building.model import Building
from sismica.codes import masonry
from sismica.language import msg
from sismica.members.materials import Masonry
from sismica.methods.masonry.panels import Panel
from sismica.modelling.capacity import WallStrengths
from sismica.trace import Step
from sismica.units import FORCE


@dataclass(frozen=True, slots=True, eq=False)
class WallSteps:
    size: masonry.Dimensions
    load: Step
    strength: masonry.ShearStrength
    axial_strength: Step | None  # only confined masonry has one
    stiffness: Step
    area_factor: Step


def wall_steps(building: Building, panel: Panel, load: float) -> WallSteps:
    strengths = WallStrengths(building, panel.storey_index)
    section, material, options = panel.section, panel.section.material, building.modelling
    size = masonry.Dimensions.of(section.thickness, panel.length, panel.height)
    axial = Step("P", load, FORCE, msg("Axial load, without factors"))
    capacity, bending, shear = None, options.wall_stiffness, 1.0
    if isinstance(material, Masonry):
        bending = shear = options.masonry_stiffness
        if panel.is_bearing:
            reduction = masonry.eccentricity_factor(
                size,
                exterior=panel.position == "exterior",
                bearing=section.slab_bearing,
                free_top=panel.free_top,
            )
            capacity = masonry.axial_strength(size, material, reduction, panel.tie_column_steel)
    return WallSteps(
        size,
        axial,
        strengths.of(panel.parts[0], size, axial),
        capacity,
        masonry.cantilever_stiffness(
            size, bending * material.modulus, shear * section.shear_modulus
        ),
        masonry.effective_area_factor(size, building.masonry.fae),
    )
