"""Moment-curvature of the sections of Servín Olivera (2022), Tables 1 to 7."""

from dataclasses import replace

import pytest
from layered import layered
from support import CASES, CM, TF, bare_frame, read_csv, read_toml

import sismica
from sismica.members.hinges import hinge_length

SECTIONS = read_toml(CASES / "risk" / "sections.toml")["section"]
ROWS = read_csv(CASES / "risk" / "moment_rotation.csv") + read_csv(
    CASES / "risk" / "moment_axial.csv"
)

# The case's name of each printed column, its name on the page, its unit and its tolerance.
PRINTED = (
    ("My", "My_tm", "My", "tf·m", 0.03),
    ("theta_y", "theta_y", "θy", "", 0.06),
    ("Mu", "Mu_tm", "Mu", "tf·m", 0.02),
    ("theta_u", "theta_u", "θu", "", 0.06),
)


def key_points(curve):
    return {
        "My_tm": curve.first_yield.moment / TF,
        "phi_y_per_m": curve.first_yield.curvature,
        "Mu_tm": curve.ultimate.moment / TF,
        "phi_u_per_m": curve.ultimate.curvature,
    }


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["section"])
def test_yield_and_ultimate(compare, row):
    s = SECTIONS[row["section"]]
    section = layered(
        s["b_cm"], s["h_cm"], s["fc"], s["fy"], s["layer_depth_cm"], s["layer_area_cm2"]
    )
    found = key_points(sismica.moment_curvature(section, float(row.get("axial_t", 0)) * TF))
    compare("second.sections", found, row, rel=0.005)
    if "length_m" not in row:
        return
    # The thesis takes the hinge's length from the whole member's, and its rotations as φ Lp.
    bars = tuple(replace(bar, diameter=s["db_cm"] * CM) for bar in section.bars)
    length = hinge_length(replace(section, bars=bars), float(row["length_m"]))
    turns = {f"theta_{at}": found[f"phi_{at}_per_m"] * length for at in "yu"}
    compare("second.sections", turns | {"Lp_m": length}, row, rel=0.005)
    place = {
        "table": "Section",
        "row": f"{row['section']}, {row['length_m']} m",
        "where": "Tables 6, 7",
    }
    for name, key, symbol, unit, share in PRINTED:
        values = ("published.sections", (found | turns)[key], row[f"thesis_{key}"])
        labels = place | {"quantity": symbol, "unit": unit}
        if name in row["reproduced"].split():
            compare(*values, rel=share, **labels)
        else:
            why = "yield" if name == "My" else "length" if row["section"] == "C-0" else "layout"
            compare.differs(*values, why=why, **labels)


@pytest.mark.parametrize(("name", "axis"), [("C-1-Y", 1), ("C-1-X", 0)])
def test_a_jacket_typed_in_a_building_file(compare, load, name, axis):
    description = bare_frame()
    description["materials"]["concrete"] = "300 kgf/cm2"
    description["sections"] |= {
        "old": {"size": "40 x 40 cm", "bars": "8 #12"},
        "new": {"size": "60 x 65 cm", "bars": "16 #8", "jacket_of": "old"},
    }
    found = key_points(sismica.moment_curvature(load(description).sections["new"], axis=axis))
    row = next(row for row in ROWS if row["section"] == name)
    compare("second.sections", found, row, rel=0.005)
