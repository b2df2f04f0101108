"""Verdicts on ordinary buildings. The right values are worked here from the clauses."""

import re
from math import sqrt

import pytest
from houses import box, wall
from support import CASES, CM, KGF, bare_frame, example, read_toml

import sismica
from sismica.report.document import Finding
from sismica.report.summaries import summary

COMMISSIONS = CASES / "commissions"
LAKE = {"a0": "0.3 g", "c": "1.1 g", "Ta": "1.1 s", "Tb": "2 s", "k": 0.35}
BY_ZONE = ("rcdf-1976", "rcdf-1987", "ntc-2004", "ntc-2004-a")
SPECTRA = {code: {} for code in BY_ZONE} | dict.fromkeys(("ntc-2017", "ntc-2020", "ntc-2023"), LAKE)
SPECTRA["cfe-2015"] = {"a0r": "150 cm/s2", "soil": "III"}


def under(code, description, period="1.8 s", **spectrum):
    spectrum = {"code": code, **SPECTRA[code], **spectrum}
    return description | {"site": {"zone": "IIIb", "period": period, "spectrum": spectrum}}


def findings(result):
    return {str(block.question): block for block in summary(result) if isinstance(block, Finding)}


def told(finding):
    return " ".join(map(str, (finding.answer, *finding.details)))


def warned(result):
    return " ".join(map(str, result.warnings))


@pytest.mark.parametrize("method", ["modal", "static"])
@pytest.mark.parametrize("code", SPECTRA)
def test_a_lean_raises_the_forces_and_drifts_of_every_edition(load, code, method):
    plumb = under(code, bare_frame(2, (5, 5), (5,), system={"Q": 2}, analysis={"method": method}))
    before = sismica.analyse(load(plumb))
    after = sismica.analyse(load(plumb | {"inspection": {"tilt": 0.02}}))
    for old, new in zip(before.directions, after.directions, strict=True):
        assert new.lean_factor == pytest.approx(1 + 5 * 2 * 0.02)
        assert new.storey_shears == pytest.approx([1.2 * each for each in old.storey_shears])
        assert new.static_shears[0] == pytest.approx(1.2 * old.static_shears[0])
        assert new.drift_checks[0].drifts[0] == pytest.approx(1.2 * old.drift_checks[0].drifts[0])
    assert ("rule of NTC-2004" in warned(after)) == ("2004" not in code)


@pytest.mark.parametrize(
    ("tables", "factor"),
    [
        ({"inspection": {"tilt": 0.01}}, 1),
        ({"nonlinear": {"tilt": {"x": -0.012, "y": 0.016}}}, 1.2),
        ({"inspection": {"tilt": 0.005}, "nonlinear": {"tilt": {"y": 0.03}}}, 1.3),
        ({"inspection": {"tilt": 0.02}, "system": {"Q": 2, "lean_factor": 1.5}}, 1.5),
    ],
)
def test_the_larger_lean_counts_unless_a_factor_is_given(load, tables, factor):
    plumb = bare_frame(2, (5, 5), (5,), system={"Q": 2})
    before, after = (sismica.analyse(load(each)) for each in (plumb, plumb | tables))
    assert after.y.base_shear == pytest.approx(factor * before.y.base_shear)


def test_a_lean_raises_both_masonry_methods_each_by_its_own_factor(load):
    before, after = (sismica.masonry(load(box(inspection={"tilt": f}))) for f in (0, 0.03))
    assert after.static.x.coefficient == pytest.approx(1.3 * before.static.x.coefficient)
    quick = [each.simplified.regional.coefficients[0] for each in (before, after)]
    assert quick[1] == pytest.approx((1 + 10 * 0.03) * quick[0])
    brittle = [box(inspection={"tilt": f}, system={"Q": 1}) for f in (0, 0.03)]
    before, after = (sismica.masonry(load(each)).static.x.coefficient for each in brittle)
    assert after == pytest.approx(1.15 * before)


@pytest.mark.parametrize(("storeys", "q", "limit"), [(6, 2, 0.005), (7, 1.5, 0.002)])
def test_masonry_of_over_six_storeys_has_a_lower_q_and_drift_limit(load, storeys, q, limit):
    tower = under("ntc-2023", box(storeys, 8, 8, system={"irregularity": 1}))
    found = sismica.analyse(load(tower))
    assert (found.x.q, found.x.drift_checks[0].limit) == (q, limit)
    tower["system"]["Q"] = 2
    assert ("Past six storeys" in warned(sismica.analyse(load(tower)))) == (storeys == 7)


def tall_ground_storey(height, **spectrum):
    frame = under("ntc-2023", bare_frame(3, system={"Q": 2}), **spectrum)
    frame["storeys"][0]["height"] = f"{height} m"
    return frame


