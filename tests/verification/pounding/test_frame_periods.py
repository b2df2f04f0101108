"""The frames of Sánchez Ballinas (2024), from a building file: joints, shear, T and steel box."""

import pytest
from support import CASES, grid, read_toml

import sismica

BUILDINGS = read_toml(CASES / "pounding" / "buildings.toml")
SECTIONS = {
    "AO284": {
        "C": {"size": "25 x 25 cm", "plate": "1.27 cm"},
        "V": {"size": "24 x 25 cm", "flange": "100 x 3 cm"},
    },
    "AO286": {"C": {"size": "40 x 60 cm"}, "V": {"size": "30 x 60 cm"}},
}


@pytest.mark.parametrize("name", SECTIONS)
def test_periods_of_the_interior_frame(compare, load, name):
    case = BUILDINGS[name]
    # Two equal frames, each with its own weight. The beams across them do nothing in X.
    storey = {"dead": "100 kgf/m2", "use": "roof", "columns": "C", "beams": "V"}
    description = {
        "format": 1,
        "site": {"zone": "III", "spectrum": {"code": "rcdf-1987"}},
        "grid": grid(case["bays_x_m"], [4]),
        "materials": {
            "concrete": {
                "fc": "210 kgf/cm2",
                "modulus": f"{BUILDINGS['concrete']['E_tf_m2']} tf/m2",
            },
            "steel": "4200 kgf/cm2",
        },
        "sections": SECTIONS[name],
        "storeys": [storey | {"height": f"{height} m"} for height in case["storey_heights_m"]],
        "analysis": {"beam_stiffness": 1, "column_stiffness": 1},
        "supplied": {"floor_weights": [f"{2 * w} tf" for w in case["frame_floor_weights_tf"]]},
    }
    periods = [
        mode.period for mode in sismica.analyse(load(description)).modes if mode.mass_x > 1e-6
    ]
    # The case gives four decimals, and takes g = 9.81 (0.017 % on a period).
    expected = case["frame_periods"]["fixed_recomputed_s"]
    compare("second.frame_periods", periods[:3], expected, rel=2e-4, abs=1e-4, unit="s")
