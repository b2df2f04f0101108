"""Step 3: the base shear of each mechanism, and the torsion ratio."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from sismica.building.geometry import Point
from sismica.building.settings import Variant
from sismica.language import msg
from sismica.members.backbone import equation
from sismica.methods.soft_storey.columns import beam_moments, column_types
from sismica.methods.soft_storey.rules import TORSION, UPPER_MECHANISMS, Rules
from sismica.methods.soft_storey.strengths import Strengths, column_strengths
from sismica.modelling.behaviour import resisting_walls
from sismica.modelling.capacity import walls_along
from sismica.modelling.elastic import ElasticModel
from sismica.modelling.sway import from_the_top, triangular_forces
from sismica.trace import INTERNAL, Calculation, Step, Term, greatest
from sismica.units import FORCE, LENGTH, MOMENT, RATIO

NO_TORSION, EXTREME_TORSION = 0.25, 1.5


@dataclass(frozen=True, slots=True, eq=False)
class Mechanism:
    """1: the ground storey sways; 2: all beams yield; 3 and 4: the same, from an upper storey."""

    number: int
    storey: str
    storey_shear: float
    base_shear: float
    index: int = field(metadata=INTERNAL)
    walls: float = field(metadata=INTERNAL)  # their part of the storey's shear
    strength: Step = field(metadata=INTERNAL)  # of the storey
    at_base: Step = field(metadata=INTERNAL)
    columns: Sequence[Strengths] = field(metadata=INTERNAL)


class Sidesway:
    """The frame pushed in one sense of one direction, under one variant of the method."""

    def __init__(
        self, model: ElasticModel, rules: Rules, variant: Variant, axis: int, sense: int
    ) -> None:
        self.model, self.rules, self.variant, self.axis, self.sense = (
            model,
            rules,
            variant,
            axis,
            sense,
        )
        self._floor_beams: dict[int, float] = {}

    def strengths(self, index: int) -> list[Strengths]:
        return [
            column_strengths(
                kind, self.model.building.sections, self.rules, self.variant, ground=not index
            )
            for kind in column_types(self.model, self.rules, index, self.axis, self.sense)
        ]

    def mechanisms(self, index: int) -> list[Mechanism]:
        """Those that start at a storey. FEMA-RCDF knows only the sway of its columns."""
        building, columns = self.model.building, self.strengths(index)
        walls = sum(
            force for _, _, force in walls_along(self.model, index, self.axis, nominal=True)
        )
        if supplied := building.supplied.directions[self.axis].wall_capacities:
            walls = supplied[index]
        if not resisting_walls(building.storeys[index], self.axis):
            walls = 0.0
        first, source = (3, UPPER_MECHANISMS) if index else (1, None)

        def mechanism(number: int, shear: Term, equation_number: str) -> Mechanism:
            if walls:
                shear += Step(r"\Sigma V_m", walls, FORCE, msg("Strength of the storey's walls"))
            label = msg("Strength in mechanism {number}", number=number)
            strength = at_base = Step(
                f"V_{number}", shear, FORCE, label, source or equation(equation_number)
            )
            if index:
                share = from_the_top(triangular_forces(self.model))[index]
                ratio = Step("r_x", share, RATIO, msg("The storey's share of the base shear"))
                at_base = Step(
                    "V_0", strength / ratio, FORCE, msg("Base shear that forms it"), source
                )
            name = building.storeys[index].name
            return Mechanism(
                number,
                name,
                strength.value,
                at_base.value,
                index,
                walls,
                strength,
                at_base,
                columns,
            )

        sway = sum(each.count * each.lateral.value for each in columns)
        found = [
            mechanism(first, Step(r"\Sigma V_c", sway, FORCE, msg("Sum over the columns")), "4.5")
        ]
        # Bearing walls from here up would have to turn with the beams, which no formula covers.
        above_walls = (w for s in building.storeys[index:] for w in resisting_walls(s, self.axis))
        if self.variant == "fema" and all(wall.section.role == "infill" for wall in above_walls):
            feet = sum(each.count * each.base_moment.value for each in columns)
            beams = sum(self._beams_of(floor) for floor in range(index, len(building.storeys)))
            rise = sum(storey.height for storey in building.storeys[index:])
            moments = Step(
                r"\Sigma M_{base}", feet, MOMENT, msg("Sum over the columns' feet")
            ) + Step(r"\Sigma \Sigma M_b", beams, MOMENT, msg("Sum over every beam end above"))
            above = Step("h_a", rise, LENGTH, msg("Height above the mechanism's foot"))
            found.append(mechanism(first + 1, moments / (0.7 * above), "4.6"))
        return found

    def _beams_of(self, index: int) -> float:
        if index not in self._floor_beams:
            total, supplied = 0.0, self.model.building.supplied.columns
            for point in self.model.frame.framings[index].columns:
                given = supplied.get((index, point, self.axis))
                if given is not None and given.transfer_moment is not None:
                    total += given.transfer_moment
                else:
                    total += sum(beam_moments(self.model, index, point, self.axis, self.sense))
            self._floor_beams[index] = total
        return self._floor_beams[index]


@dataclass(frozen=True, slots=True, eq=False)
class Torsion:
    ratio: float
    peak_factor: float  # at the weak edge
    working: Calculation
    axis: int = field(metadata=INTERNAL)
    centre: float = field(metadata=INTERNAL)  # of strength, across the direction
    weak_edges: tuple[float, ...] = field(metadata=INTERNAL)

    def factor(self, point: Point) -> float:
        offset = point[1 - self.axis] - self.centre
        share = max((offset / (edge - self.centre) for edge in self.weak_edges), default=0.0)
        return 1 + (self.peak_factor - 1) * min(max(share, 0.0), 1.0)


def storey_torsion(sway: Sidesway, mechanism: Mechanism) -> Torsion | None:
    """None if every frame of the storey passes through its centre of strength."""
    model, axis, index = sway.model, sway.axis, mechanism.index
    across = Sidesway(model, sway.rules, sway.variant, 1 - axis, 1).strengths(index)
    resistance, centre, places = 0.0, 0.0, np.zeros(0)
    for way, columns in ((1 - axis, across), (axis, mechanism.columns)):
        members = [(c.at, each.lateral.value) for each in columns for c in each.type.columns]
        members += [
            (w.span.at(0.5), force) for w, _, force in walls_along(model, index, way, nominal=True)
        ]
        places = np.array([point[1 - way] for point, _ in members])
        forces = np.array([force for _, force in members])
        centre = float(forces @ places / forces.sum())
        resistance += float(forces @ np.abs(places - centre))
    if resistance < 1e-6 * mechanism.storey_shear:
        return None

    floors = model.frame.weights[index:]
    mass = sum(f.weight * f.mass_centre[1 - axis] for f in floors) / sum(f.weight for f in floors)
    offset = Step(
        "e_0", abs(mass - centre), LENGTH, msg("From the centre of strength to that of mass")
    )
    plan = model.building.storeys[index].slab.plan_size[1 - axis]
    width = Step("B", plan, LENGTH, msg("Width of the plan"))
    eccentricity = Step("e", greatest(offset, 0.05 * width), LENGTH, msg("Eccentricity"), TORSION)
    arms = Step(
        r"\Sigma V r",
        resistance,
        MOMENT,
        msg(
            "Strengths of columns and walls, both ways, times their distances from the centre of "
            "strength"
        ),
    )
    ratio = Step(
        "TR",
        mechanism.strength.quoted() * eccentricity / arms,
        RATIO,
        msg("Torsion ratio"),
        TORSION,
    )
    slight = ratio < NO_TORSION
    label = msg("Amplification at the weak edge")
    peak = Step(
        "A_T", 1 if slight else greatest(1, 2.75 * ratio + 0.5), RATIO, label, TORSION, (slight,)
    )
    # Below the least eccentricity the mass may lie on either side.
    edges = (
        float(edge)
        for edge in (places.min(), places.max())
        if abs(edge - centre) > 1e-6
        and (offset.value < eccentricity.value or (edge - centre) * (mass - centre) > 0)
    )
    working = Calculation(msg("Torsion"), (peak,), "building")
    return Torsion(ratio.value, peak.value, working, axis, centre, tuple(edges))
