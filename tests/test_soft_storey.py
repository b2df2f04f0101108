"""The parts of the method that the thesis's two buildings do not reach."""

from math import inf, pi, sqrt

import pytest
from support import CM, KGF, TF, bare_frame, example

import sismica
from sismica.methods.soft_storey.displacement import displacement_factors, drift_factor
from sismica.methods.soft_storey.scores import category_of, column_rating
from sismica.trace import Step


@pytest.fixture
def rate(load):
    return lambda description: sismica.soft_storey(load(description))


def on_firm_ground(description):
    description["site"]["spectrum"] |= {"a0": "0.1 g", "c": "0.3 g"}
    return description


@pytest.mark.parametrize(
    ("ratio", "rating"),
    [(0, 0), (0.25, 0), (0.2501, 0.1), (0.5, 0.2), (1.1, 0.5), (3, 0.9), (3.01, 0.93), (inf, 0.93)],
)
def test_each_upper_limit_of_a_column_rating_is_inclusive(ratio, rating):
    assert column_rating(Step("D/C", ratio)).value == rating


def test_both_limits_of_the_classes_are_moderate():
    assert [category_of(r) for r in (0.2999, 0.1 + 0.2, 1.5 * (0.8 / 1.5) - 0.1, 0.7001)] == [
        "light",
        "moderate",
        "moderate",
        "intense",
    ]


@pytest.mark.parametrize(
    ("arguments", "alpha"),
    [
        ((1, 1), 1),
        ((2, 1), 2),
        ((2, 1, 2), 0.5),
        ((6, 3, 4), 0.75),
        ((7, 1), 2 + 0.5 / 3),
        ((12, 1), 2.5),
        ((9, 1, 5), 1.5),
        ((9, 2), 1.5),
        ((9, 4, 1), 1),
    ],
)
def test_concentration_of_drift(arguments, alpha):
    assert drift_factor(*arguments) == pytest.approx(alpha)


@pytest.mark.parametrize(
    ("period", "c1", "c2"),
    [
        (0.1, 1 + 3 / 2.4, 1 + 225 / 800),
        (0.7, 1 + 3 / 29.4, 1 + (3 / 0.7) ** 2 / 800),
        (1.0, 1.05, 1),
        (1.01, 1, 1),
    ],
)
def test_displacement_factors(period, c1, c2):
    found = displacement_factors(Step("mu", 4), Step("T", period), Step("a", 60))
    assert [step.value for step in found] == pytest.approx([c1, c2])


@pytest.mark.parametrize(
    ("site", "fema", "rcdf"),
    [
        ({"zone": "I"}, 90, 90),
        ({"soil_class": "B"}, 130, 60),
        ({"soil_depth": "30 m", "period": "0.3 s"}, 90, 60),
    ],
)
def test_the_site_constant(rate, site, fema, rcdf):
    description = bare_frame(1, supplied={"columns": [{"yield_force": "2 tf"}]})
    description["site"] |= site
    ratings = [variant.ratings[0] for variant in rate(description).x.variants]
    assert [(r.strength_ratio - 1) / ((r.c1 - 1) * r.period**2) for r in ratings] == pytest.approx(
        [fema, rcdf]
    )


def test_the_example_is_weak_and_intense_in_x(assessed):
    result = assessed.soft_storey
    assert (result.weak_ground_storey, result.category, result.unrated) == (True, "intense", ("y",))
    assert [(r.variant, r.basis, r.mechanism) for r in result.x.ratings] == [
        ("fema", "governing", 2),
        ("fema", "forced", 1),
        ("fema-rcdf", "governing", 1),
    ]
    # On the plateau, Q' = 1 multiplies the shear by the corrected Q'.
    asked, shear = result.x.weak_storey.requirements, assessed.analysis.x.base_shear
    assert asked.storey_shears[0] == pytest.approx(shear * 0.7 * (1 + sqrt(2)), rel=1e-3)
    assert asked.storey_shears[1] == pytest.approx(
        0.7 * assessed.analysis.x.storey_shears[1], rel=1e-3
    )
    assert not asked.strong_enough


