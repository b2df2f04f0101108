"""Soil-structure interaction: springs and dashpots of a box and of piles on one layer.

They are those of the 2017 seismic standard, as Sánchez Ballinas (2024) gives them in figures 4.43
and 4.44. The effective period and damping are eqs. A.20 to A.25 of NTC-2004.
"""

from dataclasses import dataclass

from sismica.building.settings import Piles, SoilLayer
from sismica.errors import InputError
from sismica.language import msg
from sismica.trace import (
    GRAVITY,
    PI,
    Assumption,
    Operand,
    Source,
    Step,
    Term,
    applied,
    interpolate,
    sqrt,
    within,
)
from sismica.units import (
    AREA,
    DASHPOT,
    FREQUENCY,
    LENGTH,
    RATIO,
    ROTATIONAL_DASHPOT,
    ROTATIONAL_STIFFNESS,
    STIFFNESS,
    STRESS,
    TIME,
    UNIT_WEIGHT,
    VELOCITY,
)

IMPEDANCES = Assumption(
    "secondary",
    msg(
        "The springs and dashpots of the foundation are those of the 2017 rules as Sánchez "
        "Ballinas (2024) gives them, at the effective period and for circles of equal area and "
        "inertia. Piles add to the box, with no group effect. The effective damping may fall "
        "under the code's least, 0.05."
    ),
    "foundation.sway_stiffness, rocking_stiffness",
)
UNTESTED = Assumption(
    "inferred",
    msg(
        "At this frequency the foundation takes a branch of its formulas that no published value "
        "tests."
    ),
    "foundation.sway_stiffness, rocking_stiffness",
)
PILE_DAMPING = Assumption(
    "recalled",
    msg("The exponent in the vertical damping of a pile, past the layer's own frequency."),
    "foundation.rocking_damping",
)

_STIFFNESS, _DAMPING = msg("Coefficient of stiffness"), msg("Coefficient of damping")
_FREQUENCY = msg("Dimensionless frequency")
_OF_THE_BOX = {
    "h": (msg("Sway spring of the box"), msg("Sway dashpot of the box")),
    "r": (msg("Rocking spring of the box"), msg("Rocking dashpot of the box")),
    "v": (msg("Vertical spring of the box"), None),  # no report prints that dashpot
}


@dataclass(frozen=True, slots=True, eq=False)
class Impedance:
    spring: Step
    dashpot: Step


class Layer:
    """A soil, shaken with a given period."""

    def __init__(self, soil: SoilLayer, period: float) -> None:
        self.depth = Step("H_s", soil.depth, LENGTH, msg("Depth of the soil"))
        self.nu = Step(r"\nu", soil.poisson, RATIO, msg("Poisson's ratio of the soil"))
        self.zeta = Step(r"\zeta_s", soil.damping, RATIO, msg("Damping of the soil"))
        own = Step("T_s", soil.period, TIME, msg("Period of the site"))
        self.speed = Step("V_s", 4 * self.depth / own, VELOCITY, msg("Speed of shear waves"))
        weight = Step(r"\gamma", soil.unit_weight, UNIT_WEIGHT, msg("Unit weight of the soil"))
        self.rigidity = Step("G", weight * self.speed**2 / GRAVITY, STRESS, msg("Shear modulus"))
        trial = Step(
            r"\tilde{T}_0", period, TIME, msg("Period with interaction, found by iteration")
        )
        self.omega = Step(r"\omega", 2 * PI / trial, FREQUENCY, msg("Circular frequency"))

    def dimensionless(self, symbol: str, size: Step) -> Step:
        return Step(symbol, self.omega * size / self.speed, RATIO, _FREQUENCY)

    def below_resonance(self, factor: float, ratio: Step) -> Term:
        return factor * self.zeta * ratio / (1 - (1 - 2 * self.zeta) * ratio**2)


def _box_impedance(
    layer: Layer, name: str, static: Term, eta: Step, k: Operand, c: Step
) -> Impedance:
    spring, dashpot = (
        (ROTATIONAL_STIFFNESS, ROTATIONAL_DASHPOT) if name == "r" else (STIFFNESS, DASHPOT)
    )
    k0, labels = Step(f"K^0_{name}", static, spring, msg("Static stiffness")), _OF_THE_BOX[name]
    return Impedance(
        Step(f"K_{{{name},c}}", k0 * (k - 2 * layer.zeta * eta * c), spring, labels[0], IMPEDANCES),
        Step(
            f"C_{{{name},c}}",
            k0 * (eta * c + 2 * layer.zeta * k) / layer.omega,
            dashpot,
            labels[1],
            IMPEDANCES,
        ),
    )