def test_2023_cuts_the_limit_to_a_third_only_under_four_tenths_of_the_stiffness(load):
    mild, severe = (sismica.analyse(load(tall_ground_storey(h))) for h in (5.3, 7.5))
    assert 0.4 < mild.x.stiffnesses[0] / mild.x.stiffnesses[1] < 1 / 1.4
    assert mild.x.drift_checks[0].limit == pytest.approx(0.8 * 0.015)
    assert "nonlinear time history" not in warned(mild)
    assert severe.x.stiffnesses[0] / severe.x.stiffnesses[1] < 0.4
    assert severe.x.drift_checks[0].limit == pytest.approx(0.33 * 0.015)


def test_a_pass_by_an_unconfirmed_threshold_gives_both_results(load):
    frame = tall_ground_storey(5.3, a0="0.04 g", c="0.15 g")
    found = sismica.analyse(load(frame))
    assert 0.00495 < max(found.x.drift_checks[0].drifts) < 0.012
    drift = findings(found)["Drift under NTC-2023"]
    assert drift.tone == "caution"
    assert re.search(r"against 0\.012.*over the limit.*against 0\.00495", told(drift))
    cautious = sismica.analyse(load(frame | {"analysis": {"cautious_rules": True}}))
    assert findings(cautious)["Drift under NTC-2023"].tone == "bad"


def test_the_static_coefficient_of_2023_has_no_floor(load):
    frame = bare_frame(3, system={"Q": 4, "irregularity": 1}, supplied={"x": {"period": "0.72 s"}})
    ductility = 1 + 3 * sqrt(1 / 0.35) * 0.72 / 1.1
    overstrength = 2 + 0.5 * (1 - sqrt(0.72 / 1.1))
    for code, expected in (
        ("ntc-2023", (0.3 + 0.8 * 0.72 / 1.1) / ductility / overstrength),
        ("ntc-2020", 0.3 / overstrength),
    ):
        found = sismica.analyse(load(under(code, frame)))
        assert found.x.static_shears[0] / found.weight == pytest.approx(expected)


@pytest.mark.parametrize(
    ("storeys", "period", "irregularity", "allowed"),
    [
        (6, "1.8 s", 0.7, True),
        (6, "1.8 s", 0.33, False),
        (7, "1.8 s", 0.8, False),
        (7, "0.5 s", 0.8, True),
        (11, "0.6 s", 1, False),
    ],
)
def test_where_2023_allows_the_static_method(load, storeys, period, irregularity, allowed):
    frame = bare_frame(storeys, (5,), (5,), system={"irregularity": irregularity})
    frame = under("ntc-2023", frame | {"analysis": {"method": "static"}}, period)
    assert ("does not allow the static" not in warned(sismica.analyse(load(frame)))) == allowed


@pytest.mark.parametrize(("spacing", "share"), [(24, 1), (28, 0.8), (35, 0), (45, 0)])
def test_sparse_ties_add_less_to_the_shear_strength_of_the_rating(load, spacing, share):
    def strength(ties):
        frame = bare_frame(2, (5,), (5,))
        frame["sections"]["C40"] |= {"ties": ties, "legs": 2, "cover": "5 cm"}
        frame["materials"] |= {"tie_steel": "4200 kgf/cm2"}
        rating = sismica.soft_storey(load(frame)).x.variants[0].ratings[0]
        return rating.columns[0].shear_strength

    ties = 2 * 0.71 * 1.25 * 4200 * KGF * 35 / spacing
    added = strength(f"0.71 cm2 @ {spacing} cm") - strength("0.71 cm2 @ 50 cm")
    assert added == pytest.approx(share * ties, abs=1)


def with_concrete_wall(storeys=1, length=5, steel="1 cm2 @ 20 cm", **changes):
    frame = bare_frame(storeys, (6, 6), (6, 6), **changes)
    frame["sections"]["W"] = {"thickness": "20 cm", "concrete": "250 kgf/cm2"}
    if steel:
        frame["sections"]["W"] |= {"horizontal_steel": steel, "steel": "4200 kgf/cm2"}
    for storey in frame["storeys"]:
        storey["walls"] = [wall(f"W{y}", (0.5, y), (0.5 + length, y), "W") for y in (0, 12)]
    return frame


@pytest.mark.parametrize(
    ("storeys", "length", "alpha"),
    [(1, 5, 0.8), (1, 1, 0.53), (1, 2.6 / 1.75, 0.665), (2, 5, 0.8), (4, 5, 0.53)],
)
def test_a_concrete_wall_takes_the_formula_for_walls(load, storeys, length, alpha):
    found = sismica.analyse(load(with_concrete_wall(storeys, length)))
    stress = (alpha * sqrt(250) + 0.0025 * 4200) * KGF / CM**2
    assert found.x.capacities[0].walls == pytest.approx(2 * 0.75 * stress * 0.2 * length, rel=1e-3)