@pytest.mark.parametrize(("margin", "enough"), [(1.09, False), (1.11, True)])
def test_a_weak_storey_resists_its_factored_shear(rate, assessed, margin, enough):
    shear = assessed.soft_storey.x.weak_storey.requirements.storey_shears[0]
    capacities = [f"{times * margin * shear} N" for times in (1, 9, 9, 9, 9)]
    result = rate(example() | {"supplied": {"x": {"storey_capacities": capacities}}})
    assert result.x.weak_storey.requirements.strong_enough == enough


def test_a_weak_storey_keeps_the_overstrength_of_its_system(rate):
    description = example()
    description["system"]["Q"] = 3
    result = rate(description)
    # One mode holds nearly all the mass. It lies on the plateau, c = 0.8, and R0 is 2.
    elastic = 0.8 * result.analysis.modes[0].mass_x * result.analysis.weight
    asked = result.x.weak_storey.requirements
    assert asked.storey_shears[0] == pytest.approx(elastic / 2, rel=1e-4)


def test_unknown_reinforcement_is_presumed_intense_and_has_no_number(rate):
    description = bare_frame()
    description["sections"]["C40"] = {"size": "40 x 40 cm"}
    result = rate(description)
    assert (result.category, result.rating, result.weak_ground_storey) == ("intense", None, None)
    assert (result.x.outcome, result.x.weak_storey.outcome) == ("data-needed", "data-needed")
    assert "C40" in str(result.design_1976.reason)


def test_what_the_rating_does_not_cover_has_no_class(rate):
    steel, reduced, flexible = bare_frame(), bare_frame(), bare_frame()
    steel["sections"]["C40"] = {"size": "40 x 40 cm", "plate": "12 mm"}
    reduced["site"]["spectrum"] = {"code": "rcdf-1987"}
    flexible["storeys"][2]["diaphragm"] = "flexible"
    found = [(r.x.outcome, r.rating, r.category) for r in map(rate, (steel, reduced, flexible))]
    assert found == [
        ("not-applicable", None, None),
        ("data-needed", None, None),
        ("not-applicable", None, None),
    ]


def test_a_single_storey_has_no_weak_storey_test(rate):
    result = rate(bare_frame(1))
    assert (result.weak_ground_storey, result.x.weak_storey.outcome, result.x.outcome) == (
        None,
        "not-applicable",
        "rated",
    )


def test_p_delta_instability_is_not_a_displacement(rate):
    description = example()
    description["site"]["spectrum"] |= {"c": "1.4 g", "Tb": "2 s"}
    rating = rate(description).x.governing
    assert (rating.unstable, rating.amplified_drift, rating.rating) == (True, None, 0.9)
    assert {column.rating for column in rating.columns} == {0.93}


def test_a_column_that_cannot_carry_its_load_is_named(rate):
    description = bare_frame(supplied={"columns": [{"at": "B-2", "dead": "900 tf"}]})
    verdict = rate(description).x
    assert (verdict.outcome, verdict.category) == ("data-needed", "intense")
    assert "column B-2" in str(verdict.reason)


def test_flat_slabs_need_their_gravity_shear(rate):
    description = on_firm_ground(bare_frame(soft_storey={}))
    description["sections"]["V20x40"] |= {
        "size": "100 x 25 cm",
        "top": "6 #5",
        "bottom": "4 #4",
        "slab_strip": True,
    }
    assert "gravity_shear_ratio" in str(rate(description).x.reason)
    description["soft_storey"]["gravity_shear_ratio"] = 0.35
    description["supplied"] = {"columns": [{"at": "B-2", "transfer_moment": "4 tf-m"}]}
    result = rate(description)
    column = next(c for c in result.x.ratings[0].columns if c.columns == ("B-2",))
    assert column.connection_capacity == pytest.approx(0.0275 * 3)
    assert column.flexural_shear == pytest.approx((4 * TF + column.moment / 2) / 2.75)
    assert (column.governs, result.analysis.x.system) == ("slab-connection", "flat-slab")


