"""One plane frame on its centre lines, with no shear strain, and its response mode by mode."""

from collections.abc import Collection
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from sismica.arrays import Floats
from sismica.engine.assembly import Assembly
from sismica.engine.bars import AXIAL, MOMENT_Y, SHEAR_Y
from sismica.engine.linear import LinearAnalysis
from sismica.engine.modal import combination_for, combine, correlation, find_modes
from sismica.engine.model import FIXED, UX, Bar, Floor, Joint, Model, Rigidity
from sismica.errors import InputError
from sismica.language import msg
from sismica.methods.design.layout import Layout, Sizes
from sismica.modelling.sway import from_the_top
from sismica.units import G

DAMPING = 0.05


@dataclass(frozen=True, slots=True, eq=False)
class Ratios:
    """Of effective to gross inertia: one number, or (storeys, bays) and (storeys, lines)."""

    beams: ArrayLike
    columns: ArrayLike = 1.0


@dataclass(frozen=True, slots=True)
class Damage:
    """Soft end segments at the feet of the ground columns, and in the beams of some storeys."""

    storeys: Collection[int]
    stiffness: float
    length: float  # over the depth


@dataclass(frozen=True, slots=True, eq=False)
class Forces:
    """Signed, with a leading axis of modes; or else combined."""

    displacements: Floats
    drifts: Floats
    shears: Floats
    beams: Floats  # (storeys, bays, 2): end moments
    columns: Floats  # (storeys, lines, 2): at the foot and at the top
    axial: Floats  # (storeys, lines)
    column_shears: Floats  # likewise

    @property
    def parts(self) -> list[Floats]:
        return [getattr(self, each.name) for each in fields(self)]

    def __add__(self, other: "Forces") -> "Forces":
        return Forces(*map(np.add, self.parts, other.parts))

    def combined(self, periods: Floats) -> "Forces":
        correlations = correlation(periods, DAMPING, combination_for(periods))
        return Forces(*(combine(part, correlations) for part in self.parts))


@dataclass(frozen=True, slots=True, eq=False)
class Sized:
    """One of the equal frames along an axis, with its share of each floor's weight."""

    layout: Layout
    axis: int
    sizes: Sizes
    weights: Floats


