"""The steel of every member: flexure, then columns stronger than beams, then shear."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import inf
from typing import Literal

import numpy as np

from sismica.arrays import Floats
from sismica.building.model import Building
from sismica.building.storey import Column
from sismica.codes import concrete2004 as rules
from sismica.codes.edition import ORTHOGONAL_SHARE, SEISMIC_LOAD_FACTOR
from sismica.engine.bars import AXIAL, MOMENT_Y, SHEAR_Y
from sismica.language import Message, msg
from sismica.members.reinforcing import with_column_bars
from sismica.members.sections import ConcreteSection
from sismica.methods.design import detailing
from sismica.methods.design.frame import Forces
from sismica.methods.design.layout import Layout, Sizes
from sismica.methods.design.results import Quantities, Scheduled
from sismica.modelling.combinations import Combinations, LoadFactors
from sismica.modelling.elastic import ElasticModel
from sismica.trace import Calculation, Step
from sismica.units import CM, FORCE, LENGTH, MOMENT, G

Kind = Literal["interior", "perimeter", "x", "y"]
_BEAMS: tuple[Kind, Kind] = ("x", "y")
_PREFIXES = {"interior": "CI", "perimeter": "CP", "x": "VX", "y": "VY"}
_LOAD_CONTOUR = 1.5  # the exponent of Bresler, for the two moments
_FLEXURE = msg("its bars do not fit, or pass the greatest ratio")
_SHEAR = msg("no stirrups resist its shear")


@dataclass(frozen=True, slots=True)
class Misfit:
    storey: int
    kind: Kind
    cause: Message


def column_kind(layout: Layout, column: Column) -> Kind:
    return "interior" if layout.is_interior(column) else "perimeter"


def _eighths(diameter: float) -> int:
    return round(diameter / (0.3175 * CM))


class Reinforcer:
    """`reference` gives the gravity forces, and `seismic` those of a frame along each axis."""

    def __init__(
        self,
        layout: Layout,
        sizes: Sizes,
        reference: ElasticModel,
        seismic: Mapping[int, Forces],
        *,
        factored: bool,
        both: bool,
    ) -> None:
        """With `both`, the steel that it needs is found with the factors and without."""
        self.layout, self.sizes, self.reference, self.seismic, self.factored = (
            layout,
            sizes,
            reference,
            seismic,
            factored,
        )
        quakes = np.zeros((2, len(reference.frame.model.bars), 2, 6))
        for storey, own in enumerate(reference.frame.storeys):
            for beam, bar in own.beams:
                axis, bay, backwards = layout.bay(beam)
                if axis in seismic:
                    quakes[axis, bar, :, MOMENT_Y] = seismic[axis].beams[storey, bay][
                        :: -1 if backwards else 1
                    ]
            for column, bar in own.columns:
                for axis, forces in seismic.items():
                    line = layout.place(column)[axis]
                    quakes[axis, bar, :, MOMENT_Y + axis], quakes[axis, bar, :, AXIAL] = (
                        forces.columns[storey, line],
                        forces.axial[storey, line],
                    )
        gravity = 1.4 if layout.building.group == "B" else 1.5
        self._cases = {
            True: Combinations(
                reference, quakes[0], quakes[1], LoadFactors(gravity, across=ORTHOGONAL_SHARE)
            ),
            False: Combinations(reference, quakes[0], quakes[1], LoadFactors(1, 1, 0)),
        }
        if not both:
            del self._cases[not factored]
        self.misfits: list[Misfit] = []
        self.members: dict[tuple[int, Kind], Scheduled] = {}
        for storey in range(len(layout.heights)):
            for axis in (0, 1):
                self._beams(storey, axis)
        for storey in range(len(layout.heights)) if not self.misfits else ():
            own_columns = reference.frame.storeys[storey].columns
            for kind in dict.fromkeys(column_kind(layout, column) for column, _ in own_columns):
                self._columns(
                    storey,
                    kind,
                    [(c, bar) for c, bar in own_columns if column_kind(layout, c) == kind],
                )

    def _keep(
        self,
        storey: int,
        kind: Kind,
        section: ConcreteSection,
        rows: list[list[float]],
        needs: Mapping[bool, tuple[float, ...]],
        workings: tuple[Calculation, ...],
        middle: tuple[float, float],
        *,
        bundled: bool = False,
    ) -> None:
        name, ties = f"{_PREFIXES[kind]}{storey + 1}", section.ties
        assert ties is not None
        self.members[storey, kind] = Scheduled(
            name,
            kind,
            self.layout.building.storeys[storey].name,
            section.size,
            section.cover,
            tuple(f"{len(row)} #{_eighths(section.bars[0].diameter)}" for row in rows),
            bundled,
            f"#{_eighths(ties.diameter)} @ {ties.spacing / CM:g} cm",
            ties.legs[1],
            *middle,
            tuple(map(sum, rows)),
            needs.get(True, ()),
            needs.get(False, ()),
            replace(section, name=name),
            workings,
        )

    def _beams(self, storey: int, axis: int) -> None:
        layout, kind = self.layout, _BEAMS[axis]
        bars = [
            (layout.bay(beam)[1], bar)
            for beam, bar in self.reference.frame.storeys[storey].beams
            if layout.bay(beam)[0] == axis
        ]
        moments = {}
        for factored, cases in self._cases.items():
            sagging, hogging = np.max(
                [(0, 0), *(each[1:3] for _, bar in bars for each in cases.beam(bar))], axis=0
            ).tolist()
            moments[factored] = hogging, sagging, rules.FLEXURE if factored else 1.0
        bare = layout.plain(self.sizes.widths[axis][storey], self.sizes.depths[axis][storey])
        if (found := detailing.beam_bars(bare, layout.steel, *moments[self.factored])) is None:
            self.misfits.append(Misfit(storey, kind, _FLEXURE))
            return
        section, (still, swaying, _) = found.section, self._cases[self.factored].cases
        hogs, sags = (
            Step(
                f"M^{sign}_p",
                detailing.flexural_strength(section, sense, rules.PROBABLE),
                MOMENT,
                msg("Strength at 1.25 fy"),
            )
            for sign, sense in (("-", -1), ("+", 1))
        )
        clear = layout.bays(axis) - self.sizes.columns[storey]
        if clear.min() < 4 * (section.size[1] - section.cover):
            self.misfits.append(Misfit(storey, kind, msg("its clear span is under four depths")))
            return
        bay, bar = max(
            bars,
            key=lambda each: (
                np.abs(swaying.gravity[each[1], :, SHEAR_Y]).max()
                + (hogs + sags).value / clear[each[0]]
            ),
        )
        gravity = Step(
            "V_g",
            float(np.abs(swaying.gravity[bar, :, SHEAR_Y]).max()),
            FORCE,
            msg("Shear under gravity"),
        )
        shear = Step(
            "V_u",
            gravity + (hogs + sags) / Step("L_n", float(clear[bay]), LENGTH, msg("Clear span")),
            FORCE,
            msg("Design shear"),
            rules.DUCTILE_FRAMES,
        )
        most = max(
            shear.value, float(np.abs(still.gravity[[bar for _, bar in bars], :, SHEAR_Y]).max())
        )
        widest = min((section.size[1] - section.cover) / 4, 8 * section.bars[0].diameter, 30 * CM)
        tied = detailing.with_stirrups(
            section,
            layout.tie_steel,
            most,
            widest,
            (2, 4) if found.places >= 4 else (2,),
            with_concrete=gravity.value > shear.value / 2,
            square=False,
        )
        if tied is None:
            self.misfits.append(Misfit(storey, kind, _SHEAR))
            return
        needs = {
            key: tuple(
                each.value if each else inf
                for each in detailing.needed_steel(section, layout.steel, *moments[key])
            )
            for key in moments
        }
        rows = [
            [each.area for each in section.bars if side * each.position[1] > 0] for side in (1, -1)
        ]
        name = f"{_PREFIXES[kind]}{storey + 1}"
        workings = (
            Calculation(msg("Top steel of {name}", name=name), found.needed[:1]),
            Calculation(msg("Shear in {name}", name=name), (shear, tied[1])),
        )
        depth = section.size[1] - section.cover
        middle = 2 * depth, detailing.middle_spacing(tied[0], most, depth / 2)
        self._keep(storey, kind, tied[0], rows, needs, workings, middle, bundled=found.bundled)

    def _from_beams(self, storey: int, axis: int, line: int, share: float | None = None) -> Floats:
        """At each end of a column, its part of 1.5 times the joint's beams."""
        analysis, found = self.seismic[axis].columns[:, line], np.zeros(2)
        for end, floor in enumerate((storey - 1, storey)):
            if 0 <= floor < len(analysis) - 1:
                hogs, sags = (
                    detailing.flexural_strength(self.members[floor, _BEAMS[axis]].section, sense)
                    for sense in (-1, 1)
                )
                beams = (
                    hogs + sags if 0 < line < len(self.layout.lines[axis]) - 1 else max(hogs, sags)
                )
                part = share or analysis[storey, end] / (
                    analysis[floor, 1] + analysis[floor + 1, 0]
                )
                found[end] = rules.COLUMNS_OVER_BEAMS * beams * part
        return found

    def _column_rows(
        self,
        storey: int,
        columns: list[tuple[Column, int]],
        bare: ConcreteSection,
        *,
        factored: bool,
    ) -> Iterator[Floats]:
        """Nominal compression, and moments along X and Y."""
        bars, cases, side = [bar for _, bar in columns], self._cases[factored].cases, bare.size[0]
        balanced = (
            0.85
            * rules.NOMINAL
            * bare.concrete.strength
            * side
            * (side - bare.cover)
            * rules.balanced_depth(bare.concrete, self.layout.steel)
        )
        for case in cases:
            gravity, quake = case.gravity[bars], case.quake[bars]
            for sign in (1, -1):
                for end in (0, 1):
                    load = gravity[:, 0, AXIAL] + sign * quake[:, 0, AXIAL]
                    rows = np.column_stack(
                        [load, (np.abs(gravity) + quake)[:, end, MOMENT_Y : MOMENT_Y + 2]]
                    )
                    yield rows / (
                        np.where(load > rules.TENSION * balanced, rules.COMPRESSION, rules.TENSION)[
                            :, None
                        ]
                        if factored
                        else 1
                    )
        for axis in self.seismic:
            case, moments = cases[1 + axis], np.zeros((len(bars), 2))
            moments[:, axis] = [
                self._from_beams(storey, axis, self.layout.place(column)[axis]).max()
                for column, _ in columns
            ]
            yield from (
                np.column_stack(
                    [case.gravity[bars, 0, AXIAL] + times * case.quake[bars, 0, AXIAL], moments]
                )
                for times in (2, -2)
            )

    def _columns(self, storey: int, kind: Kind, columns: list[tuple[Column, int]]) -> None:
        layout, side, bars = self.layout, self.sizes.columns[storey], [bar for _, bar in columns]
        bare, cases = (
            replace(layout.plain(side, side), cover=detailing.COLUMN_COVER),
            self._cases[self.factored].cases,
        )
        loads = np.array(
            [
                case.gravity[bars, 0, AXIAL] + sign * case.quake[bars, 0, AXIAL]
                for case in cases
                for sign in (1, -1)
            ]
        )
        if loads.max() > 0.5 * bare.concrete.strength * side**2:
            self.misfits.append(Misfit(storey, kind, msg("its axial load passes half of f'c Ag")))
            return
        chosen = {
            key: with_column_bars(
                bare.with_strengths(rules.NOMINAL, 1),
                layout.steel,
                np.concatenate(list(self._column_rows(storey, columns, bare, factored=key))),
                rules.MOST_COLUMN_STEEL,
                _LOAD_CONTOUR,
            )
            for key in self._cases
        }
        if not chosen[self.factored][1]:
            self.misfits.append(Misfit(storey, kind, _FLEXURE))
            return
        section, shears = replace(bare, bars=chosen[self.factored][0].bars), [0.0]
        # Only the ground storey's foot and the top storey's head may yield.
        own = (
            max(
                detailing.flexural_strength(section, 1, rules.PROBABLE, float(load))
                for load in (loads.max(), max(loads.min(), 0))
            )
            if storey in (0, len(layout.heights) - 1)
            else 0.0
        )
        for axis in self.seismic:
            for column, _ in columns:
                ends = self._from_beams(storey, axis, layout.place(column)[axis], 0.5)
                most = float(np.where(ends > 0, ends, own).sum()) / (
                    layout.heights[storey] - self.sizes.depths[axis][storey]
                )
                if not storey:
                    analysed = self.seismic[axis].column_shears[0, layout.place(column)[axis]]
                    most = min(
                        most, SEISMIC_LOAD_FACTOR * analysed * rules.SHEAR / rules.ANALYSED_SHEAR
                    )
                shears.append(most)
        face, widest = (
            len(section.bars) // 4 + 1,
            min(side / 4, 6 * section.bars[0].diameter, 10 * CM),
        )
        squeezed = loads.min() >= bare.concrete.strength * side**2 / 20
        if (
            tied := detailing.with_stirrups(
                section,
                layout.tie_steel,
                max(shears),
                widest,
                tuple(range(face // 2 + 1, face + 1)),
                with_concrete=squeezed,
                square=True,
            )
        ) is None:
            self.misfits.append(Misfit(storey, kind, _SHEAR))
            return
        needs = {
            key: (sum(bar.area for bar in option.bars) if reached else inf,)
            for key, (option, reached) in chosen.items()
        }
        needs[False] = min(needs.values())  # the cheaper layout may be the heavier
        shear = Step("V_u", max(shears), FORCE, msg("Design shear"), rules.DUCTILE_FRAMES)
        working = Calculation(
            msg("Shear in {name}", name=f"{_PREFIXES[kind]}{storey + 1}"), (shear, tied[1])
        )
        height, buckling = float(layout.heights[storey]), 13 * section.bars[0].diameter
        confined = max(side, height / (6 if storey else 2), 60 * CM)
        middle = (
            confined,
            detailing.middle_spacing(tied[0], shear.value, min(side / 2, buckling, 2 * widest)),
        )
        self._keep(
            storey, kind, tied[0], [[bar.area for bar in section.bars]], needs, (working,), middle
        )

    def building(self) -> Building:
        return self.layout.built(
            lambda storey, column: self.members[storey, column_kind(self.layout, column)].section,
            lambda storey, axis: self.members[storey, _BEAMS[axis]].section,
        )

    def quantities(self) -> Quantities:
        layout, totals = self.layout, np.zeros(3)
        for (storey, kind), member in self.members.items():
            section, ties = member.section, member.section.ties
            assert ties is not None
            if kind in _BEAMS:
                bays, frames = layout.bays(_BEAMS.index(kind)), layout.frames(_BEAMS.index(kind))
                count, length = frames * len(bays), frames * bays.sum()
                clear = length - count * self.sizes.columns[storey]
            else:
                count = sum(
                    column_kind(layout, each) == kind
                    for each in layout.building.storeys[storey].columns
                )
                length = clear = count * layout.heights[storey]
            confined = min(2 * count * member.confined_length, clear)
            hoops = confined / ties.spacing + (clear - confined) / member.middle_spacing
            totals += (
                section.area * clear,
                sum(member.steel) * length,
                hoops * ties.area * np.dot(ties.legs, section.core.size),
            )
        density = layout.steel.unit_weight / G
        return Quantities(float(totals[0]), float(totals[1] * density), float(totals[2] * density))