@pytest.mark.parametrize("load_tf", [30, 120])
def test_flexure_critical_columns(rate, load_tf):
    description = bare_frame(supplied={"columns": [{"dead": f"{load_tf} tf", "live": "0 tf"}]})
    rho, nu = 3 * pi / 4 * 0.9525**2 / (40 * 15), load_tf * 1000 / (1600 * 375)
    expected = 10 * rho + 0.03 if nu < 0.1 else 11.4 * rho + 0.034 - nu * (14 * rho + 0.036)
    assert [c.plastic_rotation for c in rate(description).x.ratings[0].columns] == pytest.approx(
        [expected] * 4
    )


def test_rotation_capacity_fades_under_heavy_load(rate):
    def rotation(nu):
        description = bare_frame(
            supplied={
                "columns": [
                    {
                        "dead": f"{nu * 600} tf",
                        "live": "0 tf",
                        "moment": "20 tf-m",
                        "shear_strength": "20 tf",
                    }
                ]
            }
        )
        description["sections"]["C40"]["ties"] = "#3 @ 30 cm"
        return rate(description).x.ratings[0].columns[0].plastic_rotation

    assert rotation(0.5) > 0
    assert [rotation(0.6), rotation(0.75)] == pytest.approx([rotation(0.5) / 2, 0])


def test_the_worse_sense_of_sway_and_no_cantilever(load):
    description = bare_frame(1, (5,), (5,))
    description["sections"]["V20x40"]["top"] = "4 #6"
    description["storeys"][0] |= {
        "outline": ["A-1", "7 m, 2"],
        "beams": ["V20x40", {"from": "B-1", "to": "7 m, 1", "section": "V20x40"}],
    }
    building = load(description)
    beam = building.sections["V20x40"].with_strengths(1.5, 1.25)
    sagging, hogging = (sismica.flexural_strength(beam, sense=sense) for sense in (1, -1))
    rating = sismica.soft_storey(building).x.ratings[0]
    at = {name: c.beam_moment for c in rating.columns for name in c.columns}
    assert sorted([at["A-1"], at["B-1"]]) == pytest.approx([sagging, hogging])
    feet = sum(c.moment / 2 * len(c.columns) for c in rating.columns)
    assert rating.yield_force == pytest.approx((feet + 2 * (sagging + hogging)) / 2.1)


def test_a_weaker_upper_storey_warns_and_counts_on_request(rate):
    description = on_firm_ground(bare_frame(year=1990))
    description["sections"] |= {
        "V20x40": {"size": "30 x 70 cm", "top": "5 #8", "bottom": "5 #8", "ties": "#3 @ 10 cm"},
        "C25": {"size": "25 x 25 cm", "bars": "4 #4", "ties": "#2 @ 25 cm"},
    }
    description["storeys"][1]["columns"] = "C25"
    result = rate(description)
    upper = next(r for r in result.x.ratings if r.basis == "upper-storey")
    moments = [f.weight * f.elevation for f in result.analysis.floors]
    storey_shear = sum(2 * c.moment / 2.3 * len(c.columns) for c in upper.columns)
    assert (upper.storey, upper.mechanism, upper.decisive) == ("2", 3, False)
    assert upper.yield_force == pytest.approx(storey_shear * sum(moments) / sum(moments[1:]))
    assert upper.rating > result.rating
    assert any("Storey 2 is weaker" in str(w) and "recalled" in str(w) for w in result.warnings)
    description["soft_storey"]["upper_storeys"] = True
    assert rate(description).rating == upper.rating


