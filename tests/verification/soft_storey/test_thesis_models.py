"""Ordaz Miranda (2023), models 1 and 3, from a building file through the whole method.

A check marked "reproduces" is tested against the printed value, and any other against the
case's second calculation. One that "differs" also shows the printed value, with its erratum.
"""

from functools import cache

import pytest
from support import CASES, CM, KGF, G, grid, load_dict, read_toml

import sismica
from sismica.codes import concrete
from sismica.members.profile import Profile
from sismica.members.web import Web
from sismica.methods.soft_storey.rules import Rules
from sismica.methods.soft_storey.scores import category_of, column_rating, storey_score
from sismica.trace import Step

MODELS = {
    path.stem: read_toml(path) for path in sorted((CASES / "soft-storey").glob("model-*.toml"))
}

# Where the six types of Table 5.35 stand, by their position, count and tributary area.
TYPES = (
    ("A-1", "D-1", "A-5", "D-5"),
    ("A-2", "D-2", "A-4", "D-4"),
    ("B-1", "C-1", "B-5", "C-5"),
    ("A-3", "D-3"),
    ("B-2", "C-2", "B-4", "C-4"),
    ("B-3", "C-3"),
)
VARIANTS = {"fema": "fema", "rcdf": "fema-rcdf"}

# How the page words the parts of a check's id.
WORDS = {
    "column": "Column",
    "beam": "Beam",
    "base_shear": "Base shear of 1976",
    "drift": "Drift",
    "regularity": "Regularity",
    "weak": "Weak storey",
    "ern": "Quick screen",
    "fema": "FEMA",
    "rcdf": "FEMA-RCDF",
    "from_DC": "from the printed D/C",
    "x": "X",
    "y": "Y",
    "Pu_limit": "largest Pu for VcR",
    "VcR_cap": "cap on VcR",
    "shear_ok": "passes in shear",
    "ok_xy": "the printed one passes, in X and Y",
    "req11_ok_xy": "condition 11 is met, in X and Y",
    "flags": "CE1 < 0.6 CE of each upper storey",
    "lenient": "by half of the storeys",
    "literal": "by the rule that it quotes",
    "capacity_from_y": "capacities, from those in Y",
    "N_over_C": "storeys over bays",
    "R_avg": "mean rating",
    "R_adj": "adjusted rating",
    "SR_raw": "SR before its bounds",
    "column_Mn_from_section": "column Mn",
    "beam_Mn_from_section": "beam Mn",
    "V_mech1": "base shear of mechanism 1",
    "V_mech2": "base shear of mechanism 2",
    "mu": "μ",
    "delta_eff": "δeff",
    "delta_x": "δx",
    "delta_x1": "δx with P-Δ",
    "gamma": "γ",
    "theta_c": "θc",
    "connection_capacity": "capacity of the connection",
    "DC": "D/C",
    "DC_fitted": "D/C with a fitted drift and model 1's capacities",
    "types_2_to_6": "types 2 to 6",
    "column_strength_without_override": "column strength",
}
UNITS = {
    key: unit
    for unit, keys in {
        "kgf": "PR Pu_limit VcR VcR_cap VsR VR minimum capacity_from_y Pg Vn Vp V_mech1 V_mech2 Vy "
        "column_strength_without_override",
        "kgf·cm": "MR column_Mn_from_section beam_Mn_from_section",
        "cm": "delta_eff delta_x delta_x1 connection_capacity",
        "s": "Te",
    }.items()
    for key in keys.split()
}


def listed(values, unit):
    return [f"{value} {unit}" for value in values]