class Plane:
    def __init__(
        self, sized: Sized, ratios: Ratios, damage: Damage | None = None, *, p_delta: bool = False
    ) -> None:
        layout, sizes, axis = sized.layout, sized.sizes, sized.axis
        self.sized, places, levels = sized, layout.lines[axis], (0.0, *layout.building.levels)
        count, lines, modulus = len(layout.heights), len(places), layout.concrete.modulus
        self._joints = [
            Joint((x, 0.0, z), restrained=() if z else FIXED) for z in levels for x in places
        ]
        self._bars: list[Bar] = []
        # The bar at each end of each member.
        self.beams, self.columns = (
            np.zeros((count, lines - 1, 2), dtype=int),
            np.zeros((count, lines, 2), dtype=int),
        )
        beam_ratios, column_ratios = (
            np.broadcast_to(ratios.beams, self.beams.shape[:2]),
            np.broadcast_to(ratios.columns, self.columns.shape[:2]),
        )
        floors = []
        for storey, side in enumerate(sizes.columns):
            first, (width, depth) = (
                (storey + 1) * lines,
                (sizes.widths[axis][storey], sizes.depths[axis][storey]),
            )
            for line in range(lines):
                rigidity = Rigidity(
                    modulus * side**2,
                    bending_y=float(column_ratios[storey, line]) * modulus * side**4 / 12,
                )
                soft = damage.length * side if damage and not storey else 0.0
                self.columns[storey, line] = self._member(
                    first - lines + line, first + line, rigidity, (soft, 0.0), damage
                )
            before = len(self._joints)
            for bay in range(lines - 1):
                rigidity = Rigidity(
                    modulus * width * depth,
                    bending_y=float(beam_ratios[storey, bay]) * modulus * width * depth**3 / 12,
                )
                soft = damage.length * depth if damage and storey in damage.storeys else 0.0
                self.beams[storey, bay] = self._member(
                    first + bay, first + bay + 1, rigidity, (soft, soft), damage
                )
            own = (*range(first, first + lines), *range(before, len(self._joints)))
            name = msg("storey {name}", name=layout.building.storeys[storey].name)
            floors.append(Floor(own, (places[0], 0.0), float(sized.weights[storey]) / G, 1.0, name))
        self.model = Model(tuple(self._joints), tuple(self._bars), tuple(floors), plane=True)
        compression = np.zeros(len(self._bars))
        compression[self.columns[..., 0]] = p_delta * from_the_top(sized.weights)[:, None] / lines
        self._analysis = LinearAnalysis(
            Assembly.of(self.model), compression=compression if p_delta else None
        )
        self.modes = find_modes(self._analysis)

    def _member(
        self,
        start: int,
        end: int,
        rigidity: Rigidity,
        soft: tuple[float, float],
        damage: Damage | None,
    ) -> tuple[int, int]:
        a, b = self._joints[start].position, self._joints[end].position
        upright, length, chain = a[0] == b[0], b[0] - a[0] + b[2] - a[2], [start]
        if sum(soft) >= length:
            raise InputError(
                msg("The hinges are as long as their member. Shorten design.hinge_length.")
            )
        for along in (
            each for each, cut in zip((soft[0], length - soft[1]), soft, strict=True) if cut
        ):
            chain.append(len(self._joints))
            self._joints.append(
                Joint((a[0], 0.0, a[2] + along) if upright else (a[0] + along, 0.0, a[2]))
            )
        weak = Rigidity(
            rigidity.axial, bending_y=rigidity.bending_y * (damage.stiffness if damage else 1)
        )
        first, pieces = (
            len(self._bars),
            [*[weak] * bool(soft[0]), rigidity, *[weak] * bool(soft[1])],
        )
        self._bars += (
            Bar(i, j, piece, (1.0, 0.0, 0.0) if upright else (0.0, 0.0, 1.0))
            for (i, j), piece in zip(pairwise([*chain, end]), pieces, strict=True)
        )
        return first, len(self._bars) - 1

    @property
    def periods(self) -> Floats:
        return self.modes.periods

    @property
    def participations(self) -> Floats:
        """For shapes scaled to 1 at the roof."""
        return np.asarray(self.modes.participation[:, UX] * self.modes.shapes[:, -1, UX])

    @property
    def effective_weights(self) -> Floats:
        return np.asarray(self.modes.mass_ratios[:, UX] * self.sized.weights.sum())

    def count(self, least: int) -> int:
        """Of modes, with 90 % of the mass."""
        enough = int(np.searchsorted(np.cumsum(self.modes.mass_ratios[:, UX]), 0.9)) + 1
        return min(max(least, enough), len(self.periods))

    @cached_property
    def first_drifts(self) -> Floats:
        """Of each storey, for a unit displacement of the first mode's oscillator."""
        shape = self.modes.participation[0, UX] * self.modes.shapes[0, :, UX]
        return np.asarray(np.diff(shape, prepend=0) / self.sized.layout.heights)

    def respond(self, accelerations: Floats) -> Forces:
        """Of as many modes as there are spectral accelerations."""
        every = np.zeros(len(self.periods))
        every[: len(accelerations)] = accelerations
        loads = self.modes.floor_loads(UX, every)[: len(accelerations)]
        response = self._analysis.under_floor_loads(loads)
        moves, moments = response.floors[..., UX], response.bars[..., MOMENT_Y]
        return Forces(
            moves,
            np.diff(moves, prepend=0) / self.sized.layout.heights,
            from_the_top(loads[..., UX]),
            moments[:, self.beams, (0, 1)],
            moments[:, self.columns, (0, 1)],
            response.bars[:, self.columns[..., 0], 0, AXIAL],
            response.bars[:, self.columns[..., 0], 0, SHEAR_Y],
        )

    def peak(self, accelerations: Floats) -> Forces:
        return self.respond(accelerations).combined(self.periods[: len(accelerations)])
