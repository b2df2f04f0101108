"""Pushover tables as programs write them. Each holds the same curve, or is refused."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sismica
from sismica.formats.capacity import curve_along
from sismica.formats.pushover.path import capacity_curve
from sismica.formats.sheets import to_sheets
from sismica.unused import gathering_unused

POINTS = ((0, 0), (30, 1200), (60, 2400), (120, 2800), (200, 3000))  # mm and kN
PLAIN = "d (mm),V (kN)\n"


def rows(pattern, points=POINTS):
    return "".join(pattern.format(d=d, v=v, n=n) + "\n" for n, (d, v) in enumerate(points))


def plain(*points):
    return PLAIN + rows("{d},{v}", points)


@pytest.fixture
def read(tmp_path):
    def reading(content):
        path = tmp_path / "push"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return sismica.load_capacity(path)

    return reading


def assert_is_the_curve(curve):
    found = np.column_stack([curve.displacements * 1e3, curve.shears / 1e3])
    np.testing.assert_allclose(found, POINTS, atol=1e-3)


SAP = "TABLE:  Pushover Capacity Curve\nLoadCase,Step,Displacement,BaseForce,AtoB\n"
SAME = {
    "sap2000": SAP + "Text,Unitless,mm,KN,Unitless\n" + rows("PUSH,{n},{d},{v},40"),
    "etabs": "Step,Monitored Displ,Base Force\n,mm,kN\n" + rows("{n},{d}.4,{v}"),
    "spanish": "Paso;Despl. azotea [mm];Fuerza cortante basal [kN]\n" + rows("{n};{d},0;{v}"),
    "symbols": "Δ (mm)\tVb (kN)\n" + rows("{d}\t{v}"),
    "script": "# roof_disp_mm, base_shear_kN\n" + rows("{d}, {v}"),
    "aligned": "Step  Roof Displ  Base Shear\n   mm   kN\n" + rows("{n}   {d}   {v}"),
    "units above": "Units: KN, mm, C\nDisplacement,Base Reaction\n" + rows("{d},-{v}"),
    "beside others": "Roof drift,Droof (mm),V/W,Vbase (kN)\n" + rows("0.1,{d},0.2,{v}"),
    "thousands": PLAIN + rows('{d:.1f},"{v:,.1f}"'),
    "negative": PLAIN + rows("-{d},-{v}"),
    "negative from an offset": plain(*((5 - d, v) for d, v in POINTS)),
    "negative and sorted": PLAIN + rows("-{d},-{v}", POINTS[::-1]),
    "sorted by step": "Step,d (mm),V (kN)\n2,60,2400\n0,0,0\n4,200,3000\n1,30,1200\n3,120,2800\n",
    "steps of gravity": plain((0, 0), (0.2, 0), *((d + 0.4, v + 1e-4) for d, v in POINTS)),
    "no first row": plain(*POINTS[1:]),
    "repeated rows": plain(*POINTS[:1], *POINTS[:3], *POINTS[2:], POINTS[-1]),
    "labelled points": "Caso,∆ (mm),BaseFX (kN)\n" + rows("P{n},{d},{v}"),
    "case spelt twice": "Case," + PLAIN + rows("Push,{d},{v}").replace("Push", "PUSH", 2),
    "unpushed axis": "Ux (mm),Uy (mm),Fx (kN),Fy (kN)\n" + rows("{d},0.{n},{v},{n}"),
}


@pytest.mark.parametrize("name", SAME)
def test_every_layout_gives_the_same_curve_with_no_warning(read, name):
    (curve,) = read(SAME[name])
    assert_is_the_curve(curve)
    assert not curve.warnings


@pytest.mark.parametrize(
    "tail",
    [
        [(200, 1700), (230, 1750)],
        [(190, 1700), (260, 1750)],
        [(200, 2900)],
        [(150, 1000), (100, 0)],
        [(0, 0)],
    ],
)
def test_a_curve_ends_at_its_drop_and_says_so(read, tail):
    (curve,) = read(plain(*POINTS, *tail))
    assert_is_the_curve(curve)
    assert "taken up to" in str(curve.warnings[0])


def test_a_drop_that_the_building_outlasts_does_not_end_the_curve(read):
    (curve,) = read(plain(*POINTS[:3], (60, 1500), *POINTS[3:], (200, 2800), (240, 2850)))
    assert curve.displacements[-1] == pytest.approx(0.24)
    assert list(curve.shears / 1e3) == [0, 1200, 2400, 1500, 2800, 3000, 2800, 2850]


def test_a_shear_that_reverses_at_collapse_does_not_turn_the_curve_over(read):
    (curve,) = read(plain(*POINTS, (900, -4000)))
    assert curve.shears.max() == 3e6


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (plain(*POINTS, *((2 * d, v) for d, v in POINTS)), "load starts again"),
        (plain(*POINTS, *((-d, -v) for d, v in POINTS)), "load starts again"),
        (plain(*POINTS[:3], (-60, -2400), *POINTS[3:]), "load starts again"),
        (plain((0, 0), (30, 1200), (600, 2400), *POINTS[3:]), "at point 4"),
        (plain(*POINTS[3:]), "start with no base shear"),
        ("d (mm),V (kN)\ncm,kN\n" + rows("{d},{v}"), "in mm, not in cm"),
        ("Ux (mm),Vy (kN)\n" + rows("{d},{v}"), "different axes"),
        ("Disp 1 (mm),Disp 2 (mm),V (kN)\n" + rows("{d},{d},{v}"), "Two columns"),
        ("NPTS = 9\n" + plain(*POINTS), "states 9 points"),
        ("Step,Sd (mm),Sa (g)\n" + rows("{n},{d},0.{n}"), "capacity spectrum"),
        ('TABLE:  "X"\n LoadCase=P  Step=0  Displacement=0  BaseForce=0\n', "SAP2000"),
        ("Story,Output Case,Step Number,VX,VY\nStory1,P,0,0,0\n", "needs both"),
        (PLAIN, "empty"),
        ("d,V\nmm,kN\n(m),(tf)\n" + rows("{d},{v}"), "one row of units"),
    ],
)
def test_a_doubtful_table_is_refused(read, content, message):
    with pytest.raises(sismica.InputError, match=message):
        read(content)


def test_several_curves_are_told_apart_by_case_column_or_sheet(read):
    stacked = SAP + ",,mm,kN\n" + rows("PushX,{n},{d},{v}0") + rows("Push -Y,{n},-{d},-{v}")
    beside = "Dx (mm),Vx (kN),Dy (mm),Vy (kN)\n" + rows("{d}.5,{v},{d},{v}") + "300,2900\n"
    titles = ["d (mm)", "V (kN)"]
    sheets = to_sheets([("Dir X", [titles, (0, 0), (9, 9)], 1), ("Dir Y", [titles, *POINTS], 1)])
    for content in (stacked, beside, sheets):
        curves = read(content)
        assert [each.direction for each in curves] == ["x", "y"]
        assert_is_the_curve(curve_along(curves, "y", None))
    with pytest.raises(sismica.InputError, match="pushes along X, and has no curve along Y"):
        curve_along(curves[:1], "y", None)


def test_other_columns_are_reported(read):
    with gathering_unused() as notes:
        read(SAME["sap2000"])
    assert [(each.name, each.file) for each in notes] == [("AtoB", "push")]


@given(
    st.lists(st.tuples(st.integers(1, 50), st.integers(100, 3000)), min_size=2, max_size=12),
    st.integers(-20, 20),
    st.sampled_from([(1, 1), (1, -1), (-1, 1), (-1, -1)]),
)
def test_neither_the_sense_nor_gravity_changes_a_curve(steps, offset, signs):
    d, v = np.cumsum([0.0, *(s[0] for s in steps)]), np.array([0.0, *(s[1] for s in steps)])
    curve = capacity_curve("c", None, offset + signs[0] * d, signs[1] * v)
    np.testing.assert_array_equal([curve.displacements, curve.shears], [d, v])


ALL = (1, 2, 3, 4, 5)


def export(forces=ALL, joints=ALL, weight=2500, sense=1, name="Story{}", more=()):
    """Five storeys under forces in proportion to height, less those that a filter leaves out."""

    def sheet(title, titles, units, body):
        heading = ["Story", "Output Case", "Step Number", *titles], ["", "", "", *units]
        return title, [[f"TABLE:  {title}"], *heading, *body], 1

    def share(storey):
        return sum(range(storey, 6)) / 15

    of_forces = [
        (name.format(s), "Push", n, "Bottom", weight * (6 - s), -sense * v * share(s), 0)
        for s in reversed(forces)
        for n, (_, v) in enumerate(POINTS)
    ]
    of_joints = [
        (name.format(s) if s else "Base", "Push", n, sense * d * s / 5, 0)
        for s in reversed(joints)
        for n, (d, _) in enumerate(POINTS)
    ]
    titles = ["Location", "P", "VX", "VY"]
    return to_sheets(
        [
            sheet("Story Forces", titles, ["", "kN", "kN", "kN"], [*of_forces, *more]),
            sheet("Joint Displacements", ["Ux", "Uy"], ["mm", "mm"], of_joints),
        ]
    )


GRAVITY = [("Story1", "Dead NL", n, "Bottom", 12500 * n, 1e-7 * n, 0) for n in (0, 1)]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"sense": -1},
        {"weight": 0},
        {"forces": (1, 2)},
        {"forces": (1,), "joints": (5,)},
        {"joints": (5,), "weight": 0},
        {"joints": (0, *ALL), "name": "N+{}.00"},
        {"more": GRAVITY},
    ],
)
def test_the_base_and_the_roof_of_an_export_are_found(read, changes):
    (curve,) = read(export(**changes))
    assert_is_the_curve(curve)
    assert not curve.cautions(5)


@pytest.mark.parametrize("weight", [0, 2500])
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"forces": (3, 4, 5)}, "base shear is missing"),
        ({"forces": (2, 3, 4, 5), "name": "N+{}.00"}, "base shear is missing"),
        ({"forces": (3, 4, 5), "joints": (1, 5)}, "base shear is missing"),
        ({"joints": (1, 2, 3)}, "at the top storey, Story5"),
        ({"forces": (1, 5), "joints": (3,)}, "at the top storey, Story5"),
    ],
)
def test_an_export_that_is_seen_to_lack_an_end_is_refused(read, changes, message, weight):
    with pytest.raises(sismica.InputError, match=message):
        read(export(**changes, weight=weight))


@pytest.mark.parametrize("weight", [0, 2500])
@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"forces": (3, 4, 5), "joints": (3, 4, 5)}, "is the ground storey"),
        ({"forces": (3, 4, 5), "joints": (5,), "name": "N+{}.00"}, "is the ground storey"),
        ({"forces": (1, 2, 3, 4), "joints": (1, 2, 3, 4)}, "as much as several floors"),
        ({"forces": (1,), "joints": (3,)}, "only 3 of the building's 5 floors"),
    ],
)
def test_an_export_that_may_lack_an_end_is_warned_of(read, changes, warning, weight):
    (curve,) = read(export(**changes, weight=weight))
    assert any(warning in str(each) for each in curve.cautions(5))


def test_an_older_export_under_one_force_at_the_roof(read):
    """Its steps end the name of its case, and only rounding tells its shears apart."""
    cells = [(s, f"Push {n}", d, v) for s in (2, 1, 3) for n, (d, v) in enumerate(POINTS)]
    forces = [(f"N{s}", case, v * (1 + 1e-9 * s), 0) for s, case, _, v in cells]
    joints = [(f"N{s}", case, d * s / 3, 0) for s, case, d, _ in cells]
    first = ["Story", "Load Case/Combo"]
    sheets = [
        ("Forces", [[*first, "VX (kN)", "VY (kN)"], *forces], 1),
        ("Joints", [[*first, "UX (mm)", "UY (mm)"], *joints], 1),
    ]
    (curve,) = read(to_sheets(sheets))
    assert_is_the_curve(curve)


def test_the_warnings_of_a_curve_reach_the_result(tmp_path):
    (path := tmp_path / "push.xlsx").write_bytes(export(forces=(1,), joints=(3,)))
    settings = {"x": str(path), "weights": ["2500 kN"] * 5}
    found = sismica.risk(
        latitude=19.4, longitude=-99.15, site_period=0.5, model={"cell": 1}, settings=settings
    )
    assert any("Story3 is taken as the roof" in str(each) for each in found.warnings)
