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
def test_a_free_impact_rebounds(kind):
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
    assert -speeds[-1] / speed == pytest.approx(REBOUNDS[kind], abs=0.005)
    if kind == "linear":
        assert run.contact_times[0] == pytest.approx(pi * sqrt(mass / stiffness), abs=2 * dt)


def test_the_dashpot_of_kelvin_voigt():
    law, _ = contact_law("kelvin-voigt", 9.0, 4.0, R, 1.0)
    assert law.damping / 12 == pytest.approx(CONTACT["recomputed"]["kelvin_voigt_zeta"], rel=5e-4)


@pytest.mark.parametrize("units", ["consistent_units", "thesis_units"])
def test_the_bilinear_element(units):
    case, hertz = DEMO[units], DEMO["printed_k_tf_cm"]
    if units == "thesis_units":  # its penetration mixes units, so it is an input here
        law = BilinearImpact.rebounding(hertz, R, case["delta_m_cm"])
    else:
        mass = 1 / (1 / DEMO["m_stiffer"] + 1 / DEMO["m_other"])
        law, _ = contact_law("bilinear", 1.0, mass, R, DEMO["impact_velocity_cm_s"], hertz)
    depth = law.yield_penetration / CONTACT["yield_ratio_a"]
    yields = law.stiffness * law.yield_penetration
    peak = yields + law.second_stiffness * (depth - law.yield_penetration)
    found = {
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
    assert found == pytest.approx(case, rel=5e-4)
