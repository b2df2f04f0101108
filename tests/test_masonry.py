"""The masonry methods: verdicts, limits, reinforcement, the frame model and the report."""

import json
from itertools import product

import pytest
from houses import HOUSE, box, mover, random_house, tapachula, wall
from support import CM, EXAMPLE, KGF, TF, G, read_csv

import sismica
from sismica.codes import masonry as rules
from sismica.methods.masonry import remedies
from sismica.methods.masonry.formulas import wall_steps

KGF_CM2 = KGF / CM**2


@pytest.fixture
def evaluate(load):
    return lambda description: sismica.masonry(load(description))


def outcomes(result):
    return {verdict.method: verdict.outcome for verdict in result.verdicts}


def warned(result, text):
    return any(text in str(warning) for warning in result.warnings)


def test_the_example_fails_in_x_on_its_ground_storey_by_every_method(run):
    assert run("example", "masonry-house")[0] == 0
    status, out, _ = run("masonry", "masonry-house/building.toml", "--json")
    result = json.loads(out)
    first, *seismic, axial = result["verdicts"]
    assert (status, result["outcome"], first["outcome"], axial["outcome"]) == (
        0,
        "fails",
        "fails",
        "passes",
    )
    assert [(v["outcome"], v["storey"], v["direction"]) for v in seismic] == [
        ("fails", "1", "x")
    ] * 5
    assert [v["screening"] for v in result["verdicts"]] == [True] * 4 + [False] * 3
    # The case's default run, with g = 981 cm/s² where we have 980.665.
    assert result["static"]["forces"][0]["shear"] / KGF == pytest.approx(35689.63, rel=4e-4)
    whole = json.loads(run("assess", "masonry-house/building.toml", "--json")[1])
    assert whole["masonry"]["verdicts"] == result["verdicts"]


def test_derived_areas_leave_the_examples_verdicts(evaluate):
    typed, derived = (evaluate(tapachula(areas=areas)) for areas in (True, False))
    assert outcomes(derived) == outcomes(typed)
    assert [(v.storey, v.direction) for v in derived.verdicts[1:6]] == [("1", "x")] * 5


def test_the_files_of_the_command(run):
    for name in ("r.html", "r.png", "r.xlsx", "r.csv"):
        assert run("masonry", HOUSE, "-o", name)[0] == 0
    (row,) = (r for r in read_csv("r.csv") if (r["Storey"], r["Wall"]) == ("1", "X10"))
    assert (float(row["VR (tf)"]), row["Shear"], row["Mesh"]) == (
        pytest.approx(2.149936),
        "Fails",
        "one face, 6x6-8/8 *",
    )
    status, _, error = run("masonry", EXAMPLE)
    assert (status, "no bearing wall of masonry" in error) == (2, True)


def test_a_sound_house_passes_and_missing_data_is_never_a_pass(evaluate):
    description = box(year=2020)
    description["site"]["spectrum"] |= {"a0r": "40 cm/s2", "cr": "100 cm/s2"}
    assert set(outcomes(evaluate(description)).values()) == {"passes"}
    del description["inspection"], description["masonry"]
    result = evaluate(description)
    assert [v.outcome for v in result.verdicts] == ["data-needed"] * 4 + ["passes"] * 3
    assert (result.outcome, "masonry.level_2.C" in str(result.verdicts[1].reasons[0])) == (
        "passes",
        True,
    )


def test_missing_data_cannot_excuse_a_failure(evaluate):
    description = tapachula(areas=True) | {"masonry": {"level_2": {"C": 0.32}}}
    del description["inspection"]
    assert [v.outcome for v in evaluate(description).verdicts[:4]] == ["fails"] * 4


def test_without_tie_column_steel_the_axial_strength_is_only_a_bound(evaluate):
    description = tapachula(areas=True)
    del description["sections"]["M14"]["tie_columns"]
    assert outcomes(evaluate(description))["axial"] == "data-needed"
    description["storeys"][0]["walls"][0]["tie_column_steel"] = "0 cm2"
    assert outcomes(evaluate(description))["axial"] == "fails"


