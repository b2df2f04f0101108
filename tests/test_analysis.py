"""The analysis of whole buildings: statics by hand, equilibrium and invariance."""

from math import pi, sqrt

import numpy as np
import pytest
import shapely
import shapely.affinity
from hypothesis import given
from hypothesis import strategies as st
from support import CM, KGF, TF, G, bare_frame, example, random_building

import sismica
from sismica.building.geometry import Segment
from sismica.building.tributary import slab_areas
from sismica.engine.bars import AXIAL, MOMENT_Y, SHEAR_Y
from sismica.modelling.sway import along

MODULUS = 14000 * sqrt(250) * KGF / CM**2
PLAIN = {"rigid_joints": 0, "shear_deformation": False, "p_delta": False, "column_stiffness": 1}


def table_on_posts(**storey):
    """One floor on four cantilevers, which a hand can solve."""
    description = bare_frame(1, (8,), (6,), analysis=dict(PLAIN))
    description["storeys"][0] |= {"beams": []} | storey
    description["site"] |= {"zone": "IIIb", "spectrum": {"code": "ntc-2004"}}
    description["system"] = {"Q": 1, "irregularity": 1}
    return description


POST = 3 * MODULUS * 0.4**4 / 12 / 27
TWIST = 4 * (POST * 25 + 0.2 * MODULUS / 2.4 * 0.4**4 * (1 / 3 - 0.21 * 11 / 12) / 3)


@pytest.mark.parametrize("method", ["modal", "static"])
def test_one_storey_by_hand(load, method):
    description = table_on_posts()
    description["analysis"]["method"] = method
    result = sismica.analyse(load(description))
    weight = (48 * 0.6 + 4 * 0.16 * 1.5 * 2.4) * TF
    period = 2 * pi * sqrt(weight / G / (4 * POST))
    shear = (0.11 + 0.34 * period / 0.85) * weight
    assert (result.x.period, result.x.base_shear, result.x.stiffnesses[0]) == pytest.approx(
        (period, shear, 4 * POST)
    )
    # 0.1 b of accidental torsion at the plan's edge, and 30 % of the other direction's.
    edge = shear * (1 / (4 * POST) + (0.6 + 0.3 * 0.8) * 3 / TWIST)
    assert result.x.drift_checks[0].drifts[0] == pytest.approx(edge / 3)
    assert result.members[0].seismic_x.shear_y == pytest.approx(
        shear * (0.25 + POST * 0.6 * 3 / TWIST)
    )


def test_the_static_method_amplifies_the_eccentricity(load):
    description = table_on_posts(mass_centre="4 m, 4 m")
    description["analysis"]["method"] = "static"
    result = sismica.analyse(load(description))
    near, far = (
        next(m for m in result.members if m.name == name).seismic_x.shear_y
        for name in ("A-2", "A-1")
    )
    per_metre = POST * 3 / TWIST
    assert near / result.x.base_shear == pytest.approx(0.25 + per_metre * (1.5 + 0.6))
    assert far / result.x.base_shear == pytest.approx(0.25 - per_metre * (1.0 - 0.6))
    assert result.regularity_2004.conditions[10].criteria[0].value == pytest.approx(1 / 6)


def test_an_infill_strut_by_hand(load):
    description = table_on_posts(walls=[{"line": ["1", "2"], "section": "M15"}])
    strut = 12000 * KGF / CM**2 * 0.15 * 0.25 / 2  # EA/L of each of the two diagonals
    # The strut's vertical pull stretches a post, which softens it.
    sway = strut * 64 / 73 / (1 + strut * 9 / 73 / (MODULUS * 0.16 / 3))
    assert sismica.analyse(load(description)).x.stiffnesses[0] == pytest.approx(4 * POST + 4 * sway)