def test_torsion_by_hand(rate):
    description = bare_frame(1, (6,), (10,), year=1990)
    description["storeys"][0] |= {"mass_centre": "3 m, 9 m", "columns": "C30"}
    description["supplied"] = {"columns": [{"yield_force": "2 tf"}], "x": {"Sa": "1.2 g"}}
    result = rate(description)
    torsion, plain, twisted = result.x.variants[0].torsion, *result.x.variants[0].ratings
    assert torsion.ratio == pytest.approx(8 * 4 / (8 * 5 + 8 * 3))
    factors = {name: c.torsion_factor for c in twisted.columns for name in c.columns}
    assert factors == pytest.approx({"A-1": 1, "B-1": 1, "A-2": 1.875, "B-2": 1.875})
    assert twisted.worst_column.demand_over_capacity == pytest.approx(
        1.875 * plain.worst_column.demand_over_capacity
    )
    assert result.x.rating == plain.rating < twisted.rating
    assert any(
        a.status == "recalled" and a.key == "soft_storey.torsion" for a in result.assumptions
    )
    description["soft_storey"]["torsion"] = True
    assert rate(description).x.rating == twisted.rating


def test_crushing_displacement_by_hand(assessed):
    ductility = assessed.soft_storey.x.ductility[0]
    backbone, curve = ductility.backbone, ductility.backbone.curve
    core, penetration = 20 + 1.905 + 0.79375, 0.022 * 5250 * KGF / 100 * 0.01905
    volume = 6 * pi / 4 * 0.79375**2 / (core * 20)
    ultimate = (0.004 + 1.4 * volume * 5250 * 0.1 / (1.5 * 375)) / curve.neutral_axis
    hinge, length, phi = 2 * penetration, 3.1 + 2 * penetration, 2.12 * 5250 / 2e6 / 0.3
    gain = curve.ultimate.moment / curve.first_yield.moment
    assert backbone.crushing == pytest.approx(
        gain * phi * length**2 / 6 + hinge * (ultimate - phi * gain) * (length - hinge)
    )
    assert (backbone.governs, backbone.capacity) == ("shear", backbone.axial_failure)
    assert (
        ductility.indicators.wide_ties,
        ductility.indicators.high_load,
        ductility.non_ductile,
    ) == (True, False, True)


def test_the_1976_combinations_by_hand(rate):
    description = bare_frame(1, (6,), (6,), analysis={"rigid_joints": 0})
    description["soft_storey"]["check_1976"] = {"Q": 1}
    result = rate(description)
    model, design = result.analysis.model, result.design_1976
    checks = {check.check: check for check in design.members}
    slab, frame = 36 / 4, 0.16 * 1.5 * 2400 + 0.08 * 5.6 * 2400
    assert checks["column-axial"].demand / KGF == pytest.approx(1.4 * (slab * 690 + frame))

    bar = model.frame.storeys[0].columns[0][1]
    sx, sy = (d.demand.peak.bars[bar, 0, 1] for d in design.directions)
    gravity = abs((model.gravity.dead.forces + model.gravity.instantaneous.forces)[bar, 0, 1])
    assert checks["column-shear"].demand == pytest.approx(1.1 * (gravity + sx + 0.3 * sy))

    # Mid-span sagging is the simple-span moment less that at the ends.
    description["sections"]["V20x40"]["top"] = "4 #8"
    check = next(c for c in rate(description).design_1976.members if c.check == "beam-flexure")
    end = (model.gravity.dead.forces + model.gravity.maximum.forces)[
        model.frame.storeys[0].beams[0][1], 0, 4
    ]
    simple = (9 * 690 / 6 + 0.08 * 5.6 * 2400 / 8) * 6 * KGF
    assert check.combination == "1.4 G"
    # The load stands on 24 stations, which is good to 1/24² of the simple-span moment.
    assert check.demand / 1.4 + end == pytest.approx(simple, rel=1 / 24**2)
    assert check.strength / (KGF * CM) == pytest.approx(693426, rel=1e-3)


def test_the_1976_check_passes_fails_or_stands_aside(rate, assessed):
    strong = bare_frame(1, (4, 4), (4, 4))
    strong["sections"]["V20x40"] |= {"top": "3 #6", "bottom": "3 #6"}
    no_zone = bare_frame(1)
    del no_zone["site"]["zone"]
    found = [rate(d).design_1976.outcome for d in (strong, strong | {"year": 2000}, no_zone)]
    assert [*found, assessed.soft_storey.design_1976.outcome] == [
        "passes",
        "not-applicable",
        "data-needed",
        "fails",
    ]