@pytest.mark.parametrize(
    ("description", "method", "reason"),
    [
        (box(3, 6, 4), "simplified-regional", "Height over the smaller side"),
        (box(1, 9, 4), "simplified-constant", "Length of the base"),
        (box(1, 21, 20), "simplified-regional", "Built area"),
        (box(group="A"), "simplified-regional", "group B"),
        (
            box(1, 6, 8, more=[wall(f"I{y}", (0, y), (6, y)) for y in (0.2, 0.4, 0.6, 0.8)]),
            "simplified-regional",
            "Eccentricity",
        ),
        (box(masonry={"compensated_foundation": True}), "simplified-regional", "compensated"),
        (box(5, 12, 12), "level-2", "Storeys"),
        (box(12, 30, 30), "static-storeys", "Height"),
        (box(system={"type": "unreinforced-masonry"}), "static-walls", "confined"),
        (box(system={"type": "reinforced-hollow-masonry"}), "axial", "confined"),
    ],
)
def test_a_method_outside_its_scope_says_why(evaluate, description, method, reason):
    (verdict,) = (v for v in evaluate(description).verdicts if v.method == method)
    assert verdict.outcome == "not-applicable"
    assert any(reason in str(each) for each in verdict.reasons)


def test_a_period_past_the_plateau_gets_no_static_forces(evaluate, tmp_path):
    result = evaluate(box(supplied={"x": {"period": "0.61 s"}}))
    assert (result.outcome, result.static.x.coefficient, result.static.storeys) == (
        "not-applicable",
        None,
        (),
    )
    assert {each.shear for each in result.walls} == {None}
    for name in ("r.html", "r.xlsx", "r.json"):
        sismica.save(result, tmp_path / name)


@pytest.mark.parametrize(
    ("torsion", "gain", "accidental"),
    [("cfe2015", 1.5, [0.05] * 3), ("thesis", 1, [0.05] * 3), ("ntc2023", 1.5, [0.05, 0.075, 0.1])],
)
def test_design_eccentricities(evaluate, torsion, gain, accidental):
    result = evaluate(box(3, more=[wall("I", (0, 1), (6, 1))], masonry={"torsion": torsion}))
    for storey, forces, share in zip(
        result.storeys, result.static.forces[::2], accidental, strict=True
    ):
        own = storey.x.eccentricity
        assert own > 0.1
        assert forces.design_eccentricities == pytest.approx(
            (gain * own + 4 * share, own - 4 * share)
        )


def test_a_house_in_mexico_city_takes_its_code(evaluate, tmp_path):
    spectrum = {
        "code": "ntc-2020",
        "a0": "0.2 g",
        "c": "0.8 g",
        "Ta": "0.9 s",
        "Tb": "1.5 s",
        "k": 0.5,
    }
    result = evaluate(box(2, site={"period": "1.3 s", "spectrum": spectrum}, system={}))
    ratio = result.static.x.period / 0.9
    reduction = (1 + 2**0.5 * ratio) * (2 + 0.5 * (1 - ratio**0.5))
    assert result.static.x.coefficient == pytest.approx((0.2 + 0.6 * ratio) / reduction)
    assert result.static.forces[2].design_eccentricities[0] == pytest.approx(0.4)
    assert (len(result.regularity.conditions), outcomes(result)["simplified-regional"]) == (
        13,
        "not-applicable",
    )
    sismica.save(result, tmp_path / "r.html")


@pytest.mark.parametrize(
    ("speed", "depth", "soil"),
    [(720, 50, "I"), (100, 2, "I"), (359, 30, "III"), (360, 30, "II"), (200, 31, "II")],
)
def test_the_soil_from_its_depth_and_speed(evaluate, speed, depth, soil):
    description = box()
    del description["site"]["spectrum"]["soil"]
    description["site"] |= {"shear_wave_speed": f"{speed} m/s", "soil_depth": f"{depth} m"}
    assert evaluate(description).soil == soil


@pytest.mark.parametrize(
    ("a0r", "factor"), [(49.9, 3 * 4.2), (99.9, 3 * 4.2), (100, 2.7 * 3.9), (200, 2.3 * 3.6)]
)
def test_an_unknown_soil_takes_the_constant_spectrum(evaluate, a0r, factor):
    spectrum = {"code": "cfe-2015", "a0r": f"{a0r} cm/s2", "damping": 0.03}
    result = evaluate(box(site={"spectrum": spectrum}, group="A+"))
    plateau = 1.75 * (0.05 / 0.03) ** 0.45 * factor * a0r * CM / G
    assert result.simplified.constant.coefficients[0] == pytest.approx(plateau / 4)
    assert plateau / 2.5 / 1.25 / 1.1 < result.static.x.coefficient < plateau / 2.5 / 1.25
    assert (result.simplified.regional, warned(result, "soil is not given")) == (None, True)