def describe(case, folder):
    given = case["inputs"]
    column, beam, types, storeys = (given[k] for k in ("column", "beam", "column_types", "storeys"))
    rows = zip(given["test_spectrum"]["T"], given["test_spectrum"]["Sa"], strict=True)
    (folder / "spectrum.csv").write_text("T (s),Sa (g)\n" + "".join(f"{t},{a}\n" for t, a in rows))
    description = {
        "format": 1,
        "site": {
            "zone": "III",
            "period": "1.3 s",
            "spectrum": {"code": "ntc-2020", "file": "spectrum.csv"},
        },
        "system": {"Q": given["Q"]},
        "grid": grid(*([bay * CM for bay in given[key]] for key in ("bays_x", "bays_y"))),
        "materials": {
            "concrete": f"{given['materials']['fc']} kgf/cm2",
            "steel": {
                "fy": f"{given['materials']['fy']} kgf/cm2",
                "modulus": f"{given['materials']['Es']} kgf/cm2",
            },
            "masonry": {"fm": "20 kgf/cm2", "vm": "3 kgf/cm2"},
        },
        "sections": {
            "C": {
                "size": f"{column['h']} x {column['b']} cm",
                "cover": f"{column['cover']} cm",
                "bars": f"8 x {column['bar_rows'][0][1] / 3} cm2",
                "ties": f"{column['Av'] / 3} cm2 @ {column['s']} cm",
                "legs": 3,
            },
            "V": {
                "size": f"{beam['b']} x {beam['h']} cm",
                "cover": f"{beam['cover']} cm",
                "top": f"2 x {beam['bar_rows'][0][1] / 2} cm2",
                "bottom": f"2 x {beam['bar_rows'][1][1] / 2} cm2",
                "ties": f"{beam['Av'] / 2} cm2 @ {beam['s']} cm",
            },
            "M": {"thickness": "15 cm"},
        },
        "storeys": [
            {
                "height": f"{height} cm",
                "dead": "600 kgf/m2",
                "use": "dwelling",
                "columns": "C",
                "beams": "V",
                "walls": [{"line": ["A", "D", "1", "5"] if index else ["A", "D"], "section": "M"}],
            }
            for index, height in enumerate(given["storey_heights"])
        ],
        "supplied": {
            "floor_weights": listed(given["floor_weights"], "kgf"),
            "columns": [
                {"at": list(places), "dead": f"{dead} kgf", "live": f"{live} kgf"}
                for places, dead, live in zip(TYPES, types["dead"], types["live"], strict=True)
            ],
        },
    }
    for axis in "xy":
        description["supplied"][axis] = {
            "period": f"{given[f'modal_period_{axis}']} s",
            "storey_shears": listed(storeys[f"design_shear_{axis}"], "kgf"),
            "storey_stiffnesses": listed(storeys[f"stiffness_{axis}_tf_per_m"], "tf/m"),
            "storey_capacities": listed(storeys[f"capacity_{axis}"], "kgf"),
            "wall_capacities": listed(storeys[f"wall_capacity_{axis}"], "kgf"),
        }
    return description


def override(description, values):
    supplied = description["supplied"]
    supplied["beam_moments"] = {"V": f"{values['beam_Mn']} kgf-cm"}
    supplied["x"]["Sa"] = f"{values['Sa']} g"
    for entry, moment, ratio in zip(
        supplied["columns"], values["column_Mn"], values["Vg_over_Vc"], strict=True
    ):
        entry |= {"moment": f"{moment} kgf-cm", "gravity_shear_ratio": ratio}
        if "column_yield_force" in values:
            entry["yield_force"] = f"{values['column_yield_force']} kgf"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    @cache
    def running(model, profile, overrides=None, without=None, corrected=False, full_ties=False):
        case, folder = MODELS[model], tmp_path_factory.mktemp("case")
        description = describe(case, folder)
        description["soft_storey"] = {"profile": profile, "gravity_shear_ratio": 0.6}
        if overrides:
            override(
                description, {k: v for k, v in case["overrides"][overrides].items() if k != without}
            )
        if full_ties:
            strengths = case["reference"]["fema"]["Vn"]
            for entry, strength in zip(description["supplied"]["columns"], strengths, strict=True):
                entry["shear_strength"] = f"{strength} kgf"
        if corrected:
            description["supplied"]["x"]["storey_capacities"] = listed(
                case["weak_x_corrected"]["capacity"], "kgf"
            )
        if "rcdf1976" in case:
            description["site"]["spectrum"]["Ta"] = f"{case['rcdf1976']['base_shear']['Ta']} s"
        return sismica.soft_storey(load_dict(description, folder))

    return running


