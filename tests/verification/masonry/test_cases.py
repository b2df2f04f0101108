"""Córdova Peralta (2021): what it printed, and second calculations of the corrected method."""

import re
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest
from comparisons.recorder import decimals
from support import CASES, CM, KGF, G, load_dict, read_csv, read_toml

import sismica
from sismica.codes import cfe2015, masonry
from sismica.methods.masonry.formulas import wall_steps

FOLDER = CASES / "masonry"
HOUSES = sorted(path.name.removesuffix("_house.toml") for path in FOLDER.glob("*_house.toml"))
KGF_CM2 = KGF / CM**2
CASE_G = 981  # cm/s²
ITEMS = {
    "plan": ("eccentricity", "recesses", "aspect"),
    "elevation": ("slenderness", "discontinuities", "soft_storey", "short_columns"),
    "foundation": ("tilt", "differential_settlement", "settlement"),
    "site": ("seismicity", "wind", "neighbours"),
    "deterioration": ("cracks", "repairs", "ageing"),
}
CLOSE = {"rel": 1e-4, "abs": 1e-4}  # as the cases state
ROUNDING = 0.515  # of the last digit: the tolerance of the printed values with few figures

# How the page words a printed quantity, by the end of its name, and its unit.
WORDS = {
    "P": ("Load P", "kgf"),
    "VmR": ("Strength VmR", "kgf"),
    "VmR with P": ("VmR at the printed P", "kgf"),
    "K": ("Stiffness K", "kgf/cm"),
    "Vu_simplified": ("Simplified shear", "kgf"),
    "Vu_static": ("Static shear", "kgf"),
    "W": ("Weight", "kgf"),
    "J": ("Torsional stiffness", "kgf·m²/cm"),
    "T": ("Period", "s"),
    "Vr": ("Resistance Vr", "kgf"),
    "Va": ("Action Va", "kgf"),
    "S": ("Condition S", ""),
    "score": ("Score", ""),
    "c": ("Plateau c", "cm/s²"),
    "max_es_ratio": ("Largest eccentricity over the plan's size", ""),
    "Cs_constant": ("Coefficient, constant spectrum", ""),
    "Cs_regional": ("Coefficient, regional spectrum", ""),
    "Vu_constant": ("Simplified shear, constant spectrum", "kgf"),
    "Vu_regional": ("Simplified shear, regional spectrum", "kgf"),
    "VR_all": ("Sum of wall strengths", "kgf"),
    "VRi_all": ("Storey strength", "kgf"),
    "VRi_long": ("Storey strength, walls over 1 m", "kgf"),
    "V_static": ("Static shear", "kgf"),
    "storey_demand": ("Demand of the storey check", "kgf"),
    "centre_torsion": ("Centre of torsion", "m"),
    "x_mass": ("Centre of mass, x", "m"),
    "y_mass": ("Centre of mass, y", "m"),
    "sum FAE*AT": ("Sum of FAE·AT", "m²"),
    "simplified eccentricity about the plan centre": ("Eccentricity about the plan's centre", "m"),
    "L2.W/L1.W": ("Upper weight over the lower", ""),
    "constant spectrum c": ("Plateau c, constant spectrum", "cm/s²"),
    "static base shear without period": ("Static base shear without a period", "kgf"),
}
PLACES = {"L1": "storey 1", "L2": "storey 2", "uam1": "level 1", "uam2": "level 2"}


def section_of(row, **more):
    # The thesis's walls are confined, although it gives no steel for their tie-columns.
    keys = {"thickness": f"{row['t']} m", "role": "bearing", "confined": True, **more}
    if row["reinf"]:
        steel = f"{row['Ash_cm2']} cm2 @ {row['sh_cm']} cm"
        keys |= {
            "mesh" if row["reinf"] == "mesh" else "horizontal_steel": steel,
            "horizontal_fy": f"{row['fyh']} kgf/cm2",
        }
    return keys