@pytest.mark.parametrize(
    ("spectrum", "message"),
    [
        ({"code": "cfe-2015", "soil": "II"}, "needs a0r"),
        ({"code": "cfe-2015", "a0r": "0.2 g", "c": "0.5 g"}, "needs a0r"),
        ({"code": "cfe-2015", "a0r": "0.2 g", "soil": "I"}, "soil I needs the plateau"),
        ({"code": "cfe-2015", "a0r": "0.2 g", "soil": "II", "Tb": "3 s"}, "Tb may not exceed Tc"),
        ({"code": "cfe-2015", "a0r": "200 g"}, "not plausible"),
        ({"code": "rcdf-1987", "a0r": "0.2 g"}, "a0r: rcdf-1987 does not use it"),
    ],
)
def test_slips_in_a_cfe_spectrum(load, spectrum, message):
    with pytest.raises(sismica.InputError, match=message):
        load(box(site={"spectrum": spectrum}))


@pytest.mark.parametrize(
    ("failed", "factor"), [((), 1), ((4,), 0.9), ((10,), 0.8), ((11,), 0.8), ((1, 4), 0.8)]
)
def test_the_irregularity_factor(evaluate, failed, factor):
    assert (
        evaluate(box(regularity_cfe={f"c{n}": False for n in failed})).static.x.irregularity
        == factor
    )


def test_hollow_units_and_one_bay_lower_the_reductions(evaluate):
    description = box(system={})
    description["materials"]["masonry"]["net_area"] = 0.6
    result = evaluate(description)
    period, c = result.static.x.period, 847.39 * CM / G
    a = c * (1 if period > 0.1 else 299.43 / 847.39 + (1 - 299.43 / 847.39) * period / 0.1)
    reduction = (1 + 0.5 / 1.5**0.5 * period / 0.6) * (3 - min(period / 0.1, 1) ** 0.5) * 0.8
    assert result.static.x.coefficient == pytest.approx(a / reduction)
    assert result.simplified.regional.coefficients[0] == pytest.approx(c / 1.5 / 2)


def test_level_2_with_columns_and_concrete_walls(evaluate):
    description = box(more=[wall("C", (2, 2), (4, 2), "W")])
    description["materials"]["concrete"] = "200 kgf/cm2"
    description["sections"] |= {
        "W": {"thickness": "15 cm", "material": "concrete"},
        "C": {"size": "30 x 30 cm"},
    }
    description["storeys"][0]["columns"] = [
        {"at": "2 m, 2 m", "section": "C"},
        {"at": "1 m, 1 m", "section": "C", "clear_height": "0.6 m"},
    ]
    result = evaluate(description)
    # kgf: 12 m of masonry, a short column, 1.85 m of wall with one column, and a column of H/d 8.7.
    expected = (0.7 * 1.5 * 1200 * 14 + 15 * 900 + 0.7 * 16 * 185 * 15 + 0.5 * 7 * 900) * 0.8
    assert result.level_2.storeys[0].resistance / KGF == pytest.approx(expected)


@pytest.mark.parametrize(
    ("seen", "item", "grade", "factor", "value"),
    [
        ({"tilt": 0.01}, "tilt", 1, 2, 1.0),
        ({"tilt": 0.02}, "tilt", 1, 2, 0.9),
        ({"tilt": 0.021}, "tilt", 2, 2, 0.8),
        ({"settlement": "20 cm"}, "settlement", 1, 2, 1.0),
        ({"settlement": "41 cm"}, "settlement", 2, 2, 0.8),
        ({"differential_settlement": 0.008}, "differential_settlement", 1, 2, 0.9),
        ({"gap": "0 cm"}, "neighbours", 2, 3, 0.8),
        ({"gap": "2.08 cm"}, "neighbours", 1, 3, 0.9),
        ({"gap": "3.2 cm", "neighbour_height": "2 m"}, "neighbours", 0, 3, 1.0),
        ({"crack_width": "3 mm", "damage": "light"}, "cracks", 1, 4, 0.9),
        ({"repairs": "major"}, "repairs", 2, 4, 0.8),
        ({"year": 2025, "ageing": "non-structural"}, "ageing", 1, 4, 0.9),
        ({"soft_storey": "ground"}, "soft_storey", 1, 1, 0.9),
    ],
)
def test_what_a_visit_finds_is_graded(evaluate, seen, item, grade, factor, value):
    description = box()
    description["inspection"] |= seen
    result = evaluate(description)
    assert {each.name: each.grade for each in result.level_1.items}[item] == grade
    assert result.level_2.factors[factor].value == value