def box(
    layer: Layer, along: float, across: float, embedment: float
) -> tuple[Impedance, Impedance, Impedance]:
    """In sway, in rocking and vertically, for a rectangle that sways `along` its first side."""
    g, nu, hs = layer.rigidity, layer.nu, layer.depth
    if embedment >= hs.value:
        raise InputError(msg("The box must end within the soil's depth."))
    a = Step("B_1", along, LENGTH, msg("Side of the box along the movement"))
    b = Step("B_2", across, LENGTH, msg("Its other side"))
    d = Step("D", embedment, LENGTH, msg("Depth of the foundation"))
    rh = Step("R_h", sqrt(a * b / PI), LENGTH, msg("Radius of equal area"))
    rr = Step("R_r", (b * a**3 / (3 * PI)) ** 0.25, LENGTH, msg("Radius of equal inertia"))
    eta_h, eta_r = layer.dimensionless(r"\eta_h", rh), layer.dimensionless(r"\eta_r", rr)
    eta_p = Step(
        r"\eta_p", sqrt(2 * (1 - nu) / (1 - 2 * nu)) * PI * rr / (2 * hs), RATIO, _FREQUENCY
    )
    x = Step("x", eta_h / (PI * rh / (2 * hs)), RATIO, msg("Frequency over that of the layer"))
    y = Step("y", eta_r / eta_p, RATIO, x.label)

    slow = x <= 1
    c_h = Step(
        "c_h", layer.below_resonance(0.65, x) if slow else 0.576, RATIO, _DAMPING, when=(slow,)
    )
    slow = y <= 1
    rule = layer.below_resonance(0.5, y) if slow else 0.3 * eta_r**2 / (1 + eta_r**2)
    c_r = Step("c_r", rule, RATIO, _DAMPING, None if slow else UNTESTED, (slow,))
    slow, rule = eta_r <= 2.5, 1 - 0.2 * eta_r
    if not slow:
        rule = 0.5 + (rule - 0.5) * within((nu - 1 / 3) / (0.45 - 1 / 3), 0, 1)
    k_r = Step("k_r", rule, RATIO, _STIFFNESS, None if slow else UNTESTED, (slow,))
    slow = eta_h < eta_p
    c_v = Step(
        "c_v",
        0 if slow else 0.85 * (1 + 1.85 * (1 - nu) * d / rh) / (1 + 0.5 * d / rh),
        RATIO,
        _DAMPING,
        when=(slow,),
    )

    sway = (
        8
        * g
        * rh
        / (2 - nu)
        * (1 + rh / (2 * hs))
        * (1 + 2 * d / (3 * rh))
        * (1 + 5 * d / (4 * hs))
    )
    rocking = (
        8
        * g
        * rr**3
        / (3 * (1 - nu))
        * (1 + rr / (6 * hs))
        * (1 + 2 * d / rr)
        * (1 + 0.71 * d / hs)
    )
    vertical = 4 * g * rh / (1 - nu) * (1 + 1.28 * rh / hs) * (1 + d / (2 * rh))
    vertical *= 1 + (0.85 - 0.28 * d / rh) * d / (hs - d)
    return (
        _box_impedance(layer, "h", sway, eta_h, 1, c_h),
        _box_impedance(layer, "r", rocking, eta_r, k_r, c_r),
        _box_impedance(layer, "v", vertical, eta_h, 1, c_v),
    )