def describe(case, run):
    site, material, system = case["site"], case["masonry"], case["system"]
    options, rows = dict(case["run"][run]), read_csv(FOLDER / case["walls"])
    alpha = {"irregularity": options.pop("alpha")} if "alpha" in options else {}
    storeys = [
        {
            "height": f"{level['height']} m",
            "wall_height": f"{level['wall_height']} m",
            "outline": [
                ", ".join(
                    f"{centre + side * size / 2:.6f} m"
                    for centre, size in zip(
                        level["slab_centroid"], (level["Bx"], level["By"]), strict=True
                    )
                )
                for side in (-1, 1)
            ],
            "dead": f"{level['dead']} kgf/m2",
            "live": {
                "instantaneous": f"{level['live_inst']} kgf/m2",
                "maximum": f"{level['live_max']} kgf/m2",
            },
            "walls": [
                {
                    "name": row["id"],
                    "section": f"S{index}",
                    "at": f"{row['x']} m, {row['y']} m",
                    "length": f"{row['L']} m",
                    "along": row["dir"].lower(),
                    "tributary_area": f"{row['trib_area']} m2",
                    "bears_on": row["bears_on"] or "none",
                    "position": row["position"],
                    "tie_column_steel": f"{row['As_cm2']} cm2",
                }
                for index, row in enumerate(rows)
                if int(row["level"]) == number
            ],
        }
        for number, level in enumerate(case["level"], 1)
    ]
    second = case["uam2"]
    return {
        "format": 1,
        "site": {
            "spectrum": {
                "code": "cfe-2015",
                "a0r": f"{site['a0r'] / CASE_G} g",
                "cr": f"{site['cr'] / CASE_G} g",
                "soil": site["soil"],
                "damping": site["damping"],
            }
        },
        "system": {
            "Q": system["Q"],
            "R0": system["R0"],
            "redundancy": system["rho"],
            "importance": site["importance"],
            **alpha,
        },
        "materials": {
            "masonry": {
                "fm": f"{material['fm']} kgf/cm2",
                "vm": f"{material['vm']} kgf/cm2",
                "unit": material["unit"],
                "net_area": material["fan"],
            },
            "steel": f"{material['fy']} kgf/cm2",
        },
        "sections": {
            f"S{i}": section_of(row, weight=f"{material['wall_weight']} kgf/m2")
            for i, row in enumerate(rows)
        },
        "storeys": storeys,
        "regularity_cfe": case["regularity"],
        "masonry": {
            **options,
            "simplified_Q": system["Q_simplified"],
            "level_1": {
                name: grade
                for key, names in ITEMS.items()
                for name, grade in zip(names, case["uam1"][key], strict=True)
            },
            "level_2": {"C": second["C"], "Q": second["Q"]}
            | {f"q{i}": q for i, q in enumerate(second["q"], 1)},
        },
    }


def for_level_2(case, description):
    """The thesis gives this method its own heights, weights and wall areas (erratum 5)."""
    second = case["uam2"]
    x, y = (second[f"masonry_area_{axis}_cm2"][0] * CM**2 / 0.14 / 2 for axis in "xy")
    corners = ["0 m, 0 m", f"{x} m, 0 m", f"{x} m, {y} m", f"0 m, {y} m"]
    walls = [{"from": corners[i - 1], "to": corners[i], "section": "M"} for i in range(4)]
    return description | {
        "sections": {"M": {"thickness": "14 cm", "role": "bearing"}},
        "storeys": [
            {
                "height": f"{h} m",
                "outline": corners,
                "dead": "300 kgf/m2",
                "use": "roof",
                "walls": walls,
            }
            for h in second["heights"]
        ],
        "supplied": {"floor_weights": [f"{weight} kgf" for weight in second["weights"]]},
    }


def evaluated(description):
    with TemporaryDirectory() as folder:
        return sismica.masonry(load_dict(description, Path(folder)))