def test_a_storey_that_only_the_wall_formula_saves_gives_both_results(load):
    frame = with_concrete_wall()
    capacity = sismica.analyse(load(frame)).x.capacities[0].total
    frame["supplied"] = {"x": {"storey_shears": [f"{0.99 * capacity / 1.1} N"]}}
    strength = findings(sismica.analyse(load(frame)))["Shear strength of the storeys"]
    assert re.search("No storey falls short.*taken as beams.*exceeds the shear", told(strength))


def test_unknown_wall_steel_is_named_wherever_it_counts(load):
    building = load(with_concrete_wall(2, steel=None))
    for result in (sismica.check(building), sismica.analyse(building, pushover=True)):
        assert "horizontal steel of wall section W is unknown" in warned(result)
    found = findings(sismica.assess(building))
    assert "their steel is unknown" in told(found["Shear strength of the storeys"])
    assert found["Weak ground storey"].tone != "good"


def test_unknown_bars_in_a_jacket_or_in_the_column_above_are_named(load):
    frame = bare_frame(2, (5,), (5,))
    frame["sections"] |= {"old": {"size": "30 x 30 cm"}}
    frame["sections"]["C40"]["jacket_of"] = "old"
    frame["storeys"][1]["columns"] = "old"
    said = warned(sismica.soft_storey(load(frame)))
    assert "bars inside jacket C40 are unknown" in said
    assert "bars of section old, in the storey above, are unknown" in said


def partly_confined(**section):
    house = box(more=[wall("I", (3, 0), (3, 4), "P")])
    house["sections"] = house["sections"] | {
        "P": {"thickness": "14 cm", "role": "bearing", **section}
    }
    return house


@pytest.mark.parametrize(
    ("section", "outcome"),
    [
        ({}, "data-needed"),
        ({"confined": False}, "data-needed"),
        ({"confined": True}, "passes"),
        ({"tie_columns": "4 #3"}, "passes"),
    ],
)
def test_one_wall_that_is_not_known_to_be_confined_bars_a_pass(load, section, outcome):
    house = partly_confined(**section)
    house["system"] |= {"type": "confined-solid-masonry"}
    found = sismica.masonry(load(house))
    inner = next(each for each in found.walls if each.name == "I")
    assert (found.outcome, inner.shear.outcome, inner.axial.outcome) == (outcome,) * 3
    assert inner.shear.passes == (outcome == "passes")
    assert {each.outcome for each in found.static.storeys} == {outcome}


def test_a_wall_that_would_fail_even_if_confined_fails(load):
    house = partly_confined() | {"supplied": {"floor_weights": ["150 tf"]}}
    found = sismica.masonry(load(house))
    inner = next(each for each in found.walls if each.name == "I")
    assert (found.outcome, inner.shear.outcome, inner.shear.remedies) == ("fails", "fails", ())


def test_no_pass_is_plain_beside_structural_damage(load):
    sound, damaged = (
        findings(sismica.assess(load(box(inspection={"damage": damage}))))
        for damage in ("none", "heavy")
    )
    assert sound["Masonry"].tone == sound["Drift under CFE-2015"].tone == "good"
    assert damaged["Inspection"].tone == "bad"
    assert [name for name, each in damaged.items() if each.tone == "good"] in ([], ["Regularity"])


@pytest.mark.parametrize(
    ("seen", "is_damage"),
    [
        ({"crack_width": "25 mm"}, True),
        ({"crack_width": "1 mm"}, False),
        ({"crack_width": "5 mm", "damage": "non-structural"}, False),
        ({"ageing": "structural"}, True),
        ({"differential_settlement": 0.02}, True),
    ],
)
def test_signs_of_damage_count_as_damage(load, seen, is_damage):
    found = findings(sismica.masonry(load(box(inspection=seen))))
    assert found["Masonry"].tone == ("caution" if is_damage else "good")
    assert (found["Inspection"].tone == "caution") == is_damage


def test_one_analysis_is_no_pass_for_group_a_under_2023(load):
    mild = under("ntc-2023", bare_frame(1, (5,), (5,)), a0="0.04 g", c="0.15 g")
    for group, tone in (("B", "good"), ("A1", "open")):
        found = findings(sismica.analyse(load(mild | {"group": group})))
        assert found["Drift under NTC-2023"].tone == tone


def test_tall_masonry_with_the_q_of_a_low_one_has_no_plain_pass(load):
    tower = under("ntc-2023", box(7, 12, 12, system={"Q": 2}), a0="0.01 g", c="0.03 g")
    tower["materials"]["masonry"]["fm"] = "100 kgf/cm2"
    walls = findings(sismica.masonry(load(tower)))["Masonry"]
    assert walls.tone == "caution"
    assert "Q = 1.5" in told(walls)