def rating_of(result, variant, mechanism=None):
    return next(
        r
        for r in result.x.ratings
        if r.variant == VARIANTS[variant] and mechanism in (None, r.mechanism)
    )


def by_type(entries, value, unit=1.0):
    found = [value(next(e for e in entries if places[0] in e.columns)) for places in TYPES]
    return [float("inf") if each is None else each / unit for each in found]


def rating_values(result, variant, mechanism=None):
    """In kgf and cm, under the names of the cases."""
    r = rating_of(result, variant, mechanism)
    mechanisms = next(v.mechanisms for v in result.x.variants if v.variant == r.variant)
    columns = {
        "Pg": ("axial_load", KGF),
        "column_Mn": ("moment", KGF * CM),
        "Vn": ("shear_strength", KGF),
        "Vp": ("flexural_shear", KGF),
        "column_strength": ("sway_strength", KGF),
        "strength_ratio": ("joint_ratio", 1),
        "gamma": ("drift_share", 1),
        "theta_c": ("plastic_rotation", 1),
        "column_capacity": ("column_capacity", CM),
        "connection_capacity": ("connection_capacity", CM),
        "DC": ("demand_over_capacity", 1),
        "CR": ("rating", 1),
    }
    backbones = {"shear": "shear_failure", "axial": "axial_failure", "buckling": "bar_buckling"}
    return {
        **{
            key: by_type(r.columns, lambda c, n=name: getattr(c, n), unit)
            for key, (name, unit) in columns.items()
        },
        **{
            f"backbone_{key}": by_type(
                result.x.ductility, lambda c, n=name: getattr(c.backbone, n), CM
            )
            for key, name in backbones.items()
        },
        **{f"V_mech{m.number}": m.base_shear / KGF for m in mechanisms if m.number < 3},
        "backbone_yield": result.x.ductility[0].backbone.yielding / CM,
        "beam_Mn": by_type(r.columns, lambda c: c.beam_moment, KGF * CM)[0],
        "mechanism": r.mechanism,
        "Vy": r.yield_force / KGF,
        "Te": r.period,
        "Sa": r.sa / G,
        "Cm": r.mass_factor,
        "mu": r.strength_ratio,
        "C1": r.c1,
        "C2": r.c2,
        "delta_eff": r.displacement / CM,
        "alpha": r.alpha,
        "delta_x": r.drift / CM,
        "stability": r.stability,
        "delta_x1": float("inf") if r.unstable else r.amplified_drift / CM,
        "R_avg": r.average,
        "COV": r.variation,
        "R_adj": r.adjusted,
        "SR_raw": r.unbounded,
        "BR": r.rating,
        "rating_class": r.category,
    }


def member_values(case, building, name):
    column = name == "column"
    web = Web.of(Profile.of(building.sections["C" if column else "V"], 0 if column else 1))
    load = Step("P", case["inputs"]["column"]["Pu"] * KGF) if column else None
    shear, factor = (
        concrete.shear_strength(web, load, steel_ratio="total"),
        concrete.resistance_factor(0.75),
    )
    demand = case["inputs"]["column"]["Vu"] if column else case["rcdf1976"]["beam_Vu"]
    return {
        "PR": concrete.axial_strength(web, factor).value / KGF,
        "Pu_limit": concrete.axial_limit(web, factor).value / KGF,
        "VcR": shear.concrete.value / KGF,
        "VcR_cap": concrete.concrete_shear_cap(web, factor).value / KGF,
        "VsR": shear.steel.value / KGF,
        "VR": shear.total.value / KGF,
        "shear_ok": shear.total.value >= demand * KGF,
        "MR": concrete.flexural_strength(web).value / (KGF * CM),
    }