@cache
def quantities(house, run):
    """Our results under the cases' names, in their units."""
    case = read_toml(FOLDER / f"{house}_house.toml")
    description = describe(case, run)
    result, second = evaluated(description), evaluated(for_level_2(case, description)).level_2
    quick, static, spectrum = result.simplified, result.static, result.rules.spectrum
    site, response = cfe2015.site_factors(spectrum.a0r, spectrum.cr, result.soil)
    found = {
        "regularity.alpha": result.regularity.factor,
        "regularity.failed": " ".join(map(str, sorted(result.regularity.failed))),
        "regularity.max_es_ratio": result.regularity.conditions[10].criteria[0].value,
        "regularity.strong": result.regularity.category == "very-irregular",
        "simplified.Cs_constant": quick.constant.coefficients[0],
        "simplified.Cs_regional": quick.regional.coefficients[0],
        "simplified.eccentricity_ok": quick.requirements[-1].met,
        "spectrum.Fsit": site.value,
        "spectrum.Fres": response.value,
        "spectrum.a0": result.rules.shape.corners.a0.value * CASE_G,
        "spectrum.c": quick.regional.plateau * CASE_G,
        "spectrum.zone": result.zone,
        "constant spectrum c": quick.constant.plateau * CASE_G,
        "static.Cs_no_period": static.x.coefficient_without_period,
        "uam1.score": result.level_1.score,
        "uam1.vulnerable": result.level_1.outcome == "fails",
        "uam2.S": second.condition,
        "L2.W/L1.W": result.storeys[-1].weight / result.storeys[0].weight,
    }
    for each in (static.x, static.y):
        axis = each.direction.upper()
        found |= {f"static.{axis}.T": each.period, f"static.{axis}.Cs": each.coefficient}
    for each in second.storeys:
        key = f"uam2.L{each.storey}.{each.direction.upper()}"
        found |= {
            f"{key}.K": each.coefficient,
            f"Q*{key}.K": case["uam2"]["Q"] * each.coefficient,
            f"{key}.Va": each.action / KGF,
            f"{key}.Vr": each.resistance / KGF,
            f"{key}.ok": each.passes,
        }
    for index, storey in enumerate(result.storeys):
        level = f"L{storey.storey}"
        found |= {
            f"{level}.J": storey.torsional_stiffness / KGF * CM,
            f"{level}.W": storey.weight / KGF,
            f"{level}.x_mass": storey.mass_centre[0],
            f"{level}.y_mass": storey.mass_centre[1],
        }
        for axis, own in enumerate((storey.x, storey.y)):
            i, name = 2 * index + axis, "XY"[axis]
            regional, check = quick.regional.storeys[i], static.storeys[i]
            values = {
                "K": own.stiffness / KGF * CM,
                "VR_all": regional.capacity_all / KGF,
                "VR_long": regional.capacity / KGF,
                "VRi_all": check.capacity_all / KGF,
                "VRi_long": check.capacity / KGF,
                "V_static": static.forces[i].shear / KGF,
                "Vu_constant": quick.constant.storeys[i].demand / KGF,
                "Vu_regional": regional.demand / KGF,
                "centre_shear": storey.shear_centre[1 - axis],
                "centre_torsion": storey.torsion_centre[1 - axis],
                "es": own.eccentricity,
                "es_simplified": quick.eccentricities[i].eccentricity,
                "sigma": static.forces[i].stress / KGF_CM2,
                "simplified_regional_ok": regional.passes,
                "storey_demand": check.demand / KGF,
                "storey_ok": check.passes,
            }
            found |= {f"{level}.{name}.{key}": value for key, value in values.items()}
            found[f"{level} {name} sum FAE*AT"] = sum(
                w.area_factor * w.length * w.thickness
                for w in result.walls
                if (w.storey, w.direction) == (storey.storey, name.lower())
            )
    for wall in result.walls:
        forces = {
            "P": wall.load,
            "Pu": wall.factored_load,
            "PR": wall.axial.strength,
            "K": wall.stiffness * CM,
            "VmR": wall.masonry_strength,
            "VsR": wall.steel_strength,
            "V_direct": wall.shear.direct,
            "V_own": wall.shear.own,
            "V_cross": wall.shear.cross,
            "Vu_static": wall.shear.demand,
            "Vu_simplified": wall.simplified_shear,
        }
        values = {key: force / KGF for key, force in forces.items()}
        values |= {
            "FAE": wall.area_factor,
            "shear_ok": wall.shear.passes,
            "ratio": wall.simplified_over_static,
        }
        found |= {f"L{wall.storey}.{wall.name}.{key}": value for key, value in values.items()}
    return found, result, description


@pytest.mark.parametrize(
    ("house", "run", "key", "expected"),
    [
        (house, run, row["quantity"], row[run])
        for house in HOUSES
        for row in read_csv(FOLDER / f"{house}_expected.csv")
        for run in list(row)[1:]
    ],
)
def test_the_house(compare, house, run, key, expected):
    compare("second.house", quantities(house, run)[0][key], expected, **CLOSE, quantity=key)


