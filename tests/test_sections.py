from math import pi, sqrt

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CM, KGF, TF, bare_frame, load_dict

import sismica
from sismica.members.curvature import Fibres
from sismica.members.interaction import StressBlock
from sismica.members.materials import kent_park
from sismica.members.profile import Profile

STRESS = KGF / CM**2
TIES = {"ties": "#3 @ 10 cm"}


@pytest.fixture(scope="module")
def sections(tmp_path_factory):
    description = bare_frame()
    description["sections"] |= {
        "circle": {"diameter": "50 cm", "bars": "8 #8", **TIES},
        "tee": {
            "size": "25 x 60 cm",
            "flange": "100 x 10 cm",
            "top": "2 #4",
            "bottom": "6 #10",
            **TIES,
        },
        "mixed": {"size": "30 x 60 cm", "bars": "4 #8 + 6 #5", "layout": "2 x 5", **TIES},
        "jacket": {
            "size": "50 x 50 cm",
            "bars": "12 #6",
            "jacket_of": "C30",
            "concrete": "350 kgf/cm2",
            **TIES,
        },
        "ring": {
            "diameter": "60 cm",
            "bars": "10 #6",
            "jacket_of": "C30",
            "concrete": "300 kgf/cm2",
            **TIES,
        },
    }
    return load_dict(description, tmp_path_factory.mktemp("sections")).sections


NAMES = ("C30", "circle", "tee", "mixed", "jacket", "ring")


def pixels(name):
    """An independent picture of each section: u, v, and f'c in kgf/cm², on a 1 mm grid."""
    u, v = np.meshgrid(*[(np.arange(1000) - 499.5) / 1000] * 2)

    def box(b, h):
        return (abs(u) < b / 2) & (abs(v) < h / 2)

    fc = {
        "C30": 250 * box(0.3, 0.3),
        "circle": 250 * (np.hypot(u, v) < 0.25),
        "tee": 250 * (box(0.25, 0.6) | ((v > 0.2) & (v < 0.3))),
        "mixed": 250 * box(0.3, 0.6),
        "jacket": np.where(box(0.3, 0.3), 250, 350 * box(0.5, 0.5)),
        "ring": np.where(box(0.3, 0.3), 250, 300 * (np.hypot(u, v) < 0.3)),
    }[name]
    return u[fc > 0], v[fc > 0], fc[fc > 0]


def resultant(section, y, concrete_stress, strain_at, axis, sense):
    heights = np.array([sense * bar.position[axis] for bar in section.all_bars])
    steel = np.clip(2e6 * strain_at(heights), -4200, 4200) * [bar.area for bar in section.all_bars]
    concrete = concrete_stress * 1e-6
    return (concrete.sum() + steel.sum()) * STRESS, (concrete @ y + steel @ heights) * STRESS


@pytest.mark.parametrize(("axis", "sense"), [(0, 1), (1, 1), (1, -1)])
@pytest.mark.parametrize("name", NAMES)
def test_every_shape_against_a_fine_grid(sections, name, axis, sense):
    section, (*places, fc), axial = sections[name], pixels(name), 40 * TF
    y = sense * places[axis]
    top = round(y.max() + 0.0005, 3)

    end = sismica.moment_curvature(section, axial, axis=axis, sense=sense).ultimate

    def strain(at):
        return 0.003 - end.curvature * (top - at)

    e = np.maximum(strain(y), 0)
    stress = fc * np.where(e < 0.002, e / 0.001 - (e / 0.002) ** 2, 1 - 150 * (e - 0.002))
    assert resultant(section, y, stress, strain, axis, sense) == pytest.approx(
        (axial, end.moment), rel=2e-3
    )

    c = StressBlock(Profile.of(section, axis, sense)).neutral_axis(axial)
    covered = np.clip((np.minimum(0.85, 1.05 - fc / 1400) * c - (top - y)) / 0.001 + 0.5, 0, 1)
    found = resultant(
        section, y, 0.85 * fc * covered, lambda at: 0.003 * (1 - (top - at) / c), axis, sense
    )
    moment = sismica.flexural_strength(section, axial, axis=axis, sense=sense)
    assert found == pytest.approx((axial, moment), rel=2e-3)


@pytest.mark.parametrize("name", NAMES)
def test_gross_rigidities_against_a_fine_grid(sections, name):
    *places, fc = pixels(name)
    stiffness = 14000 * np.sqrt(fc) * STRESS * 1e-6
    bending = [stiffness @ (at - np.average(at, weights=stiffness)) ** 2 for at in places]
    elastic = sections[name].elastic()
    assert (elastic.axial, *elastic.bending) == pytest.approx((stiffness.sum(), *bending), rel=5e-4)


def test_torsion_constants(sections):
    rigidity = 14000 * sqrt(250) * STRESS / 2.4
    assert sections["C30"].elastic().torsion == pytest.approx(rigidity * 0.1406 * 0.3**4, rel=2e-3)
    assert sections["circle"].elastic().torsion == pytest.approx(rigidity * pi * 0.5**4 / 32)