@pytest.mark.parametrize(
    ("height", "keys", "expected"),
    [
        (2.8, {}, 0.6),
        (2.8, {"bearing": 0.07}, (1 - 2 * (1 / 3 + 1 / 24)) * (1 - (20 / 30) ** 2)),
        (1.4, {"exterior": False, "free_top": True}, (1 - 1 / 12) * (1 - (20 / 30) ** 2)),
        (3.5, {"exterior": False}, (1 - 1 / 12) * (1 - (20 / 30) ** 2)),
        (4.5, {}, 0),
    ],
)
def test_the_reduction_for_eccentricity_and_slenderness(height, keys, expected):
    options = {"exterior": True, "bearing": None, "free_top": False} | keys
    assert rules.eccentricity_factor(
        rules.Dimensions.of(0.14, 3, height), **options
    ).value == pytest.approx(expected)


def test_the_area_factor_for_elastic_behaviour_halves_the_limit(evaluate):
    result = evaluate(box(1, 5.2, 1.3, masonry={"fae": "service"}))
    assert [each.area_factor for each in result.walls[:2]] == pytest.approx([1.625, 0.4])
    assert result.simplified.eccentricities[1].limit == pytest.approx(0.05 * 5.2)


@pytest.mark.parametrize(
    ("section", "material", "text"),
    [
        ({"horizontal_steel": "4 mm @ 42 cm"}, {}, "under the least"),
        ({"mesh": "6x6-4/4"}, {}, "over the greatest"),
        ({"horizontal_steel": "#2.5 @ 45 cm"}, {}, "six courses"),
        ({"horizontal_steel": "#3 @ 42 cm"}, {}, "5 % of the joint"),
        ({"mesh": "4.11 mm @ 15 cm"}, {}, "Earlier editions"),
        ({"thickness": "10 cm"}, {}, "under 12 cm"),
        ({"thickness": "10 cm"}, {}, "over 25 times"),
        ({}, {"fm": "120 kgf/cm2", "vm": "10 kgf/cm2"}, "no horizontal steel"),
    ],
)
def test_details_outside_the_rules_get_a_warning(evaluate, section, material, text):
    description = box(masonry={"edition": "ntc-2020"})
    assert not warned(evaluate(description), text)
    description["sections"]["M14"] |= section
    description["materials"]["masonry"] |= material
    assert warned(evaluate(description), text)


def test_a_shop_and_a_clear_height(evaluate):
    description = box()
    del description["storeys"][0]["use"]
    description["storeys"][0] |= {"live": {"maximum": "400 kgf/m2"}, "wall_height": "2.3 m"}
    assert evaluate(description).weight / KGF == pytest.approx(24 * (330 + 360) + 20 * 2.3 * 316.17)


def strong_house(seed):
    description = random_house(seed, mover())
    description["materials"]["masonry"] |= {"fm": "90 kgf/cm2", "vm": "2.5 kgf/cm2"}
    description["site"]["spectrum"] |= {"a0r": "480 cm/s2", "soil": "III"}
    description["system"] = {"Q": 1, "R": 1.2, "redundancy": 0.8, "irregularity": 1}
    return description


@pytest.mark.parametrize("seed", range(4))
def test_the_steel_offered_is_the_lightest_that_passes(load, seed):
    building = load(strong_house(seed))
    failing = [each for each in sismica.masonry(building).walls if not each.shear.passes]
    assert len(failing) > 3
    for each, kind in product(failing, ("mesh", "joint")):
        steps, material = (
            wall_steps(building, each.source.panel, each.load),
            each.source.panel.section.material,
        )
        tried = {
            (size, count): (
                steel.area / steel.spacing,
                each.shear.demand
                / rules.confined_shear_strength(
                    steps.size, material, steel, steps.load
                ).total.value,
            )
            for size, count, steel in remedies._standard(kind, material.course)
            if set(rules.steel_faults(steel, material, each.thickness)) <= {"too-much"}
        }
        (offer,) = (remedy for remedy in each.shear.remedies if remedy.kind == kind)
        amount, ratio = tried[offer.size, offer.curtains]
        enough = [amount for amount, ratio in tried.values() if ratio <= 1]
        assert (offer.passes, offer.demand_over_capacity) == (bool(enough), pytest.approx(ratio))
        if enough:
            assert amount == pytest.approx(min(enough))
        else:
            assert ratio == pytest.approx(min(ratio for _, ratio in tried.values()))