@pytest.mark.parametrize(
    ("house", "row"),
    [
        pytest.param(house, row, id=f"{house}-{row['run']}-{row['level']}-{row['id']}")
        for house in HOUSES
        for row in read_csv(FOLDER / f"{house}_expected_walls.csv")
    ],
)
def test_each_wall(compare, house, row):
    found = quantities(house, row["run"])[0]
    own = {key: found[f"L{row['level']}.{row['id']}.{key}"] for key in list(row)[3:]}
    compare("second.house", own, row, **CLOSE)


def printed_quantity(house, name):
    found, result, description = quantities(house, "thesis")
    if match := re.fullmatch(r"L(\d+)\.(\w+)\.VmR with P=(.+)", name):
        (wall,) = (w for w in result.walls if (w.storey, w.name) == (match[1], match[2]))
        steps = wall_steps(result.building, wall.source.panel, float(match[3]) * KGF)
        return steps.strength.masonry.value / KGF
    if match := re.fullmatch(r"FAE\*AT \(m2\) for L=(.+) t=(.+) H=(.+)", name):
        length, thickness, height = map(float, match.groups())
        return (
            masonry.effective_area_factor(
                masonry.Dimensions.of(thickness, length, height), "collapse"
            ).value
            * length
            * thickness
        )
    if match := re.fullmatch(r"base shear at T=(.+)", name):
        return (
            evaluated(description | {"supplied": {"x": {"period": f"{match[1]} s"}}})
            .static.forces[0]
            .shear
            / KGF
        )
    if name == "static base shear without period":
        return (
            evaluated(description | {"masonry": {"use_period": False}}).static.forces[0].shear / KGF
        )
    if match := re.fullmatch(r"L(\d+) X simplified eccentricity about the plan centre", name):
        # Ours is about the centre of shear, so the product gives only the areas here.
        walls = [w for w in result.walls if (w.storey, w.direction) == (match[1], "x")]
        centre = np.average(
            [w.source.panel.span.line.centroid.y for w in walls],
            weights=[w.area_factor * w.length * w.thickness for w in walls],
        )
        return abs(centre - result.building.storeys[int(match[1]) - 1].slab.outline.centroid.y)
    return found[name]


def labels_of(name):
    if match := re.fullmatch(r"L(\d+)\.([XY]\d+)\.([^=]+).*", name):
        words, unit = WORDS.get(match[3], (match[3], ""))
        return {"table": "Wall", "row": f"{match[2]}, storey {match[1]}"} | worded(words, unit)
    if match := re.fullmatch(r"FAE\*AT \(m2\) for L=(\S+) .*", name):
        return worded(f"FAE·AT of a wall {match[1]} m long", "m²")
    if match := re.fullmatch(r"base shear at T=(.+)", name):
        return worded(f"Static base shear at {match[1]} s", "kgf")
    if match := re.fullmatch(r"Q\*uam2\.L(\d+)\.(.)\.K", name):
        return worded(f"Q·K, level 2, storey {match[1]}, {match[2]}", "")
    key = max(
        (key for key in WORDS if re.search(rf"\b{re.escape(key)}$", name)), key=len, default=""
    )
    words, unit = WORDS.get(key, (name, ""))
    places = re.findall(r"\b(?:L\d|uam\d|X|Y)\b", name.removesuffix(key)) if key else []
    return worded(", ".join([words, *(PLACES.get(each, each) for each in places)]), unit)


def worded(quantity, unit):
    return {"quantity": quantity, "unit": unit}


@pytest.mark.parametrize(
    ("house", "row"),
    [
        pytest.param(house, row, id=f"{house}-{row['source']}-{row['quantity']}")
        for house in HOUSES
        for row in read_csv(FOLDER / f"{house}_printed.csv")
    ],
)
def test_what_the_thesis_printed(compare, house, row):
    found, printed = printed_quantity(house, row["quantity"]), row["printed"]
    where = f"§{row['source']}" if row["source"][0].isdigit() else row["source"]
    labels = labels_of(row["quantity"]) | {"where": where}
    if row["reproduces"] == "yes":
        # The case's absolute tolerance, in the terms that it was derived from.
        allowed = float(row["abs_tol"])
        digits = allowed * 10 ** decimals([printed])
        rounded = digits == pytest.approx(ROUNDING)
        tolerance = {"digits": digits} if rounded else {"rel": allowed / abs(float(printed))}
        compare("published.masonry", found, printed, **tolerance, **labels)
    else:
        compare("second.house", found, row["recomputed"], **CLOSE, quantity=row["quantity"])
        compare.differs("published.masonry", found, printed, why=row["erratum"], **labels)