@pytest.mark.parametrize(("code", "scales_drift"), [("ntc-2004", True), ("ntc-2004-a", False)])
def test_the_least_base_shear_scales_forces_and_sometimes_drifts(load, code, scales_drift):
    description = table_on_posts()
    description["site"]["spectrum"]["code"] = code
    free = sismica.analyse(load(description))
    description["system"]["minimum_shear"] = 0.5
    raised = sismica.analyse(load(description))
    scale = 0.5 * free.weight / free.x.base_shear
    assert scale > 1.1
    assert raised.members[0].seismic_x.moment_y == pytest.approx(
        scale * free.members[0].seismic_x.moment_y
    )
    assert raised.x.displacements[0] == pytest.approx(
        free.x.displacements[0] * (scale if scales_drift else 1)
    )


def test_a_supplied_period_acts_as_a_change_of_stiffness(load):
    description = table_on_posts()
    description["analysis"]["column_stiffness"] = 0.25
    soft = sismica.analyse(load(description)).x
    description = table_on_posts() | {"supplied": {"x": {"period": f"{soft.period} s"}}}
    supplied = sismica.analyse(load(description)).x
    assert (supplied.base_shear, *supplied.displacements) == pytest.approx(
        (soft.base_shear, *soft.displacements)
    )


@pytest.mark.parametrize("seed", range(6))
def test_equilibrium_of_random_buildings(load, seed):
    model = sismica.analyse(load(random_building(seed))).model
    frame, axes = model.frame, model.lateral.assembly.bars.axes
    ground = frame.storeys[0]
    standing = [bar for _, bar in (*ground.columns, *ground.walls)]
    assert sum(map(model.gravity.sustained, standing)) == pytest.approx(
        sum(f.weight for f in frame.weights)
    )

    forces = model.lateral.under_floor_loads(along(0, np.ones(len(frame.storeys)))[None]).bars[0]
    for index, storey in enumerate(frame.storeys):
        bars = [bar for _, bar in (*storey.columns, *storey.walls, *storey.struts)]
        carried = np.einsum("bi,bij->j", forces[bars, 1, :3], axes[bars])
        assert carried == pytest.approx([len(frame.storeys) - index, 0, 0], abs=1e-7)


def test_a_square_panel_loads_its_beams_with_triangles(load):
    description = bare_frame(1, (6,), (6,), analysis=PLAIN)
    description["sections"]["C40"] = {"size": "300 x 300 cm"}  # all but fixed ends
    model = sismica.analyse(load(description)).model
    forces = model.gravity.instantaneous.forces[model.frame.storeys[0].beams[0][1], 0]
    whole = 100 * KGF * 9
    assert forces[SHEAR_Y] == pytest.approx(whole / 2)
    assert forces[MOMENT_Y] == pytest.approx(5 * whole * 6 / 48, rel=2e-3)


@given(
    st.lists(st.integers(20, 80), min_size=4, max_size=4),
    st.floats(0, 2 * pi),
    st.floats(-500, 500),
)
def test_tributary_areas_add_up_on_any_l_shape(sides, turn, shift):
    a, b, c, d = (side / 10 for side in sides)
    shape = shapely.Polygon(
        [(0, 0), (a + b, 0), (a + b, c), (a, c), (a, c + d), (0, c + d)],
        [shapely.box(0.5, 0.5, 1.5, 1.5).exterior],
    )
    shape = shapely.affinity.translate(
        shapely.affinity.rotate(shape, turn, use_radians=True), shift, shift
    )
    corners = list(shape.exterior.coords)
    supports = [Segment(*corners[i : i + 2]) for i in range(6)] + [Segment(corners[0], corners[3])]
    areas = slab_areas(shape, supports).amount
    assert areas.min() >= 0
    assert areas.sum() == pytest.approx(shape.area, rel=1e-6)


def transformed(description, change):
    """The same building with other grid lines; its members follow them."""
    lines = {
        axis: {n: float(v.split()[0]) for n, v in description["grid"][axis].items()}
        for axis in "xy"
    }
    moved = change(lines["x"], lines["y"])
    return description | {
        "grid": {
            axis: {n: f"{v} m" for n, v in each.items()}
            for axis, each in zip("xy", moved, strict=True)
        }
    }


