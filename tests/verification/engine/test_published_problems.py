"""Problems from the OpenSees repository (EXAMPLES/verification), in kip, inch and second."""

from functools import partial
from math import inf, pi, sqrt, tan

import numpy as np
import pytest

from sismica.engine.assembly import Assembly
from sismica.engine.bars import AXIAL, MOMENT_Y, SHEAR_Y
from sismica.engine.linear import LinearAnalysis
from sismica.engine.modal import find_modes
from sismica.engine.model import FIXED, Bar, Floor, Joint, Model, RigidArm, Rigidity
from sismica.errors import AnalysisError

X, UP = (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)


def rigidity(modulus, area, inertia, shear=inf):
    """Far stiffer out of the plane, which keeps those modes out of the way."""
    return Rigidity(
        modulus * area, 1e3 * modulus * inertia, modulus * inertia, 1e3 * modulus * inertia, shear
    )


def test_v1_seven_storey_frame(compare):
    """SAP2000 verification manual (1997), example 1."""
    levels = np.cumsum([0, 162, 162, 156, 156, 156, 156, 156])
    outer = [(72.3, 3230)] * 3 + [(62.1, 2670)] * 2 + [(51.7, 2150)] * 2
    middle = [(84.4, 3910)] * 3 + [(72.3, 3230)] * 2 + [(62.1, 2670)] * 2
    beams = [(47.1, 5120)] * 2 + [(38.3, 4020)] * 2 + [(32.5, 3330)] * 3
    joints = [
        Joint((x, 0, z), restrained=() if z else FIXED) for z in levels for x in (0, 360, 720)
    ]
    bars = []
    for i in range(7):
        for j, section in enumerate((outer[i], middle[i], outer[i])):
            bars.append(Bar(3 * i + j, 3 * i + j + 3, rigidity(29500, *section), X))
        bars += [Bar(3 * i + j, 3 * i + j + 1, rigidity(29500, *beams[i]), UP) for j in (3, 4)]
    floors = [Floor((3 * i, 3 * i + 1, 3 * i + 2), (360, 0), 0.49, 1.0) for i in range(1, 8)]
    analysis = LinearAnalysis(Assembly.of(Model(tuple(joints), tuple(bars), tuple(floors))))

    modes = find_modes(analysis)
    in_plane = modes.periods[np.abs(modes.shapes[..., 0]).max(axis=1) > 1e-6]
    check = partial(compare, "published.seven_storeys", digits=0.5, where="Example 1")
    periods = ["1.2732", "0.4313", "0.2420", "0.1602", "0.1190", "0.0951", "0.0795"]
    check(in_plane, periods, quantity="Periods", unit="s")
    response = analysis.under_floor_loads(np.outer([2.5, 5, 7.5, 10, 12.5, 15, 20], X)[None])
    check(response.floors[0, -1, 0], 1.45076, quantity="Roof displacement", unit="in")
    column = response.bars[0, 0, 0]
    check(-column[AXIAL], 69.99, quantity="Left column, axial force", unit="kip")
    check(abs(column[MOMENT_Y]), 2324.68, quantity="Left column, base moment", unit="kip·in")


# The first is a second calculation, from PH³/3EI + 1.2 PH/GA. The others are published.
WIDE_COLUMN = {
    6: (2.4480, 0.1049, 0.0191),
    3: (0.3240, 0.0191, 0.0054),
    1: (0.0191, 0.0031, 0.0014),
}
SAP2000 = {6: (2.4287, 0.1031, 0.0186), 3: (0.3205, 0.0187, 0.0052), 1: (0.0185, 0.0029, 0.0013)}
ETABS = {6: (2.3926, 0.0985, 0.0172), 3: (0.3068, 0.0169, 0.0046), 1: (0.0144, 0.0024, 0.0011)}


