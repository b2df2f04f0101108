"""Chopra (2012), examples 5.3 to 5.5, as the OpenSees verification files quote them."""

import numpy as np
import pytest
from posts import HEIGHT, posts

from sismica.engine.nonlinear.history import time_history
from sismica.engine.nonlinear.laws import Bilinear
from sismica.motion.oscillators import bilinear_response

MASS, STIFFNESS, DT = 0.2533, 10, 0.1
TIME = np.arange(11) * DT
GROUND = -10 * np.sin(np.pi * TIME / 0.6) * (TIME < 0.6) / MASS
# The yield force, Newmark's β and the displacement after each step.
EXAMPLES = {
    "5.3": (1e3, 1 / 4, "0.0437 0.2326 0.6121 1.0825 1.4309 1.4231 0.9622 0.1908 -0.6044 -1.1442"),
    "5.4": (1e3, 1 / 6, "0.0300 0.2193 0.6166 1.1130 1.4782 1.4625 0.9514 0.1273 -0.6954 -1.2208"),
    "5.5": (7.5, 1 / 4, "0.0437 0.2326 0.6121 1.1143 1.6214 1.9891 2.0951 1.9240 1.5602 1.415"),
}
MISQUOTED = ("5.5", "1.0")


def as_a_frame(strength, beta):
    structure = posts((MASS, STIFFNESS), law=Bilinear(1e7, (strength * HEIGHT,) * 2, 1e-6))
    run = time_history(structure, GROUND, DT, beta=beta, traces=True)
    return run.traces.bodies[0].displacements[1:, 0, 0]


def as_an_oscillator(strength, beta):
    assert beta == 1 / 4
    period = 2 * np.pi * np.sqrt(MASS / STIFFNESS)
    return [
        bilinear_response(GROUND[1 : n + 1], DT, period, strength / MASS, steps_per_period=1).last
        for n in range(1, len(TIME))
    ]


SOLVERS = {"Frame": as_a_frame, "Oscillator": as_an_oscillator}


@pytest.mark.parametrize(
    ("solver", "example"),
    [*(("Frame", each) for each in EXAMPLES), ("Oscillator", "5.3"), ("Oscillator", "5.5")],
)
def test_each_step(compare, solver, example):
    strength, beta, printed = EXAMPLES[example]
    steps = zip(TIME[1:], SOLVERS[solver](strength, beta), printed.split(), strict=True)
    for time, found, expected in steps:
        labels = {
            "quantity": f"{solver}, {example}",
            "unit": "in",
            "where": f"Example {example}",
            "table": "Time",
            "row": f"{time:.1f} s",
        }
        if (example, f"{time:.1f}") == MISQUOTED:
            compare.differs("published.newmark", found, expected, why="digit", **labels)
        else:  # four decimals, from rounded steps
            compare("published.newmark", found, expected, abs=2e-4, **labels)
