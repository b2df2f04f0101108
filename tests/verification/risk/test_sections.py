"""Moment-curvature of the sections of Servín Olivera (2022), Tables 1 to 7."""

import pytest
from layered import layered
from support import CASES, TF, bare_frame, read_csv, read_toml

import sismica

SECTIONS = read_toml(CASES / "risk" / "sections.toml")["section"]
ROWS = read_csv(CASES / "risk" / "moment_rotation.csv") + read_csv(
    CASES / "risk" / "moment_axial.csv"
)


def key_points(curve):
    return {
        "My_tm": curve.first_yield.moment / TF,
        "phi_y_per_m": curve.first_yield.curvature,
        "Mu_tm": curve.ultimate.moment / TF,
        "phi_u_per_m": curve.ultimate.curvature,
    }


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["section"])
def test_yield_and_ultimate(row):
    s = SECTIONS[row["section"]]
    section = layered(
        s["b_cm"], s["h_cm"], s["fc"], s["fy"], s["layer_depth_cm"], s["layer_area_cm2"]
    )
    found = key_points(sismica.moment_curvature(section, float(row.get("axial_t", 0)) * TF))
    assert found == pytest.approx({key: float(row[key]) for key in found}, rel=0.005)
    for name, tolerance in (("My", 0.03), ("Mu", 0.02)):
        if name in row.get("reproduced", "").split():
            assert found[f"{name}_tm"] == pytest.approx(
                float(row[f"thesis_{name}_tm"]), rel=tolerance
            )


@pytest.mark.parametrize(("name", "axis"), [("C-1-Y", 1), ("C-1-X", 0)])
def test_a_jacket_typed_in_a_building_file(load, name, axis):
    description = bare_frame()
    description["materials"]["concrete"] = "300 kgf/cm2"
    description["sections"] |= {
        "old": {"size": "40 x 40 cm", "bars": "8 #12"},
        "new": {"size": "60 x 65 cm", "bars": "16 #8", "jacket_of": "old"},
    }
    found = key_points(sismica.moment_curvature(load(description).sections["new"], axis=axis))
    row = next(row for row in ROWS if row["section"] == name)
    assert found == pytest.approx({key: float(row[key]) for key in found}, rel=0.005)