@pytest.mark.parametrize(
    ("change", "swapped"),
    [
        (
            lambda x, y: ({n: v + 130.5 for n, v in x.items()}, {n: v - 70 for n, v in y.items()}),
            False,
        ),
        (lambda x, y: ({n: -v for n, v in x.items()}, y), False),
        (lambda x, y: ({n: -v for n, v in y.items()}, x), True),
    ],
    ids=["shift", "mirror", "turn"],
)
def test_moving_a_building_changes_no_result(load, change, swapped):
    description = bare_frame(3, (4, 6.5), (5, 3.5, 4))
    description["sections"]["V20x40"]["top"] = "4 #6"
    for storey in description["storeys"]:
        storey["columns"] = ["C30", {"at": ["A-1", "B-2"], "section": "C40"}]
        storey["walls"] = [{"from": "A-1", "to": "A-3", "section": "M15"}]
    before, after = (
        sismica.assess(load(d)) for d in (description, transformed(description, change))
    )

    def numbers(result, order):
        found = [result.soft_storey.rating, result.analysis.regularity.factor]
        for d, v in list(
            zip(result.analysis.directions, result.soft_storey.directions, strict=True)
        )[::order]:
            found += [
                d.period,
                *d.storey_shears,
                *d.stiffnesses,
                *d.drift_checks[0].drifts,
                *v.weak_storey.test.ratios,
            ]
            found += [
                value
                for r in v.ratings
                for value in (r.yield_force, r.unbounded, r.worst_column.demand_over_capacity)
            ]
        return found + sorted(
            member.demand_over_capacity for member in result.soft_storey.design_1976.members
        )

    assert numbers(after, -1 if swapped else 1) == pytest.approx(numbers(before, 1), rel=1e-5)


def test_a_square_building_has_one_mode_along_each_axis(load):
    first, second, *_ = sismica.analyse(load(bare_frame())).modes
    assert first.period == pytest.approx(second.period)
    assert (first.mass_y, second.mass_x) == pytest.approx((0, 0), abs=1e-9)


def test_skew_walls_alone_hold_a_floor(load):
    """Each is a cantilever in its own plane, and nothing out of it."""
    description = bare_frame(1, (10,), (10,), analysis=PLAIN | {"wall_stiffness": 1})
    description["sections"]["W"] = {"thickness": "20 cm", "material": "concrete"}
    ends = (
        ("2 m, 1 m", "1 m, 2 m"),
        ("8 m, 1 m", "9 m, 2 m"),
        ("1 m, 8 m", "2 m, 9 m"),
        ("9 m, 8 m", "8 m, 9 m"),
    )
    description["storeys"][0] |= {
        "columns": [],
        "beams": [],
        "walls": [{"from": a, "to": b, "section": "W"} for a, b in ends],
    }
    area = 0.2 * sqrt(2)
    wall = MODULUS / (27 / (3 * area * 2 / 12) + 1.2 * 2.4 * 3 / area)
    result = sismica.analyse(load(description))
    assert result.x.stiffnesses[0] == pytest.approx(4 * wall / 2)
    assert result.x.capacities[0].walls == pytest.approx(
        2 * 0.75 * 0.53 * sqrt(250) * KGF / CM**2 * area
    )
    assert result.model.gravity.dead.forces[:, 0, AXIAL].sum() == pytest.approx(
        result.weight - 10 * TF
    )


def conditions(load, change):
    description = bare_frame(4, (5,) * 4, (5,) * 4)
    change(description["storeys"])
    result = sismica.analyse(load(description)).regularity
    return {
        c.number: max(each.value for each in c.criteria) for c in result.conditions if not c.met
    }


