"""The steel of every member: beams first, and then columns stronger than they."""

import numpy as np

from sismica.building.model import Building
from sismica.methods.design.beams import reinforced_beams
from sismica.methods.design.columns import reinforced_columns
from sismica.methods.design.loading import Loading
from sismica.methods.design.results import MemberKind, Quantities, Scheduled
from sismica.methods.design.schedule import BEAMS, Misfit
from sismica.units import G


class Reinforcer:
    def __init__(self, loading: Loading) -> None:
        self.layout, self.sizes, self.reference = loading.layout, loading.sizes, loading.reference
        self.combinations = tuple(case.name for case in loading.cases)
        self.misfits: list[Misfit] = []
        self.members: dict[tuple[int, MemberKind], Scheduled] = {}
        storeys = self.layout.building.storeys
        for storey in range(len(storeys)):
            for axis in (0, 1):
                self._keep(storey, reinforced_beams(loading, storey, axis))
        for storey in range(len(storeys)) if not self.misfits else ():
            for kind in dict.fromkeys(map(self.layout.kind, storeys[storey].columns)):
                self._keep(storey, reinforced_columns(loading, self.members, storey, kind))

    def _keep(self, storey: int, found: Scheduled | Misfit) -> None:
        if isinstance(found, Misfit):
            self.misfits.append(found)
        else:
            self.members[storey, found.kind] = found

    def building(self) -> Building:
        return self.layout.built(
            lambda storey, column: self.members[storey, self.layout.kind(column)].section,
            lambda storey, axis: self.members[storey, BEAMS[axis]].section,
        )

    def quantities(self) -> Quantities:
        layout, totals = self.layout, np.zeros(3)
        for (storey, kind), member in self.members.items():
            section, ties = member.section, member.section.ties
            assert ties is not None
            if kind in BEAMS:
                bays, frames = layout.bays(BEAMS.index(kind)), layout.frames(BEAMS.index(kind))
                count, length = frames * len(bays), frames * bays.sum()
                clear = length - count * self.sizes.columns[storey]
            else:
                count = sum(
                    layout.kind(each) == kind for each in layout.building.storeys[storey].columns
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
