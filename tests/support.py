"""Descriptions of buildings for the tests, as the dictionaries of their TOML files."""

import csv
import tomllib
from itertools import accumulate
from pathlib import Path
from string import ascii_uppercase

import numpy as np
import tomlkit

import sismica

# Restated, so that a wrong constant in the product cannot cancel out.
G = 9.80665
KGF, TF, CM = G, 1000 * G, 0.01

CASES = Path(__file__).parent / "cases"
EXAMPLE = Path(sismica.__file__).parent / "examples" / "soft-storey" / "building.toml"


def read_toml(path):
    return tomllib.loads(Path(path).read_text(encoding="utf-8"))


def read_csv(path):
    lines = Path(path).read_text(encoding="utf-8-sig").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def write_dict(description, folder):
    path = folder / "building.toml"
    path.write_text(tomlkit.dumps(description), encoding="utf-8")
    return path


def load_dict(description, folder, **options):
    return sismica.load(write_dict(description, folder), **options)


def example():
    return read_toml(EXAMPLE)


def grid(bays_x, bays_y):
    x, y = (list(accumulate(bays, initial=0)) for bays in (bays_x, bays_y))
    return {
        "x": {ascii_uppercase[i]: f"{at:.4f} m" for i, at in enumerate(x)},
        "y": {str(i + 1): f"{at:.4f} m" for i, at in enumerate(y)},
    }


def bare_frame(storeys=3, bays_x=(5, 5, 5), bays_y=(5, 5, 5), **changes):
    """The example's site and materials on a regular frame with no walls."""
    description = example() | {"grid": grid(bays_x, bays_y)}
    description["sections"]["C40"] = {
        "size": "40 x 40 cm",
        "bars": "8 #8",
        "ties": "#3 @ 15 cm",
        "legs": 3,
    }
    storey = {
        "height": "3 m",
        "dead": "500 kgf/m2",
        "use": "dwelling",
        "columns": "C40",
        "beams": "V20x40",
    }
    return description | {"storeys": [dict(storey) for _ in range(storeys)]} | changes


def random_building(seed):
    """Eccentric, with mixed and turned columns, a skew beam, infill and a wall."""
    rng = np.random.default_rng(seed)
    nx, ny = rng.integers(2, 4, 2)
    description = bare_frame(
        int(rng.integers(2, 5)), rng.uniform(3.5, 7, nx).round(2), rng.uniform(3.5, 7, ny).round(2)
    )
    description["sections"] |= {
        "R": {
            "size": f"{rng.integers(35, 50)} x {rng.integers(55, 80)} cm",
            "bars": "10 #8",
            "ties": "#3 @ 15 cm",
        },
        "O": {"diameter": f"{rng.integers(40, 60)} cm", "bars": "8 #8", "ties": "#3 @ 10 cm"},
        "T": {
            "size": "25 x 55 cm",
            "flange": "90 x 10 cm",
            "top": "4 #6",
            "bottom": "2 #6",
            "ties": "#3 @ 20 cm",
        },
        "W": {"thickness": "20 cm", "material": "concrete"},
    }
    crossings = [f"{x}-{y}" for x in description["grid"]["x"] for y in description["grid"]["y"]]
    columns = [{"section": "C40"}]
    for place in rng.choice(crossings, 4, replace=False):
        columns.append(
            {
                "at": str(place),
                "section": str(rng.choice(["R", "O"])),
                "angle": f"{rng.choice([0, 10, 90])} deg",
            }
        )
    for index, storey in enumerate(description["storeys"]):
        storey["height"] = f"{rng.uniform(2.7, 4):.2f} m"
        storey["dead"] = f"{rng.integers(350, 800)} kgf/m2"
        storey["columns"] = columns
        storey["beams"] = [
            "V20x40",
            {"line": str(rng.choice(["A", "B", "1", "2"])), "section": "T"},
            {"from": "B-2", "to": "C-3", "section": "V20x40"},
        ]
        storey["point_loads"] = [{"at": "A + 1 m, 1 + 2 m", "dead": f"{rng.integers(1, 20)} tf"}]
        storey["walls"] = [{"line": "1", "section": "M15"}] if index and seed % 2 else []
        if seed % 3:
            storey["walls"].append({"from": "A-1", "to": "A-2", "section": "W"})
        if seed % 3 == 2:
            storey["walls"].append({"from": "A-2", "to": "B-3", "section": "W"})
    description["analysis"] = {"rigid_joints": float(rng.choice([0.5, 1.0]))}
    return description


def random_nonlinear_building(seed):
    """With any hinge law and damping; some lean, and some stand on springs."""
    description, rng = random_building(seed), np.random.default_rng([seed, 1])
    description["sections"]["W"]["vertical_steel"] = "#4 @ 25 cm"
    description["nonlinear"] = {
        "hinges": str(rng.choice(["softening", "softening", "peak-oriented", "bilinear"])),
        "hardening": float(rng.choice([0, 0.02])),
        "damping_model": str(rng.choice(["modal", "rayleigh"])),
        "tilt": {"x": float(rng.choice([0, 0.005]))},
    }
    if rng.random() < 0.3:
        description["foundation"] = {
            "sway_stiffness": "40000 tf/m",
            "rocking_stiffness": "3000000 tf*m/rad",
            "sway_damping": "600 tf*s/m",
            "depth": "1.5 m",
        }
    return description