@settings(max_examples=25)
@given(name=st.sampled_from(NAMES), share=st.floats(-0.95, 0.95), confined=st.booleans())
def test_every_point_is_in_axial_equilibrium(sections, name, share, confined):
    diagram = sismica.interaction_diagram(sections[name])
    axial = share * (diagram.axial[-1] if share > 0 else -diagram.axial[0])
    fibres = Fibres(Profile.of(sections[name], 1), confined=confined)
    curve = fibres.analyse(axial)
    forces = [
        fibres.resultant(*plane)[0] for plane in zip(curve.top_strain, curve.curvature, strict=True)
    ]
    assert forces == pytest.approx([axial] * len(forces), abs=1e-6 * diagram.axial[-1])
    assert (np.diff(curve.curvature) >= 0).all()


def test_the_diagram_runs_between_the_axial_capacities(sections):
    diagram, steel = sismica.interaction_diagram(sections["C30"]), 8 * pi / 4 * 1.905**2
    assert diagram.axial[[0, -1]] / KGF == pytest.approx(
        [-steel * 4200, 0.85 * 250 * 900 + steel * 4200]
    )
    assert diagram.moment[[0, -1]] == pytest.approx([0, 0], abs=1e-3)
    assert (np.diff(diagram.axial) >= 0).all()


@pytest.mark.parametrize("axial", [-100 * TF, 330 * TF, float("nan")])
@pytest.mark.parametrize("analysis", ["moment_curvature", "flexural_strength", "shear_strength"])
def test_a_load_beyond_capacity_is_refused(sections, analysis, axial):
    with pytest.raises(sismica.InputError, match='"C30" cannot carry'):
        getattr(sismica, analysis)(sections["C30"], axial)


def test_a_heavy_load_crushes_before_the_steel_yields(sections):
    light, heavy = (sismica.moment_curvature(sections["C30"], load * TF) for load in (20, 200))
    assert (light.brittle, heavy.brittle) == (False, True)
    assert heavy.first_yield == heavy.concrete_peak


def test_idealisations_enclose_the_area_of_the_curve(sections):
    curve = sismica.moment_curvature(sections["mixed"], 30 * TF)
    area, end = np.trapezoid(curve.moment, curve.curvature), curve.ultimate
    for knee, last in (
        (curve.bilinear_knee(), end.moment),
        (curve.plastic_knee(), curve.plastic_knee().moment),
    ):
        assert np.trapezoid(
            [0, knee.moment, last], [0, knee.curvature, end.curvature]
        ) == pytest.approx(area)


def test_kent_park_by_hand(sections):
    law = kent_park(25e6, volume_ratio=0.01, tie_strength=400e6, core_over_spacing=4)
    z = 0.5 / (10.25 / 2625 + 0.015 - 0.00232)
    assert law.stress(np.array([0.00232, 0.01, 0.2])) / 29e6 == pytest.approx(
        [1, 1 - z * 0.00768, 0.2]
    )
    plain, confined = (
        sismica.moment_curvature(sections["circle"], 200 * TF, confined=c) for c in (False, True)
    )
    assert plain.ultimate.moment < confined.ultimate.moment < 1.2 * plain.ultimate.moment


def test_shear_by_hand_over_the_whole_range_of_load(sections):
    tie, bar = pi / 4 * 0.79375**2, pi / 4 * 1.905**2
    concrete = 0.75 * (0.2 + 20 * 3 * bar / 750) * sqrt(250) * 750
    steel = 0.75 * 3 * tie * 4200 * 25 / 20
    limit, crushing = (
        0.75 * (0.7 * 250 * 900 + 2000 * 8 * bar),
        0.75 * (212.5 * (900 - 8 * bar) + 8 * bar * 4200),
    )
    at_limit = 1 + 0.007 * limit / 900
    factors = {
        -40e3: 0,
        -15e3: 0.5,
        0: 1,
        90e3: 1.7,
        (limit + crushing) / 2: at_limit / 2,
        crushing + 1e3: 0,
    }
    for load, factor in factors.items():
        assert sismica.shear_strength(sections["C30"], load * KGF) / KGF == pytest.approx(
            factor * concrete + steel
        )


def test_shear_of_circular_and_jacketed_sections_by_hand(sections):
    tie = pi / 4 * 0.9525**2
    rho = 3 * pi / 4 * 2.54**2 / (50 * 40)
    circle = (0.2 + 20 * rho) * sqrt(250) * 50 * 40 + 2 * tie * 4200 * 40 / 10
    rho = 4 * pi / 4 * 1.905**2 / (50 * 45)
    jacket = (0.2 + 20 * rho) * sqrt(
        (250 * 900 + 350 * 1600) / 2500
    ) * 50 * 45 + 2 * tie * 4200 * 45 / 10
    found = [
        sismica.shear_strength(sections[name], resistance_factor=1) / KGF
        for name in ("circle", "jacket")
    ]
    assert found == pytest.approx([circle, jacket])