@pytest.mark.parametrize("house", HOUSES)
def test_the_geometry_gives_the_typed_bearings_and_positions(house):
    _, typed, description = quantities(house, "default")
    storeys = [
        storey
        | {
            "walls": [
                {k: v for k, v in wall.items() if k not in ("bears_on", "position")}
                for wall in storey["walls"]
            ]
        }
        for storey in description["storeys"]
    ]
    derived = evaluated(description | {"storeys": storeys})
    assert [(w.bears_on, w.position) for w in derived.walls] == [
        (w.bears_on, w.position) for w in typed.walls
    ]


@pytest.mark.parametrize(
    "row",
    read_csv(FOLDER / "spectrum_points.csv"),
    ids=lambda row: f"{row['a0r']}-{row['soil']}-{row['T']}",
)
def test_spectrum_points(compare, row):
    number = {key: float(value) for key, value in row.items() if key not in ("soil", "zone")}
    (found,) = sismica.spectrum(
        a0r=number["a0r"] * CM,
        cr=number["cr"] * CM,
        soil=row["soil"],
        damping=number["damping"],
        q=number["Q"],
        r0=number["R0"],
        periods=[number["T"]],
    ).spectra
    assert cfe2015.zone_of(number["a0r"] * CM) == row["zone"]
    values = {
        "a0": found.a0 / CM,
        "c": found.c / CM,
        "Sa": found.sa[0] / CM,
        "Qprime": found.ductility[0],
        "R": found.overstrength[0],
    }
    compare("second.masonry_formulas", values, row, **CLOSE)


def test_the_reduced_spectrum_of_prodisis_for_morelia(compare):
    """Tabulated in the repository 1612567helumich/CASA-ROCHA, to 1e-6 g."""
    reduced = {0: "0.032118", 0.05: "0.080493", 0.3: "0.121060", 1: "0.068137", 3: "0.026603"}
    (found,) = sismica.spectrum(
        a0="0.096354 g",
        c="0.272772 g",
        ta=0.1,
        tb=0.6,
        tc=2,
        k=1.5,
        r=0.5,
        q=2,
        r0=2,
        irregularity=0.8,
        periods=list(reduced),
    ).spectra
    for (period, printed), design in zip(reduced.items(), found.design, strict=True):
        labels = {"quantity": f"Ordinate at {period} s", "unit": "g", "where": "Reduced spectrum"}
        compare("published.prodisis", design / G, printed, abs=1e-6, **labels)
    assert found.service == pytest.approx([a / 5.5 for a in found.sa])


@pytest.mark.parametrize(
    "row",
    read_csv(FOLDER / "wall_points.csv"),
    ids=lambda row: f"{row['L']}-{row['P']}-{row['reinf']}",
)
def test_wall_points(compare, row, load):
    length = float(row["L"])
    corners = ["0 m, 0 m", f"{length} m, 0 m", f"{length} m, 3 m", "0 m, 3 m"]
    details = {
        "section": "M",
        "position": row["position"],
        "tie_column_steel": f"{row['As_cm2']} cm2",
    }
    description = {
        "format": 1,
        "site": {"spectrum": {"code": "cfe-2015", "a0r": "0.1 g"}},
        "materials": {
            "masonry": {
                "fm": f"{row['fm']} kgf/cm2",
                "vm": f"{row['vm']} kgf/cm2",
                "net_area": float(row["fan"]),
            },
            "steel": f"{row['fy']} kgf/cm2",
        },
        "sections": {"M": section_of(row)},
        "storeys": [
            {
                "height": f"{row['H']} m",
                "outline": corners,
                "dead": "300 kgf/m2",
                "use": "roof",
                "walls": [
                    {"from": corners[i], "to": corners[(i + 1) % 4], **details} for i in range(4)
                ],
            }
        ],
    }
    result = sismica.masonry(load(description))
    steps = wall_steps(result.building, result.walls[0].source.panel, float(row["P"]) * KGF)
    shear = steps.strength
    found = {
        "VmR": shear.masonry.value / KGF,
        "VsR": shear.steel.value / KGF if shear.steel else 0,
        "PR": steps.axial_strength.value / KGF,
    }
    compare("second.masonry_formulas", found, row, **CLOSE)