def pile_group(layer: Layer, piles: Piles, axis: int) -> tuple[Impedance, Impedance]:
    """In sway and in rocking."""
    nu, zeta = layer.nu, layer.zeta
    d = Step("d", piles.diameter, LENGTH, msg("Diameter of a pile"))
    slender = Step(
        r"\lambda",
        Step("L", piles.length, LENGTH, msg("Length of a pile")) / d,
        RATIO,
        msg("Its slenderness"),
    )
    es = Step("E_s", 2 * (1 + nu) * layer.rigidity, STRESS, msg("Modulus of the soil"))
    contrast = Step("E_p", piles.modulus, STRESS, msg("Modulus of the piles")) / es
    eta = layer.dimensionless(r"\eta", d)
    eta_s = Step(r"\eta_{s,p}", PI * d / (2 * layer.depth), RATIO, _FREQUENCY)
    eta_p = Step(r"\eta_{p,p}", 3.4 * eta_s / (PI * (1 - nu)), RATIO, _FREQUENCY)

    slow = eta <= eta_s
    c_h = Step(
        "c_{h,p}",
        0.8 * zeta if slow else 0.8 * zeta + 0.175 * contrast**0.17 * eta,
        RATIO,
        _DAMPING,
        when=(slow,),
    )

    def radiating(frequency: Term) -> Term:
        return (
            0.413
            / (1 + nu)
            * slender**0.33
            * (1 - applied("exp", -contrast / slender**2))
            * frequency**0.8
        )

    rule: Term = zeta
    source: Source | None = None
    if not (slow := eta <= eta_p):
        start, source = 1.5 * eta_p, PILE_DAMPING
        rule = (
            radiating(eta)
            if eta >= start
            else zeta + (radiating(start) - zeta) * (eta - eta_p) / (0.5 * eta_p)
        )
    c_v = Step("c_{v,p}", rule, RATIO, _DAMPING, source, (slow,))
    share, tests = interpolate(slender, ((15, 0), (50, 1)))
    k_v = Step("k_{v,p}", 1 + share * sqrt(eta), RATIO, _STIFFNESS, when=tests)

    along = Step("n_1", piles.count[axis], RATIO, msg("Piles in a row along the movement"))
    across = Step("n_2", piles.count[1 - axis], RATIO, msg("Such rows"))
    span = Step("B_p", piles.span[axis], LENGTH, msg("Length of a row"))
    count = Step("n", along * across, RATIO, msg("Number of piles"))
    arms = Step(
        "I_p",
        count * span**2 * (along + 1) / (12 * (along - 1)) if along.value > 1 else 0.0,
        AREA,
        msg("Sum of the squared distances of the piles from the rocking axis"),
    )
    sway = Step("K^0_{h,p}", d * es * contrast**0.21, STIFFNESS, msg("Sway stiffness of one pile"))
    axial = Step(
        "K^0_{v,p}", 1.9 * d * es * slender**0.67, STIFFNESS, msg("Vertical stiffness of one pile")
    )
    return (
        Impedance(
            Step("K_{h,p}", count * sway, STIFFNESS, msg("Sway spring of the piles"), IMPEDANCES),
            Step(
                "C_{h,p}",
                2 * count * sway * c_h / layer.omega,
                DASHPOT,
                msg("Sway dashpot of the piles"),
                IMPEDANCES,
            ),
        ),
        Impedance(
            Step(
                "K_{r,p}",
                arms * axial * k_v,
                ROTATIONAL_STIFFNESS,
                msg("Rocking spring of the piles"),
                IMPEDANCES,
            ),
            Step(
                "C_{r,p}",
                2 * arms * axial * c_v / layer.omega,
                ROTATIONAL_DASHPOT,
                msg("Rocking dashpot of the piles"),
                IMPEDANCES,
            ),
        ),
    )


def effective_period_and_damping(
    period: Step, damping: Step, weight: Step, arm: Term, sway: Impedance, rocking: Impedance
) -> tuple[Step, Step]:
    """`arm` runs from the foot of the foundation to the effective height."""
    source = "NTC-2004, §A.6.3"
    t_h = Step(
        "T_h",
        2 * PI * sqrt(weight / (GRAVITY * sway.spring)),
        TIME,
        msg("Period in sway alone"),
        source,
    )
    t_r = Step(
        "T_r",
        2 * PI * sqrt(weight * arm**2 / (GRAVITY * rocking.spring)),
        TIME,
        msg("Period in rocking alone"),
        source,
    )
    whole = Step(
        r"\tilde{T}", sqrt(period**2 + t_h**2 + t_r**2), TIME, msg("Effective period"), source
    )
    rule = damping * (period / whole) ** 3
    for name, own, each in (("h", t_h, sway), ("r", t_r, rocking)):
        zeta = Step(
            rf"\zeta_{name}",
            PI * each.dashpot / (whole * each.spring),
            RATIO,
            msg("Damping of the foundation"),
            source,
        )
        rule += zeta / (1 + 2 * zeta**2) * (own / whole) ** 2
    return whole, Step(r"\tilde{\zeta}", rule, RATIO, msg("Effective damping"), source)