def score_values(case, building, variant):
    types = case["inputs"]["column_types"]
    share = 0.25 if variant == "fema" else 1
    loads = [dead + share * live for dead, live in zip(types["dead"], types["live"], strict=True)]
    ratings = [column_rating(Step("D/C", ratio)).value for ratio in case["printed_DC"][variant]]
    each = [
        (r, p)
        for r, p, count in zip(ratings, loads, types["count"], strict=True)
        for _ in range(count)
    ]
    score = storey_score(*zip(*each, strict=True), Rules.of(building))
    return {
        "CR": ratings,
        "R_avg": score.average.value,
        "R_adj": score.adjusted.value,
        "SR_raw": score.raw.value,
        "BR": score.rating.value,
        "class": category_of(score.rating.value),
    }


def weak_values(verdict):
    test = verdict.weak_storey.test
    return {
        "CE": list(test.ratios),
        "flags": list(test.flags),
        "literal": test.literal,
        "lenient": test.lenient,
    }


def computed(run, model, identifier):
    case, result = MODELS[model], run(model, "thesis")
    analysis, building = result.analysis, result.analysis.building
    match identifier.split("."):
        case ["column" | "beam" as member, key]:
            return member_values(case, building, member)[key]
        case ["base_shear", "R"]:
            steps = result.design_1976.directions[0].working.steps()
            return next(step.value for step in steps if step.symbol == "R")
        case ["base_shear", "minimum"]:
            # The thesis uses another weight here than in its rating (erratum E4).
            share = result.design_1976.directions[0].minimum_shear / analysis.weight
            return share * case["rcdf1976"]["base_shear"]["W0"]
        case ["drift", "ok_xy"]:
            return [
                case["rcdf1976"][f"max_drift_{d.direction}"] <= d.drift.limit
                for d in result.design_1976.directions
            ]
        case ["spectrum1976", _]:
            return [d.demand.at.design.value for d in result.design_1976.directions]
        case ["regularity", "req11_ok_xy"]:
            return [stiffness_condition(model, axis, run.folder) for axis in "xy"]
        case ["regularity", "factor"]:
            assert analysis.regularity.failed <= {11, 13}
            return analysis.regularity.factor
        case ["weak", "x", "capacity_from_y"]:
            pairs = zip(analysis.y.capacities, analysis.x.capacities, strict=True)
            return [(y.columns + x.walls) / KGF for y, x in pairs]
        case ["weak", axis, key]:
            return weak_values(getattr(result, axis))[key]
        case ["ern", "N_over_C"]:
            return len(building.storeys) / analysis.x.behaviour.bays[0]
        case [variant, "from_DC", key]:
            return score_values(case, building, variant)[key]
        case [variant, "DC_fitted", _]:
            # This one checks an erratum (E16) and not the method: only model 1's capacities fit.
            stale = rating_values(run("model-1", "thesis", variant), variant)["connection_capacity"]
            return [case["fitted"][variant]["delta_x1"] / capacity for capacity in stale[1:]]
        case [variant, key] if key.endswith("_from_section"):
            return rating_values(result, variant)[key.removesuffix("_from_section")]
        case [variant, "column_strength_without_override"]:
            return rating_values(run(model, "thesis", variant, "column_yield_force"), variant)[
                "column_strength"
            ]
        case [variant, key]:
            return rating_values(run(model, "thesis", variant), variant)[key]


def stiffness_condition(model, axis, folder):
    """Condition 11 when both directions have the stiffnesses of one."""
    description = describe(MODELS[model], folder)
    supplied = description["supplied"]
    supplied["x"]["storey_stiffnesses"] = supplied["y"]["storey_stiffnesses"] = supplied[axis][
        "storey_stiffnesses"
    ]
    return 11 not in sismica.analyse(load_dict(description, folder)).regularity.failed


