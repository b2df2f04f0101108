"""One free impact under each law, and the bilinear element's constants."""

from math import pi, sqrt

import numpy as np
import pytest
from support import CASES, read_toml

from sismica.engine.model import FIXED, Bar, Floor, Joint, Model, Rigidity
from sismica.engine.nonlinear.history import time_history
from sismica.engine.nonlinear.laws import BilinearImpact
from sismica.engine.nonlinear.structure import Body, Contact, Damping, Structure
from sismica.methods.pounding.contact import contact_law

CONTACT = read_toml(CASES / "pounding" / "contact.toml")
R, DEMO = CONTACT["restitution"], CONTACT["demo_level_1"]
REBOUNDS = {
    "linear": 1.0,
    "hertz": 1.0,
    "kelvin-voigt": CONTACT["recomputed"]["rebound_kelvin_voigt"],
    "kelvin-voigt-no-tension": CONTACT["recomputed"]["rebound_kelvin_voigt_no_tension"],
    "hertzdamp": CONTACT["recomputed"]["rebound_hertzdamp_xi_eight_fifths"],
    "hertzdamp-original": CONTACT["recomputed"]["rebound_hertzdamp_xi_three_quarters"],
    "bilinear": CONTACT["recomputed"]["rebound_bilinear_at_delta_m"],
}


@pytest.mark.parametrize("kind", REBOUNDS)
def test_a_free_impact_rebounds(compare, kind):
    """The ground starts to move, which throws an all but free mass against a fixed stop."""
    mass, stiffness, speed, dt = 2e4, 1e9, 0.4, 2e-5
    law, _ = contact_law(kind, stiffness, mass, R, speed)
    if kind == "bilinear":  # the case is of a blow that reaches the expected penetration
        first, depth = law.yield_penetration, 10 * law.yield_penetration
        stored = (
            law.stiffness * first * (2 * depth - first)
            + law.second_stiffness * (depth - first) ** 2
        )
        speed = sqrt(stored / mass)
    joints = (
        Joint((0, 0, 0), restrained=FIXED),
        Joint((0, 0, 3)),
        Joint((1, 0, 3), restrained=FIXED),
    )
    column = Bar(0, 1, Rigidity(1e9, bending_y=10.0), (1, 0, 0))
    structure = Structure(
        Model(joints, (column,), (Floor((1,), (0, 0), mass, 1.0),), plane=True),
        (Body((0,), damping=Damping(0.0)),),
        contacts=(Contact(1, 2, 0.002, law),),
    )
    record = np.zeros(2500)
    record[1] = -speed / dt
    run = time_history(structure, record, dt, traces=True)
    speeds = np.diff(run.traces.bodies[0].displacements[:, 0, 0]) / dt
    assert (run.impacts[0], speeds[10]) == (1, pytest.approx(speed, rel=1e-6))
    compare("second.rebounds", -speeds[-1] / speed, REBOUNDS[kind], abs=0.005)
    if kind == "linear":
        assert run.contact_times[0] == pytest.approx(pi * sqrt(mass / stiffness), abs=2 * dt)


def test_the_dashpot_of_kelvin_voigt(compare):
    law, _ = contact_law("kelvin-voigt", 9.0, 4.0, R, 1.0)
    compare(
        "second.contact", law.damping / 12, CONTACT["recomputed"]["kelvin_voigt_zeta"], rel=5e-4
    )


def expecting_a_blow(hertz):
    mass = 1 / (1 / DEMO["m_stiffer"] + 1 / DEMO["m_other"])
    return contact_law("bilinear", 1.0, mass, R, DEMO["impact_velocity_cm_s"], hertz)[0]


def constants(law):
    depth = law.yield_penetration / CONTACT["yield_ratio_a"]
    yields = law.stiffness * law.yield_penetration
    peak = yields + law.second_stiffness * (depth - law.yield_penetration)
    return {
        "delta_m_cm": depth,
        "dE_tf_cm": (law.stiffness - law.second_stiffness)
        * law.yield_penetration
        * (depth - law.yield_penetration),
        "K_eff_tf_cm": peak / depth,
        "K_t1_tf_cm": law.stiffness,
        "K_t2_tf_cm": law.second_stiffness,
        "F_y_tf": yields,
        "F_m_tf": peak,
    }


WORDS = {
    "delta_m_cm": ("δm", "cm"),
    "dE_tf_cm": ("ΔE", "tf·cm"),
    "K_eff_tf_cm": ("Keff", "tf/cm"),
    "K_t1_tf_cm": ("Kt1", "tf/cm"),
    "K_t2_tf_cm": ("Kt2", "tf/cm"),
    "F_y_tf": ("Fy", "tf"),
    "F_m_tf": ("Fm", "tf"),
}
EQUATIONS = "Eqs. 4.6 to 4.14"


def test_the_bilinear_element_in_consistent_units(compare):
    found, case = constants(expecting_a_blow(DEMO["printed_k_tf_cm"])), DEMO["consistent_units"]
    assert found.keys() == case.keys()
    compare("second.contact", found, case, rel=5e-4)
    compare.differs(
        "published.contact",
        found["delta_m_cm"],
        DEMO["thesis_units"]["delta_m_cm"],
        why="units",
        quantity="Bilinear element, δm in consistent units",
        unit="cm",
        where=EQUATIONS,
    )


def test_the_bilinear_element_in_the_units_of_the_thesis(compare):
    """It reads one number as tf/cm per √mm for δm, and as tf/cm per √cm for the rest."""
    case, hertz = DEMO["thesis_units"], DEMO["printed_k_tf_cm"]
    found = constants(BilinearImpact.rebounding(hertz, R, case["delta_m_cm"]))
    found["delta_m_cm"] = constants(expecting_a_blow(hertz * sqrt(10)))["delta_m_cm"]
    assert found.keys() == case.keys()
    for key, (symbol, unit) in WORDS.items():
        labels = {"quantity": f"Bilinear element, {symbol}", "unit": unit, "where": EQUATIONS}
        compare("published.contact", found[key], case[key], rel=5e-4, **labels)
