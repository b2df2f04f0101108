"""From a structure to the arrays of the kernels."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import Literal

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from sismica.arrays import Floats, Indices
from sismica.engine.assembly import Assembly
from sismica.engine.bars import ROWS, STRETCH, Y_START
from sismica.engine.kernels import records as r
from sismica.engine.nonlinear.laws import (
    Bilinear,
    BilinearImpact,
    ContactLaw,
    Hertz,
    Law,
    PeakOriented,
)
from sismica.engine.nonlinear.structure import Hinges, Structure
from sismica.errors import InputError
from sismica.language import msg

Where = Literal["start", "end", "shear", "axial"]


@dataclass(frozen=True, slots=True)
class SpringPlace:
    bar: int
    plane: int
    where: Where


@dataclass(frozen=True, slots=True, eq=False)
class Packed:
    """Members run over the hinged planes, then the struts, then the contacts."""

    elements: r.Elements
    places: dict[SpringPlace, int]  # the index of each spring
    laws: dict[SpringPlace, Law]
    basic_rows: Indices  # (hinged planes, 2): their rows among the bars' basic deformations
    rows: csr_array  # (2 × members, equations)
    order: Indices  # the freedom of each equation; idle ones have none
    border: int
    half_width: int


def constant_stiffness(structure: Structure, assembly: Assembly, *, p_delta: bool) -> csr_array:
    """Of all that stays elastic, the soil included."""
    count = len(structure.model.bars)
    compression = structure.compression if p_delta else None
    k = assembly.bars.stiffness(np.zeros(count) if compression is None else compression)
    for bar, plane in structure.hinges:
        rows = slice(Y_START + 2 * plane, Y_START + 2 * plane + 2)
        k[bar, rows, rows] = 0
    k[list(structure.struts), STRETCH, STRETCH] = 0
    matrix = assembly.stiffness(k)
    for soil in (body.soil for body in structure.bodies if body.soil):
        rows_of = assembly.freedoms.expand[6 * soil.joint : 6 * soil.joint + 6]
        matrix += rows_of.T @ csr_array(np.diag(soil.springs)) @ rows_of
    return matrix


def pack(structure: Structure, assembly: Assembly, constant: csr_array) -> Packed:
    planes = np.array(list(structure.hinges), dtype=np.intp).reshape(-1, 2)
    basic_rows = planes[:, :1] * ROWS + Y_START + 2 * planes[:, 1:] + np.arange(2)
    rows = _member_rows(structure, assembly, basic_rows)
    order, border, half_width = _number(structure, assembly, constant, rows)
    rows = csr_array(rows[:, order])

    pattern = csr_array(abs(rows[0::2]) + abs(rows[1::2]))
    members = np.zeros(pattern.shape[0], dtype=r.MEMBER)
    members["first"], members["stop"] = pattern.indptr[:-1], pattern.indptr[1:]
    owner = np.repeat(np.arange(len(members)), np.diff(pattern.indptr))
    factors = np.zeros((len(owner), 2))
    if len(owner):
        factors[:, 0], factors[:, 1] = (rows[2 * owner + i, pattern.indices] for i in (0, 1))

    hinged = members[: len(planes)]
    elastic = assembly.bars.stiffness(np.zeros(len(structure.model.bars))).reshape(-1, ROWS)
    first, second = basic_rows.T
    hinged["e11"], hinged["e12"] = elastic[first, first % ROWS], elastic[first, second % ROWS]
    hinged["e22"] = elastic[second, second % ROWS]
    hinged["inverse_length"] = 1 / assembly.bars.clear[planes[:, 0]]
    hinged["springs"] = [2 if each.shear is None else 3 for each in structure.hinges.values()]
    members["single"][len(planes) :] = members["springs"][len(planes) :] = 1
    sizes = np.where(members["single"], 1, 3)
    members["spring"] = np.cumsum(sizes) - sizes
    for (bar, _), hinges, member in zip(
        structure.hinges, structure.hinges.values(), hinged, strict=True
    ):
        _refuse_snap_back(hinges, member, structure.model.bars[bar].name)

    springs, table = np.zeros(sizes.sum(), dtype=r.SPRING), np.zeros((sizes.sum(), r.LAW_SIZE))
    springs["low"], springs["high"] = -inf, inf
    springs["per_v1"][3 * len(planes) :] = 1
    listed = list(_laws(structure))
    for index, (_, law) in enumerate(listed):
        if law is not None:
            springs["kind"][index], table[index] = _law_row(law)
    on_floors = {joint for floor in structure.model.floors for joint in floor.joints}
    for index, contact in enumerate(structure.contacts, len(listed)):
        springs["kind"][index], table[index, :4] = _contact_row(contact.law, contact.gap)
        table[index, r.MASSLESS] = not {contact.left, contact.right} <= on_floors
    changed = np.zeros(len(members), dtype=np.uint32)
    return Packed(
        r.Elements(members, springs, table, pattern.indices.astype(np.uint32), factors, changed),
        {place: index for index, (place, law) in enumerate(listed) if law},
        {place: law for place, law in listed if law},
        basic_rows,
        rows,
        order,
        border,
        half_width,
    )


def _member_rows(structure: Structure, assembly: Assembly, basic_rows: Indices) -> csr_array:
    """Two for each member; the second is empty for struts and contacts."""
    expand, compatibility = assembly.freedoms.expand, assembly.compatibility
    left, right = (
        np.array([6 * getattr(c, side) + c.axis for c in structure.contacts], dtype=np.intp)
        for side in ("left", "right")
    )
    stretches = np.array(list(structure.struts), dtype=np.intp) * ROWS + STRETCH
    single = vstack([compatibility[stretches], expand[left] - expand[right]], format="coo")
    spaced = csr_array(
        (single.data, (2 * single.row, single.col)), shape=(2 * single.shape[0], single.shape[1])
    )
    return csr_array(vstack([compatibility[basic_rows.ravel()], spaced]))


def _number(
    structure: Structure, assembly: Assembly, constant: csr_array, rows: csr_array
) -> tuple[Indices, int, int]:
    kept, joints = assembly.freedoms.kept, len(structure.model.joints)
    on_soil = [body.soil.joint for body in structure.bodies if body.soil]
    on_border = (kept >= 6 * joints) | np.isin(kept // 6, on_soil)
    both = csr_array(abs(rows[0::2]) + abs(rows[1::2]))
    coupled = csr_array(abs(constant) + both.T @ both)
    inside = np.flatnonzero(~on_border & (coupled.diagonal() > 0))
    band = csr_array(coupled[inside][:, inside])
    # Storey by storey is often narrower than the general reordering.
    heights = np.array([joint.position for joint in structure.model.joints])[kept[inside] // 6]
    choices = [np.lexsort((heights[:, 1], heights[:, 0], heights[:, 2]))]
    if len(inside):
        choices.append(reverse_cuthill_mckee(band, symmetric_mode=True).astype(np.intp))
    row, column = band.nonzero()

    def half_width(order: Indices) -> int:
        rank = np.argsort(order)
        return int(np.abs(rank[row] - rank[column]).max(initial=0))

    best = min(choices, key=half_width)
    return (
        np.concatenate([inside[best], np.flatnonzero(on_border)]),
        int(on_border.sum()),
        half_width(best),
    )


def _laws(structure: Structure) -> Iterator[tuple[SpringPlace, Law | None]]:
    names: tuple[Where, ...] = ("start", "end", "shear")
    for (bar, plane), hinges in structure.hinges.items():
        yield from zip((SpringPlace(bar, plane, name) for name in names), hinges.laws, strict=True)
    yield from ((SpringPlace(bar, 0, "axial"), law) for bar, law in structure.struts.items())


def _law_row(law: Law) -> tuple[int, Floats | tuple[float, ...]]:
    if isinstance(law, PeakOriented):
        return r.PEAK_ORIENTED, np.append(law.backbones, law.degradation)
    assert isinstance(law, Bilinear)
    positive, negative = law.yields
    return r.BILINEAR, (*positive, 0, 0, 0, 0, *negative, 0, 0, 0, 0, law.hardening)


def _contact_row(law: ContactLaw, gap: float) -> tuple[int, tuple[float, ...]]:
    if isinstance(law, BilinearImpact):
        return r.IMPACT, (gap, law.stiffness, law.second_stiffness, law.yield_penetration)
    if isinstance(law, Hertz):
        return r.HERTZ, (gap, law.stiffness, law.damping, 0)
    return r.KELVIN_VOIGT, (gap, law.stiffness, law.damping, not law.pulls)


def steepest_softening(e11: float, e12: float, length: float) -> tuple[float, float]:
    """The slopes, of end springs and of a shear spring, at which a bar loses uniqueness."""
    return -min(e11 - e12, e11 + e12), -2 * (e11 + e12) / length**2


def _refuse_snap_back(hinges: Hinges, member: r.Record, name: object) -> None:
    ends, shear = steepest_softening(member["e11"], member["e12"], 1 / member["inverse_length"])
    if any(
        law and law.least_slope <= limit
        for law, limit in zip(hinges.laws, (ends, ends, shear), strict=True)
    ):
        raise InputError(
            msg(
                "A hinge of {name} softens faster than its member unloads. Lengthen its "
                "descending branch.",
                name=name,
            )
        )
