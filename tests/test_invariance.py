"""Mirroring a building, turning it or changing its units changes no verdict and no loss."""

import re

import numpy as np
import pytest
from support import KGF, example

import sismica

IN_SI = {"kgf/cm2": (KGF / 100, "MPa"), "kgf/m2": (KGF / 1000, "kN/m2"), "tf": (KGF, "kN")}
IN_SI |= {"cm": (10, "mm"), "m": (100, "cm")}


def uneven_frame(seed, *, mirror=False, turn=False):
    """Uneven bays, unlike top and bottom bars, and infill and a concrete wall on one side."""
    rng = np.random.default_rng(seed)
    along, across = (np.cumsum([0, *rng.uniform(3, 7, 2).round(1)]) for _ in range(2))
    letters = dict(zip("ABC", -along if mirror else along, strict=True))
    numbers = dict(zip("123", across, strict=True))
    x, y = ({k: -v for k, v in numbers.items()}, letters) if turn else (letters, numbers)

    def at(crossing):
        return "-".join(crossing.split("-")[:: -1 if turn else 1])

    walls = [{"from": at("A-1"), "to": at("B-1"), "section": "M"}]
    if seed % 2:
        walls.append({"from": at("C-2"), "to": at("C-3"), "section": "W"})
    storey = {
        "height": "3 m",
        "dead": f"{rng.integers(400, 700)} kgf/m2",
        "use": "dwelling",
        "columns": [{"section": "C", "angle": f"{90 * turn} deg"}],
        "beams": "V",
        "point_loads": [{"at": at("C-1"), "dead": "8 tf"}],
    }
    steel = {"horizontal_steel": "#3 @ 25 cm", "vertical_steel": "#3 @ 25 cm"}
    return example() | {
        "grid": {"x": _lines(x), "y": _lines(y)},
        "sections": {
            "C": {"size": "35 x 50 cm", "bars": "8 #6", "ties": f"#3 @ {rng.integers(10, 30)} cm"},
            "V": {"size": "25 x 45 cm", "top": "4 #6", "bottom": "2 #5", "ties": "#3 @ 20 cm"},
            "M": {"thickness": "14 cm"},
            "W": {"thickness": "15 cm", "material": "concrete", **steel},
        },
        "storeys": [storey | {"walls": walls[1:]}, storey | {"walls": walls}],
        "inspection": {"tilt": 0.015},
        **(
            {"risk": {}, "hazard": {"curves": "curves.gra", "units": "g"}} if seed < 2 else {}
        ),  # a loss takes far longer than the verdicts
    }


def _lines(positions):
    return {name: f"{value:.2f} m" for name, value in positions.items()}


def in_other_units(value):
    if isinstance(value, dict):
        return {key: in_other_units(child) for key, child in value.items()}
    if isinstance(value, list):
        return [in_other_units(child) for child in value]
    if not isinstance(value, str) or (unit := value.rpartition(" ")[2]) not in IN_SI:
        return value
    factor, name = IN_SI[unit]
    numbers = re.compile(r"(?<![#\d.])-?[\d.]+(?= )")
    return numbers.sub(lambda n: f"{float(n[0]) * factor:.10f}", value).removesuffix(unit) + name


def answers(building, *, swapped=False):
    """Return the verdicts and the figures, with X and Y exchanged if the building was turned."""
    found, order = sismica.assess(building), slice(None, None, -1 if swapped else 1)
    rated = found.soft_storey
    verdicts = [rated.category, rated.design_1976.outcome, found.analysis.regularity.failed]
    verdicts += [(d.outcome, d.weak_storey.outcome) for d in rated.directions[order]]
    verdicts += [[c.passes for c in d.drift_checks] for d in found.analysis.directions[order]]
    figures = [d.rating or 0 for d in rated.directions[order]]
    figures += [max(d.drift_checks[0].drifts) for d in found.analysis.directions[order]]
    if loss := found.risk and found.risk.loss:
        figures += (loss.annual_loss, loss.probable_maximum[0].loss)
        figures += [d.oscillator.ultimate_shear for d in loss.directions[order]]
    return verdicts, figures


@pytest.mark.parametrize("seed", range(4))
def test_a_mirror_a_turn_or_other_units_change_no_verdict_and_no_loss(load, tmp_path, seed):
    rows = "".join(f"{sa} {(sa / 0.4) ** -2.5 / 1000}\n" for sa in np.geomspace(0.01, 5, 30))
    curves = (f"Intensity {number} T={period}\n{rows}" for number, period in ((1, 0), (2, 3)))
    (tmp_path / "curves.gra").write_text("Site: -99.1529 19.3676\n" + "".join(curves))
    verdicts, figures = answers(load(uneven_frame(seed)))
    for other in (
        answers(load(uneven_frame(seed, mirror=True))),
        answers(load(uneven_frame(seed, turn=True)), swapped=True),
        answers(load(in_other_units(uneven_frame(seed)))),
    ):
        assert other == (verdicts, pytest.approx(figures, rel=1e-4))


def test_the_worse_sense_is_the_one_listed_and_a_mirror_exchanges_them(load):
    senses = []
    for mirror in (False, True):
        found = sismica.analyse(load(uneven_frame(2, mirror=mirror)), pushover=True).nonlinear
        (worse, _), (other, _) = found.pushovers, found.opposite_pushovers
        assert (worse.direction, other.direction) == ("x", "x")
        assert worse.strength < 0.999 * other.strength
        senses.append((worse.sense, other.sense))
    assert senses[0] == senses[1][::-1] != senses[1]