def test_a_run_does_not_depend_on_the_one_before(rate, assessed):
    rate(bare_frame())
    assert sismica.to_dict(rate(example())) == sismica.to_dict(assessed.soft_storey)


def test_beams_across_the_direction_do_not_spare_the_slab_connection(rate):
    description = bare_frame()
    for storey in description["storeys"]:
        storey["beams"] = {"along": "x", "section": "V20x40"}
    result = rate(description)
    assert (result.x.outcome, result.y.outcome) == ("rated", "data-needed")
    assert any("No beam joins its columns along Y" in str(warning) for warning in result.warnings)


def test_a_supplied_shear_strength_never_raises_the_sway_strength(rate):
    description = bare_frame()
    description["sections"]["C40"]["ties"] = "#2 @ 30 cm"
    own = rate(description).x.variants[1].ratings[0]
    lower = 0.8 * min(column.shear_strength for column in own.columns)
    description["supplied"] = {"columns": [{"shear_strength": f"{lower} N"}]}
    assert rate(description).x.variants[1].ratings[0].yield_force <= own.yield_force


def test_a_pinned_foot_takes_no_moment(rate):
    for variant in rate(bare_frame(2, analysis={"base": "pinned"})).x.variants:
        sway = sum(len(c.columns) * c.moment / 2.6 for c in variant.ratings[0].columns)
        assert variant.mechanisms[0].base_shear == pytest.approx(sway)


def test_steel_beams_count_by_their_plastic_moment(rate):
    description = bare_frame(1)
    description["sections"]["V20x40"] = {
        "size": "20 x 40 cm",
        "plate": "1 cm",
        "steel": "2500 kgf/cm2",
    }
    corner = rate(description).x.ratings[0].columns[0]
    assert corner.beam_moment / (KGF * CM) == pytest.approx(
        1.25 * 2500 * (20 * 40**2 - 18 * 38**2) / 4
    )


def test_beams_cannot_yield_under_bearing_walls(rate):
    description = bare_frame()
    description["sections"]["M15"]["role"] = "bearing"
    for storey in description["storeys"][1:]:
        storey |= {
            "columns": [],
            "beams": [],
            "walls": {"line": list("ABCD1234"), "section": "M15"},
        }
    assert {m.number for m in rate(description).x.variants[0].mechanisms} == {1, 3}


def test_an_open_storey_above_walls_is_rated(load, tmp_path):
    description = bare_frame(4)
    for index in (0, 2, 3):
        description["storeys"][index]["walls"] = {"line": list("1234"), "section": "M15"}
    description["storeys"][1]["columns"] = "C30"
    result = sismica.soft_storey(load(description))
    assert (result.x.outcome, result.x.rating) == ("not-applicable", None)
    assert any("Storey 2 rates" in str(warning) for warning in result.warnings)
    sismica.save(result, tmp_path / "report.html")
    description["soft_storey"]["upper_storeys"] = True
    counted = sismica.soft_storey(load(description)).x
    assert (counted.outcome, counted.governing.storey) == ("rated", "2")


def test_the_1976_check_covers_walls(rate):
    description = bare_frame(1, (6,), (6,))
    description["storeys"][0]["walls"] = {"line": ["1", "2"], "section": "M15"}
    description["soft_storey"]["check_1976"] = {"accidental_eccentricity": 0}
    result = rate(description)
    demand, own = result.design_1976.directions[0].demand, result.analysis.model.frame.storeys[0]
    in_columns = sum(demand.peak.bars[bar, 0, 1] for _, bar in own.columns)
    check = next(check for check in result.design_1976.members if check.check == "wall-shear")
    # P-Δ is within the columns' shears, and the small rest is the struts' share of Y's earthquake.
    assert check.demand == pytest.approx(
        1.1 * (demand.peak.shears[0, 0] - in_columns) / 2, rel=0.01
    )
    assert check.strength == pytest.approx(0.7 * 0.5 * 3 * 15 * 560 * KGF)