def test_a_low_rating_says_that_it_leaves_out_a_lean(load):
    frame = bare_frame(1, (5,), (5,), inspection={"tilt": 0.04})
    rating = findings(sismica.soft_storey(load(frame)))["Collapse potential"]
    assert (str(rating.answer), rating.tone) == ("Low: light class, if it stood plumb", "caution")


def test_masonry_that_is_not_known_to_be_confined_has_no_loss(load):
    house = partly_confined() | {"site": example()["site"]}
    found = sismica.risk(load(house), retrofit=load(box() | {"site": example()["site"]}))
    assert (found.loss.credible, found.retrofit.outcome) == (False, "data-needed")
    assert [str(each.answer) for each in findings(found).values()] == ["Data needed"] * 2


def test_a_drift_that_passes_only_with_a_supplied_period_gives_both_results(load):
    short = {"period": "0.2 s"}
    found = sismica.analyse(load(bare_frame(5, supplied={"x": short, "y": short})))
    drift = findings(found)["Drift under NTC-2020"]
    assert drift.tone == "caution"
    assert "With the model's own it is over the limit" in told(drift)


def test_a_column_that_fails_under_gravity_is_named(load):
    frame = bare_frame(1, (9,), (9,), risk={})
    frame["sections"]["C40"] = {"size": "25 x 25 cm", "bars": "4 #4", "ties": "#2 @ 30 cm"}
    frame["sections"]["V"] = example()["sections"]["V20x40"] | {"top": "5 #8", "bottom": "5 #8"}
    frame["storeys"][0] |= {"dead": "1500 kgf/m2", "beams": "V"}
    building = load(frame)
    pushed = findings(sismica.analyse(building, pushover=True))["Lateral strength, by pushover"]
    assert pushed.tone == "bad"
    assert re.search("fail under gravity alone.*column A-1", told(pushed))
    with pytest.raises(sismica.AnalysisError, match=r"fail under gravity alone.*column A-1"):
        sismica.risk(building)
    assert "column A-1" in told(findings(sismica.assess(building))["Expected loss"])


def test_a_site_period_past_the_map_of_appendix_a_is_warned_of():
    assert not sismica.spectrum("ntc-2004-a", site_period=4).warnings
    assert "outside the range" in warned(sismica.spectrum("ntc-2004-a", site_period=5.5))


@pytest.mark.parametrize(
    "name",
    [
        "waffle-slab/heavy-damage",
        "waffle-slab/with-basement",
        "masonry-on-columns/building",
        "self-built-house/building",
        "self-built-house/declared-unreinforced",
    ],
)
def test_no_unsafe_building_of_the_commissions_shows_a_pass(name):
    found = sismica.assess(sismica.load(COMMISSIONS / f"{name}.toml"))
    assert [question for question, each in findings(found).items() if each.tone == "good"] == []
    gaps = " ".join(map(str, found.not_checked))
    assert ("Punching" in gaps) == ("house" not in name)
    assert ("looks like a basement" in warned(found.analysis)) == ("basement" in name)
    if found.masonry:
        assert "0 fail" not in told(findings(found)["Masonry"])


def test_the_self_built_house_says_how_little_of_it_is_confined():
    found = sismica.masonry(sismica.load(COMMISSIONS / "self-built-house" / "building.toml"))
    assert found.outcome == "data-needed"
    assert sum(each.shear.passes for each in found.walls) == 6
    assert "14 of the 20 masonry walls" in told(findings(found)["Masonry"])


def test_a_loss_that_is_not_credible_has_no_figure_and_no_retrofit_pays(load, tmp_path):
    description = read_toml(COMMISSIONS / "waffle-slab" / "building.toml")
    curve = {"Vy": "40 tf", "dy": "1 cm", "Vu": "42 tf", "du": "1.5 cm"}
    description["risk"] |= {"x": curve, "y": curve, "retrofit": "walls.toml"}
    strong = '{ Vy = "2000 tf", dy = "8 cm", Vu = "2200 tf", du = "40 cm" }'
    (tmp_path / "walls.toml").write_text(
        f'format = 1\nretrofit_of = "building.toml"\ncost = 1000\nrisk.x = {strong}\n'
        f"risk.y = {strong}\n"
    )
    found = sismica.risk(load(description))
    assert found.loss.annual_loss > 0.05 > found.retrofit.loss.annual_loss
    assert (found.loss.credible, found.retrofit.outcome) == (False, "not-credible")
    assert found.retrofit.benefit_cost is None
    page = [block for block in summary(found) if not hasattr(block, "items")]
    assert [str(block.answer) for block in page] == ["Not credible", "Whether it pays is unknown"]
    assert "has been verified" in told(page[0])
