from dataclasses import fields, replace
from math import sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CM, EXAMPLE, G

import sismica
from sismica.building.settings import Site, SiteSpectrum, System
from sismica.codes.edition import Behaviour
from sismica.codes.editions import EDITIONS, code_at
from sismica.codes.regularity import Measure, Measures, eleven_conditions, thirteen_conditions
from sismica.codes.weak_storey import weak_storey_test

LAKE = {"a0": 2.504, "c": 10.092, "ta": 1.225, "tb": 2.187, "k": 0.245}


def code(name, zone="IIIb", period=2.0, **more):
    typed = LAKE if name >= "ntc-2017" and name.startswith("ntc") else {}
    typed = {"a0r": 2.0, "soil": "II"} if name == "cfe-2015" else typed
    return code_at(Site(zone=zone, period=period), SiteSpectrum(name, **typed, **more))


@pytest.mark.parametrize(
    ("period", "q", "elastic", "ductility", "overstrength", "published"),
    [
        (0.5, 2, 560.1, 1.825, 1.581, 194.3),
        (0.5, 4, 560.1, 3.474, 1.781, 90.6),
        (1.5, 2, 1009.2, 3.020, 1.400, 238.8),
        (1.5, 4, 1009.2, 7.061, 1.600, 89.4),
        (3.0, 2, 346.6, 2.624, 1.400, 94.4),
        (3.0, 4, 346.6, 5.872, 1.600, 36.9),
    ],
)
def test_check_values_of_2017(period, q, elastic, ductility, overstrength, published):
    (found,) = sismica.spectrum("ntc-2017", **LAKE, q=q, k1=0.8, periods=[period]).spectra
    assert (found.ductility[0], found.overstrength[0]) == pytest.approx(
        (ductility, overstrength), abs=5e-4
    )
    # k is rounded to three decimals, which moves the third figure of Q'.
    assert (found.sa[0] / CM, found.design[0] / CM) == pytest.approx((elastic, published), rel=2e-3)


@pytest.mark.parametrize(
    ("name", "zone", "period", "expected"),
    [
        ("rcdf-1976", "III", 0.4, 0.15 / 1.5),
        ("rcdf-1976", "IIIc", 5.0, 0.24 * 3.3 / 5 / 2),
        ("rcdf-1976", "I", 3.2, 0.16 * 0.5 / 2),
        ("rcdf-1976", "II", 1.0, 0.20 / 2),
        ("rcdf-1987", "II", 12.0, 0.32 / 4 / 2),
        ("rcdf-1987", "III", 0.0, 0.10),
        ("ntc-2004", "IIIb", 6.0, 0.45 / 4 / 2),
    ],
)
def test_zone_spectra_by_hand(name, zone, period, expected):
    assert sismica.spectrum(name, zone=zone, periods=[period]).spectra[0].design[
        0
    ] / G == pytest.approx(expected)


@given(
    st.sampled_from(list(EDITIONS)),
    st.floats(0.5, 4.5),
    st.sampled_from([1, 1.5, 2, 4]),
    st.floats(0.02, 0.2),
)
def test_no_spectrum_jumps_at_a_corner(name, site_period, q, damping):
    rules = code(name, period=site_period, **({"damping": damping} if name == "ntc-2020" else {}))
    corners = rules.shape.corners
    for corner in (corners.ta.value, corners.tb.value, 2.5 * corners.tb.value):
        before, at, after = (
            rules.design_acceleration(corner * f, Behaviour(q)) for f in (1 - 1e-9, 1, 1 + 1e-9)
        )
        assert [before, after] == pytest.approx([at, at], rel=1e-6)


def test_appendix_a_parameters_follow_every_piece():
    for ts in np.arange(0.5, 4.5, 0.025):
        (s,) = sismica.spectrum("ntc-2004-a", site_period=float(ts), periods=[1]).spectra
        tables = (
            ([0.5, 1.5], [0.1, 0.25]),
            ([0.5, 1.5, 2.5, 3.5], [0.28, 1.2, 1.2, 0.7]),
            ([0.5, 2.5, 3.25, 3.9], [0.2, 1.5, 1.5, 0.85]),
            ([1.125, 3.5], [1.35, 4.2]),
            ([0.5, 1.65], [1.5, 0.35]),
        )
        assert [s.a0 / G, s.c / G, s.ta, s.tb, s.k] == pytest.approx(
            [np.interp(ts, *t) for t in tables]
        )


def test_damping_by_hand():
    at = code("ntc-2020", damping=0.1).ordinates(3.0, Behaviour(3))
    beta, p = 1 + (0.5**0.5 - 1) * (2.187 / 3) ** 1.2, 0.245 + 0.755 * (2.187 / 3) ** 2
    assert at.spectral.value * G == pytest.approx(beta * 10.092 * p * (2.187 / 3) ** 2)
    assert at.ductility.value == pytest.approx(1 + 2 * sqrt(beta * p / 0.245))