def every(storeys, **keys):
    for storey in storeys:
        storey |= keys


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (
            lambda s: every(s, beams=["V20x40", {"from": "A-1", "to": "B-2", "section": "V20x40"}]),
            {1: 45},
        ),
        (
            lambda s: every(
                s, height="12 m", outline=["A-1", "E-3"], columns="C40", dead="10 kgf/m2"
            ),
            {2: 4.8},
        ),
        (lambda s: every(s, outline=["A-1", "E-1", "E-4", "C-4", "C-5", "A-5"]), {4: 0.25, 5: 1}),
        (
            lambda s: every(s, outline=["A-1", "E-1", "E-5", "D-5", "D-3", "C-3", "C-5", "A-5"]),
            {4: 0.5},
        ),
        (lambda s: every(s[:1], diaphragm="flexible"), {5: 1}),
        (
            lambda s: every(
                s, openings=[["B-2", "D-4"]], beams=["V20x40", {"line": "C", "section": "none"}]
            ),
            {6: 0.25, 9: 0.04},
        ),
        (lambda s: every(s[:1], openings=[["B-2", "C-3"]]), {6: 1}),
        (lambda s: every(s[2:], dead="900 kgf/m2"), {7: None}),
        (lambda s: every(s[1:], outline=["A - 1.5 m, 1", "E + 1.5 m, 5"]), {8: 0.15}),
        (
            lambda s: every(
                s[:1], columns=["C40", {"line": "A", "section": "C40", "clear_height": "1.6 m"}]
            ),
            {10: 0.5, 12: None},
        ),
        (lambda s: every(s[:1], height="6 m"), {11: None}),
        (lambda s: every(s, walls=[{"line": "A", "section": "M15"}]), {12: None}),
    ],
)
def test_geometry_decides_the_conditions(load, change, expected):
    before, found = conditions(load, lambda storeys: None), conditions(load, change)
    for number, value in expected.items():
        assert number in found
        assert found[number] != before.get(number)
        assert value is None or found[number] == pytest.approx(value)


@pytest.mark.parametrize(
    ("code", "factor"),
    [
        ("rcdf-1976", 1),
        ("rcdf-1987", 0.8),
        ("ntc-2004", 0.7),
        ("ntc-2004-a", 0.7),
        ("ntc-2017", 0.7),
        ("ntc-2023", 0.33),
    ],
)
def test_the_example_under_every_edition(load, code, factor):
    description = example()
    typed = description["site"]["spectrum"] if code in ("ntc-2017", "ntc-2023") else {}
    description["site"] |= {"zone": "IIIb", "spectrum": typed | {"code": code}}
    result = sismica.analyse(load(description))
    assert result.x.irregularity == factor
    # One mode holds nearly all the mass, so the two methods agree.
    assert result.x.base_shear == pytest.approx(result.x.static_shears[0], rel=0.02)
    assert not result.x.drift_checks[0].passes


def test_supplied_shears_and_stiffnesses_set_the_drift(load):
    description = table_on_posts()
    description["system"]["accidental_eccentricity"] = 0
    description["supplied"] = {
        "x": {"period": "2 s", "storey_shears": ["40 tf"], "storey_stiffnesses": ["20 tf/cm"]}
    }
    result = sismica.analyse(load(description))
    assert (result.x.base_shear, result.x.drift_checks[0].drifts[0]) == pytest.approx(
        (40 * TF, 0.02 / 3)
    )
    assert any("far from this model" in str(warning) for warning in result.warnings)


def test_a_small_wall_never_lowers_the_forces(load):
    description = bare_frame()
    description["sections"]["W"] = {"thickness": "15 cm", "material": "concrete"}
    description["storeys"][2]["walls"] = {"from": "A-1", "to": "1 m, 1", "section": "W"}
    suggested = sismica.analyse(load(description)).x
    description["system"]["type"] = "dual"
    declared = sismica.analyse(load(description)).x
    assert suggested.system == "dual"
    assert (
        suggested.demand.at.overstrength.value - declared.demand.at.overstrength.value
        == pytest.approx(-0.25 * 1.75)
    )