@pytest.mark.parametrize(
    ("model", "check"),
    [
        pytest.param(model, check, id=f"{model}-{check['id']}")
        for model, case in MODELS.items()
        for check in case["check"]
    ],
)
def test_thesis_profile(compare, run, tmp_path, model, check):
    run.folder = tmp_path
    found, parts = computed(run, model, check["id"]), check["id"].split(".")
    tolerance = {"rel": check.get("rtol", 0), "abs": check.get("atol", 0)}
    labels = {
        "quantity": ", ".join(WORDS.get(part, part) for part in parts),
        "unit": UNITS.get(parts[-1], ""),
        "where": check["source"].replace("Section ", "§").replace("-", " to "),
        "table": model.replace("-", " ").capitalize(),
    }
    if check["status"] == "reproduces":
        compare("published.soft_storey", found, check["printed"], **tolerance, **labels)
        return
    compare("second.thesis_profile", found, check["computed"], **tolerance, **labels)
    if "printed" in check:
        # The shear verdicts name no erratum: they follow from the ties'.
        erratum = "E1" if parts[-1] == "shear_ok" else check.get("note", "").split("; ")[-1]
        compare.differs("published.soft_storey", found, check["printed"], why=erratum, **labels)


def tie_strength_lost(given):
    """In kgf, with the expected yield stress of 1.25 fy."""
    column = given["column"]
    depth = column["h"] - column["cover"]
    whole = column["Av"] * 1.25 * given["materials"]["fy"] * depth / column["s"]
    return whole * min(max(4 * column["s"] / depth - 3, 0), 1)


@pytest.mark.parametrize(
    ("model", "name", "key"),
    [
        (model, name, key)
        for model, case in MODELS.items()
        for name, values in case["reference"].items()
        for key in values
    ],
)
def test_recommended_profile(compare, run, model, name, key):
    expected = MODELS[model]["reference"][name][key]
    variant, mechanism = name.split("_")[0], 1 if name.endswith("mechanism_1") else None
    # The second calculation counts ties in full, where ASCE 41-17 fades them past 0.75 d. So its
    # Vn is lowered for the comparison, and is supplied for the steps that follow from it.
    lost = tie_strength_lost(MODELS[model]["inputs"]) if variant == "fema" else 0
    if key == "Vn":
        expected = [each - lost for each in expected]
    result = run(model, "recommended", full_ties=bool(lost) and key != "Vn")
    found = rating_values(result, variant, mechanism)[key]
    share = 0 if key in ("mechanism", "rating_class", "CR") else 0.005
    compare("second.recommended_profile", found, expected, rel=share, quantity=key)


@pytest.mark.parametrize("model", MODELS)
def test_verdict_is_the_worst_rating_and_y_is_out_of_scope(run, model):
    result = run(model, "recommended")
    worst = max(MODELS[model]["reference"].values(), key=lambda values: values["BR"])
    assert result.rating == pytest.approx(worst["BR"], rel=0.005)
    assert result.category == worst["rating_class"]
    assert (result.unrated, result.y.outcome, result.y.rating) == (("y",), "not-applicable", None)


@pytest.mark.parametrize("model", MODELS)
def test_weak_storey_with_the_stirrup_erratum_corrected(compare, run, model):
    expected, found = (
        MODELS[model]["weak_x_corrected"],
        weak_values(run(model, "recommended", corrected=True).x),
    )
    compare("second.thesis_profile", found.pop("CE"), expected["CE"], abs=0.001, quantity="CE")
    compare("second.thesis_profile", found, expected)


@pytest.mark.parametrize("model", MODELS)
def test_geometry_gives_the_column_types(run, model):
    types, result = MODELS[model]["inputs"]["column_types"], run(model, "recommended")
    columns = [
        next(c for c in rating_of(result, "fema").columns if places[0] in c.columns)
        for places in TYPES
    ]
    assert [set(c.columns) for c in columns] == [set(places) for places in TYPES]
    assert [len(c.columns) for c in columns] == types["count"]
    assert [c.position for c in columns] == types["position"]
    assert [len(c.strengths.type.facts.beam_moments) for c in columns] == types["beams_in_x"]