def test_static_forces_of_1987_past_the_plateau():
    """A public worked example: zone I, ΣW = 1900, ΣWh = 16 500, ΣWh² = 175 500."""
    rules = code("rcdf-1987", zone="I")
    rule = rules.static_rule(rules.ordinates(1.17, Behaviour(4)))
    assert rule.linear.value * 1900 / 16500 == pytest.approx(0.070757, abs=2e-6)
    assert rule.quadratic.value * 1900 / 175500 == pytest.approx(0.0016507, abs=2e-7)
    assert rule.coefficient.value == pytest.approx(0.04)


def test_static_forces_of_later_editions_past_the_plateau():
    def rule(name, period):
        rules = code(name)
        found = rules.static_rule(rules.ordinates(period, Behaviour(2)))
        return found.coefficient.value, found.linear.value, found.quadratic.value

    q = (3 / 7) ** 2
    assert rule("ntc-2004", 7) == pytest.approx((0.11 / 2, q, 1.5 * (1 - q)))
    p = 0.245 + 0.755 * (2.187 / 5) ** 2
    assert rule("ntc-2020", 5) == pytest.approx(
        (2.504 / G / (1 + sqrt(p / 0.245)) / 1.75, p, 1.5 * (1 - p))
    )


@pytest.mark.parametrize(
    ("name", "site_period", "expected"),
    [
        ("rcdf-1976", 2, 0),
        ("rcdf-1987", 2, 0.8 * 0.2),
        ("ntc-2004", 2, 0.8 * 0.225),
        ("ntc-2004-a", 0.99, 0.03),
        ("ntc-2004-a", 1.0, 0.05),
        ("ntc-2017", 0.75, 0.04),
        ("ntc-2020", 0.3, 0.04 / 1.75),
        ("ntc-2020", 0.75, 0.05 / 1.75),
        ("ntc-2023", 2, 0.06 / 1.75),
    ],
)
def test_least_base_shear(name, site_period, expected):
    rules, behaviour = code(name, period=site_period), Behaviour(2)
    assert rules.minimum_shear(rules.ordinates(1.5, behaviour), behaviour).value == pytest.approx(
        expected
    )


PLATEAU = 1 + 1 / sqrt(0.245)


@pytest.mark.parametrize(
    ("rules", "behaviour", "expected"),
    [
        (code("rcdf-1976"), Behaviour(4, typed=System(detached_partitions=True)), [4, 0.016]),
        (
            code("ntc-2004"),
            Behaviour(2, "flat-slab", typed=System(detached_partitions=True)),
            [2, 0.006],
        ),
        (code("ntc-2004-a"), Behaviour(3), [6, 0.03, (1 + 2 / sqrt(0.35)) * 2 / 7, 0.002]),
        (code("ntc-2020", period=0.75), Behaviour(2), [3.5, 0.015, PLATEAU * 1.75 / 5, 0.002]),
        (
            code("ntc-2020", period=0.3),
            Behaviour(2, "dual", (1, 1)),
            [4.375, 0.01, PLATEAU * 2.1875 / 6, 0.002],
        ),
        (
            code("ntc-2020"),
            Behaviour(2, irregularity=0.7),
            [3.5, 0.015, 0.7 * PLATEAU * 1.75 / 4, 0.002],
        ),
        (
            code("ntc-2023"),
            Behaviour(2, "dual", (2, 5), irregularity=0.7),
            [1.1 * 2.8, 0.007, PLATEAU * 1.4 / 4, 0.002],
        ),
        (
            code("ntc-2023", performance="immediate-occupancy"),
            Behaviour(4),
            [1.1 * 1.5, 0.0075, 1.5 / 4, 0.002],
        ),
    ],
)
def test_drift_rules_by_hand(rules, behaviour, expected):
    found = rules.drift_rules(rules.ordinates(1.5, behaviour), behaviour)
    assert [
        value for rule in found for value in (rule.amplification.value, rule.limit.value)
    ] == pytest.approx(expected)


def test_importance_and_the_floor_on_the_reduction():
    factors = {
        name: code(name).ordinates(1.5, Behaviour(2, group="A2")).importance.value
        for name in EDITIONS
    }
    assert list(factors.values()) == [1.3, 1.5, 1.5, 1.5, 1.3, 1.3, 1.0, 1.5]
    assert code("ntc-2020").ordinates(0.01, Behaviour(2, irregularity=0.7)).ductility.value == 1


def measures(**values):
    plain = Measures(**{field.name: Measure(0.0) for field in fields(Measures)})
    return replace(plain, **{name: Measure(value) for name, value in values.items()})