@pytest.mark.parametrize("kind", [0, 1])
def test_the_steel_offered_works_once_it_is_in_the_file(evaluate, kind):
    description = tapachula(areas=True)
    before = evaluate(description).walls
    assert {w.name: w.shear.remedies[kind].passes for w in before if not w.shear.passes} == {
        "X5": False,
        "X7": False,
        "X8": False,
        "X10": True,
    }
    offer = before[7].shear.remedies[kind]
    steel = (
        {"horizontal_steel": offer.size, "horizontal_fy": "6000 kgf/cm2"}
        if kind
        else {"mesh": offer.size}
    )
    description["sections"]["R"] = (
        description["sections"]["M14"] | steel | {"curtains": offer.curtains}
    )
    description["storeys"][0]["walls"][7]["section"] = "R"
    after = evaluate(description)
    assert after.walls[7].shear.demand_over_capacity == pytest.approx(offer.demand_over_capacity)
    gained = (
        after.static.storeys[0].capacity
        - evaluate(tapachula(areas=True)).static.storeys[0].capacity
    )
    assert gained == pytest.approx(after.walls[7].steel_strength)


def test_the_example_runs_through_the_engine():
    building = sismica.load(HOUSE)
    found, result = sismica.analyse(building, pushover=True), sismica.masonry(building)
    x, y = found.nonlinear.pushovers
    assert (x.outcome, y.outcome, x.limit.cause) == ("collapsed", "collapsed", "wall-failure")
    # Along Y three equal walls work in shear, so the two models must be near.
    assert found.y.period == pytest.approx(result.static.y.period, rel=0.05)
    assert y.base_shears.max() == pytest.approx(1.25 / 0.7 * result.storeys[0].y.strength, rel=0.05)
    assert x.base_shears.max() < 0.5 * y.base_shears.max()
    assert warned(found, "Slender walls (X1, X4, X9, X12)")


@pytest.mark.parametrize(
    ("steel", "peak", "drift"), [({}, 1.25, 0.003), ({"mesh": "6x6-8/8"}, 1.5, 0.006)]
)
def test_the_backbone_of_a_wide_column(load, steel, peak, drift):
    description = box(analysis={"p_delta": False})
    description["sections"]["M14"] |= steel
    building = load(description)
    run = sismica.analyse(building, pushover=True).nonlinear.pushovers[0]
    top = run.base_shears.argmax()
    assert run.base_shears[top] / run.first_yield.base_shear == pytest.approx(peak, rel=0.01)
    assert run.roof_displacements[top] / 2.6 == pytest.approx(drift, rel=0.02)
    for each in description["storeys"][0]["walls"]:
        each["cracking_shear"] = "5 tf"
    run = sismica.analyse(load(description), pushover=True).nonlinear.pushovers[0]
    assert run.base_shears.max() == pytest.approx(peak * 10 * TF, rel=0.01)


def test_a_long_wall_that_cracks_after_its_peak_is_refused(load):
    description = box()
    description["storeys"][0]["walls"][0]["cracking_shear"] = "500 tf"
    with pytest.raises(sismica.InputError, match="wall S of storey 1 would crack after its peak"):
        sismica.analyse(load(description), pushover=True)


def test_a_wall_on_the_slab_loads_the_walls_below(load):
    plain, loaded = box(2), box(2)
    loaded["storeys"][1]["walls"].append(wall("I", (2, 1.5), (4, 1.5)))
    first, second = (sismica.analyse(load(each), pushover=True) for each in (plain, loaded))

    def on_the_ground(found):
        return sum(
            found.model.gravity.sustained(bar) for _, bar in found.model.frame.storeys[0].walls
        )

    assert on_the_ground(second) - on_the_ground(first) == pytest.approx(2 * 2.6 * 316.17 * KGF)
    assert second.nonlinear.complete


@pytest.mark.parametrize("seed", range(6))
def test_random_houses_run_through_the_engine_however_they_are_turned(load, seed):
    first, second = (
        sismica.analyse(load(random_house(seed, mover(angle))), pushover=not angle)
        for angle in (0, 25)
    )
    assert first.nonlinear.complete
    assert [m.period for m in second.modes] == pytest.approx(
        [m.period for m in first.modes], rel=1e-3
    )