@pytest.mark.parametrize("storeys", WIDE_COLUMN)
@pytest.mark.parametrize("which", range(3))
def test_v5_cantilever_walls(compare, storeys, which):
    """ETABS verification (2003), example 15A, as wide columns with their rigid arms."""
    length = (120, 360, 720)[which]
    area = 12 * length
    section = rigidity(3000, area, area * length**2 / 12, shear=1250 * area / 1.2)
    joints = [
        Joint((x, 0, 120 * i), restrained=() if i else FIXED)
        for i in range(storeys + 1)
        for x in (0, -length / 2, length / 2)
    ]
    above = range(3, 3 * storeys + 1, 3)
    model = Model(
        tuple(joints),
        tuple(Bar(i - 3, i, section, X) for i in above),
        tuple(Floor((i, i + 1, i + 2), (0, 0), 1.0, 1.0) for i in above),
        tuple(RigidArm(i, (i + 1, i + 2), (1.0, 0.0)) for i in above),
    )
    loads = np.zeros((1, storeys, 3))
    loads[0, -1, 0] = 100
    response = LinearAnalysis(Assembly.of(model)).under_floor_loads(loads)

    top, height = response.floors[0, -1, 0], 120 * storeys
    assert top == pytest.approx(
        100 * height**3 / (3 * section.bending_y) + 100 * height / section.shear_y
    )
    compare("second.wide_column", top, WIDE_COLUMN[storeys][which], abs=5e-5, unit="in")
    assert 1 < round(top, 4) / SAP2000[storeys][which] < 1.08
    for program, printed in {"SAP2000": SAP2000, "ETABS": ETABS}.items():
        compare.differs(
            "published.walls",
            top,
            printed[storeys][which],
            why=program,
            quantity=f"Top of a wall {height} high and {length} long",
            unit="in",
            where=f"Example 15A, {program}",
        )
    lift = 100 * height**2 / (2 * section.bending_y) * length / 2
    assert response.joints[0, -2:, 2] == pytest.approx([lift, -lift])


LENGTH, BENDING, SHEAR = 196, 29500 * 2150, 10
EULER = pi**2 * BENDING / (4 * LENGTH**2)


def cantilever(pieces, alpha):
    joints = [
        Joint((0, 0, LENGTH * i / pieces), restrained=() if i else FIXED) for i in range(pieces + 1)
    ]
    bars = [Bar(i, i + 1, rigidity(29500, 51.7, 2150), X) for i in range(pieces)]
    assembly = Assembly.of(Model(tuple(joints), tuple(bars)))
    loads = np.zeros((pieces + 1, 6))
    loads[-1, 0] = SHEAR
    response = LinearAnalysis(assembly, compression=np.full(pieces, alpha * EULER)).solve(
        joints=loads
    )
    assert response.bars[:, 1, SHEAR_Y] == pytest.approx(SHEAR)
    return response.joints[-1, 0], abs(response.bars[0, 0, MOMENT_Y])


@pytest.mark.parametrize(
    ("alpha", "tip", "moment", "one_element"),
    [
        (0, 0.39572, 1960.0, 0.39572),
        (0.2, 0.49333, 2361.9, 0.47363),
        (0.5, 0.78601, 3561.0, 0.67211),
        (0.67, 1.18793, 5202.3, 0.88144),
    ],
)
def test_v6_second_order_cantilever(compare, alpha, tip, moment, one_element):
    """Kaehler, White and Kim (2011), which asks for 0.5 % with ten elements.

    The values are not printed there: they are its closed forms, evaluated for this project.
    """
    compare("second.cantilever", cantilever(10, alpha), (tip, moment), rel=0.005)
    displacement, base_moment = cantilever(1, alpha)
    assert displacement == pytest.approx(one_element, abs=5e-6)
    assert base_moment == pytest.approx(SHEAR * LENGTH + alpha * EULER * displacement)


def test_p_delta_converges_at_second_order():
    x = LENGTH * sqrt(0.5 * EULER / BENDING)
    exact = SHEAR * LENGTH**3 * (tan(x) - x) / (BENDING * x**3)
    coarse, fine = (exact - cantilever(pieces, 0.5)[0] for pieces in (10, 20))
    assert coarse / fine == pytest.approx(4, rel=0.01)


def test_a_load_past_buckling_gives_no_number():
    with pytest.raises(AnalysisError, match="buckles"):
        cantilever(10, 1.05)