@pytest.mark.parametrize(
    ("values", "failed", "factor", "cut_2023"),
    [
        (
            {"slenderness": 4, "stiffness_change": 0.2, "twist": 1.2, "capacity_shortfall": 0.25},
            set(),
            1.0,
            1.0,
        ),
        ({"slenderness": 4.1}, {2}, 1.0, 1.0),
        ({"slenderness": 4.1, "weight_gain": 0.21}, {2, 7}, 0.8, 1.0),
        ({"stiffness_change": 0.21}, {11}, 0.8, 0.8),
        ({"capacity_shortfall": None}, {13}, 0.8, 1.0),
        ({"recess": 0.3}, {4, 5}, 0.8, 1.0),
        ({"recess": 0.41}, {4, 5}, 0.8, 0.7),
        ({"opening_size": 0.41}, set(), 1.0, 0.7),
        ({"stiffness_gain": 1.5, "stiffness_shortfall": 0.6}, set(), 0.7, 0.8),
        ({"stiffness_shortfall": 0.61}, set(), 1.0, 0.33),
        ({"stiffness_change": 0.3, "height_spread": 0.5}, {10, 11}, 0.7, 0.8),
        ({"twist": 1.31}, {12}, 0.7, 0.6),
        ({"twist": 1.31, "size_gain": 0.2}, {8, 12}, 0.7, 0.5),
        ({"strength_gain": 0.41}, set(), 0.7, 1.0),
        ({"unrestrained": 0.31}, {9}, 0.7, 1.0),
    ],
)
def test_the_thirteen_conditions(values, failed, factor, cut_2023):
    found = thirteen_conditions(measures(**values), 2, {})
    assert (found.failed, found.factor, code("ntc-2023").irregularity(found, False)) == (
        failed,
        factor,
        cut_2023,
    )


def test_q_and_declarations_change_the_conditions():
    assert thirteen_conditions(measures(capacity_shortfall=0.2), 4, {}).failed == {13}
    assert thirteen_conditions(measures(recess=0.3), 2, {5: True, 1: False}).failed == {1, 4}


@pytest.mark.parametrize(
    ("values", "factor"),
    [
        ({}, 1),
        ({"aspect": 2.6}, 0.9),
        ({"aspect": 2.6, "eccentricity": 0.2}, 0.8),
        ({"eccentricity": 0.21}, 0.7),
        ({"stiffness_gain": 1.1}, 0.7),
    ],
)
def test_the_eleven_conditions(values, factor):
    assert eleven_conditions(measures(**values), {}).factor == factor


@pytest.mark.parametrize(
    ("capacities", "literal", "lenient"),
    [
        ([1, 2], True, True),
        ([0.6, 1], False, False),
        ([1, 2, 2, 1], False, True),
        ([1, 2, 2, 2, 1], True, True),
        ([1, 1, 2, 1], False, False),
    ],
)
def test_both_readings_of_the_weak_storey_rule(capacities, literal, lenient):
    found = weak_storey_test(capacities, [1] * len(capacities))
    assert (found.literal, found.lenient) == (literal, lenient)


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        (["ntc-2020"], {"zone": "III", "site_period": 2}, "SASID gives"),
        (["ntc-2004"], {"zone": "III"}, "IIIa"),
        (["ntc-2004-a"], {"site_period": 0.4}, "from 0.5 s"),
        (["ntc-2023"], LAKE | {"damping": 0.1}, "damping: ntc-2023 does not use"),
        (["ntc-2020"], LAKE | {"ta": 3}, "Ta may not exceed"),
        (["ntc-2020"], LAKE | {"c": "1009 g"}, "not plausible"),
        (["ntc-2020"], LAKE | {"q": float("nan")}, "not plausible"),
        (["ntc-1999"], {}, "rcdf-1976"),
        ([], {}, "Give a zone"),
    ],
)
def test_a_spectrum_is_never_guessed(names, options, message):
    with pytest.raises(sismica.InputError, match=message):
        sismica.spectrum(*names, **options)


def test_a_comparison_gives_each_edition_its_own_data():
    result = sismica.spectrum("ntc-2004", "ntc-2020", "ntc-2023", zone="IIIb", **LAKE)
    assert [s.c for s in result.spectra] == pytest.approx([0.45 * G, 10.092, 10.092])
    assert [s.code for s in sismica.spectrum(zone="IIIb", site_period=2).spectra] == list(EDITIONS)[
        :4
    ]


def test_an_option_changes_a_buildings_spectrum_and_keeps_the_rest():
    plain, damped = (
        sismica.spectrum("ntc-2020", source=EXAMPLE, damping=z, periods=[1]).spectra[0]
        for z in (None, 0.1)
    )
    assert damped.sa[0] == pytest.approx(plain.sa[0] * 0.5**0.45)
