"""A building on its foundation: the springs that hold it, and its effective period and damping."""

from dataclasses import dataclass, field
from typing import Literal

from sismica.building.geometry import AXES, Axis
from sismica.building.model import Building
from sismica.building.settings import Box, SoilLayer, Springs
from sismica.codes import interaction as rules
from sismica.codes.edition import TYPED
from sismica.codes.interaction import Impedance
from sismica.errors import AnalysisError, InputError
from sismica.language import Message, msg
from sismica.modelling.elastic import ElasticModel
from sismica.trace import INTERNAL, Assumption, Calculation, Step, assumptions_behind, total
from sismica.units import (
    DASHPOT,
    FORCE,
    LENGTH,
    RATIO,
    ROTATIONAL_DASHPOT,
    ROTATIONAL_STIFFNESS,
    STIFFNESS,
    TIME,
)

_MOST_ITERATIONS = 200
_LABELS = msg("Sway spring"), msg("Rocking spring")
_DASHPOTS = msg("Sway dashpot"), msg("Rocking dashpot")


@dataclass(frozen=True, slots=True, eq=False)
class Interaction:
    """Of the whole building, in one direction."""

    direction: Axis
    soil: str | None  # None for springs that were typed
    fixed_period: float
    period: float
    damping: float
    sway_stiffness: float
    rocking_stiffness: float
    sway_damping: float
    rocking_damping: float
    vertical_stiffness: float | None  # of the box alone; no model uses it
    working: Calculation
    warnings: tuple[Message, ...] = field(metadata=INTERNAL)

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return assumptions_behind([self.working])


def interactions(model: ElasticModel) -> tuple[Interaction, Interaction]:
    """On the site's own soil."""
    building, modes = model.building, model.modes
    x, y = (
        interaction(
            model,
            axis,
            building.supplied.directions[axis].period or float(modes.periods[modes.dominant(axis)]),
            building.soils[0] if building.soils else None,
        )
        for axis in (0, 1)
    )
    return x, y


def interaction(
    model: ElasticModel,
    axis: int,
    period: float,
    soil: SoilLayer | None,
    direction: Axis | None = None,
) -> Interaction:
    """`period` is that on a fixed base. The springs depend on the result, so it is iterated.

    `direction` is the name of `axis` in the file, for a building that has been turned.
    """
    building, foundation = model.building, model.building.foundation
    assert foundation is not None
    support, direction = foundation.support, direction or AXES[axis]
    weight, height = _effective(model, axis)
    arm = height + Step("D", foundation.depth, LENGTH, msg("Depth of the foundation"))
    fixed = Step("T", period, TIME, msg("Period on a fixed base"))
    damping = Step(r"\zeta", building.nonlinear.damping, RATIO, msg("Damping ratio"))

    def solved(trial: float) -> tuple[Step, Step, Impedance, Impedance, float | None]:
        sway, rocking, vertical = (
            _typed(support, axis)
            if isinstance(support, Springs)
            else _derived(building, support, axis, soil, trial)
        )
        return (
            *rules.effective_period_and_damping(fixed, damping, weight, arm, sway, rocking),
            sway,
            rocking,
            vertical,
        )

    trials, warnings = [period], []
    while len(trials) < 2 or abs(trials[-1] - trials[-2]) > 1e-10:
        whole, zeta, sway, rocking, vertical = solved(trials[-1])
        trials.append(whole.value)
        if len(trials) > _MOST_ITERATIONS:
            # The sway dashpot jumps at the soil's own period, which can leave no fixed point.
            if soil is None or not min(trials[-4:]) <= soil.period <= max(trials[-4:]):
                raise AnalysisError(
                    msg("The period with soil-structure interaction does not converge.")
                )
            whole, zeta, sway, rocking, vertical = solved(soil.period)
            trials[-2:] = soil.period, soil.period
            warnings.append(
                msg(
                    "The effective period of {name} swings about the soil's own, and is taken "
                    "equal to it.",
                    name=building.name,
                )
            )
    title = msg("{name} on its foundation, in {axis}", name=building.name, axis=direction.upper())
    working = Calculation(title, (whole, zeta), "building")
    if rules.PILE_DAMPING in assumptions_behind([working]):
        warnings.append(
            msg(
                "The damping of the piles of {name} rests on a recalled, unconfirmed formula.",
                name=building.name,
            )
        )
    return Interaction(
        direction,
        soil.name if soil and isinstance(support, Box) else None,
        period,
        trials[-1],
        zeta.value,
        sway.spring.value,
        rocking.spring.value,
        sway.dashpot.value,
        rocking.dashpot.value,
        vertical,
        working,
        tuple(warnings),
    )


def _effective(model: ElasticModel, axis: int) -> tuple[Step, Step]:
    building, foundation = model.building, model.building.foundation
    assert foundation is not None

    def share(symbol: str, typed: float | Literal["modal"] | None) -> Step:
        if typed == "modal":
            return Step(
                r"\mu",
                float(model.modes.mass_ratios[:, axis].max()),
                RATIO,
                msg("Share of the mass in the first mode"),
            )
        usual = 1.0 if len(building.storeys) == 1 else 0.7
        return Step(
            symbol,
            typed or usual,
            RATIO,
            msg("Effective share"),
            TYPED if typed else "NTC-2004, §A.6",
        )

    weight = Step(
        "W",
        sum(floor.weight for floor in model.frame.weights),
        FORCE,
        msg("Weight of the building"),
    )
    height = Step("H", building.height, LENGTH, msg("Height of the building"))
    return (
        Step(
            "W_e",
            share("s_W", foundation.effective_weight) * weight,
            FORCE,
            msg("Effective weight"),
        ),
        Step(
            "H_e",
            share("s_H", foundation.effective_height) * height,
            LENGTH,
            msg("Effective height"),
        ),
    )


def _typed(springs: Springs, axis: int) -> tuple[Impedance, Impedance, None]:
    return (
        Impedance(
            Step("K_h", springs.sway_stiffness[axis], STIFFNESS, _LABELS[0], TYPED),
            Step("C_h", springs.sway_damping[axis], DASHPOT, _DASHPOTS[0], TYPED),
        ),
        Impedance(
            Step("K_r", springs.rocking_stiffness[axis], ROTATIONAL_STIFFNESS, _LABELS[1], TYPED),
            Step("C_r", springs.rocking_damping[axis], ROTATIONAL_DASHPOT, _DASHPOTS[1], TYPED),
        ),
        None,
    )


def _derived(
    building: Building, box: Box, axis: int, soil: SoilLayer | None, period: float
) -> tuple[Impedance, Impedance, float]:
    assert building.foundation is not None
    assert soil is not None  # a file with a box has one
    layer = rules.Layer(soil, period)
    *parts, vertical = rules.box(
        layer, box.plan[axis], box.plan[1 - axis], building.foundation.depth
    )
    if min(part.spring.value for part in parts) <= 0:
        raise InputError(
            msg(
                "foundation: on soil {soil} the formulas give {name} a spring that is not "
                "positive. The box is too large for so soft a soil and so short a period; type its "
                "springs.",
                soil=soil.name,
                name=building.name,
            )
        )
    groups = [parts, rules.pile_group(layer, box.piles, axis)] if box.piles else [parts]
    sway, rocking = (
        Impedance(
            Step(f"K_{name}", total(part.spring for part in each), each[0].spring.kind, label),
            Step(
                f"C_{name}",
                total(part.dashpot for part in each),
                each[0].dashpot.kind,
                dashpot,
            ),
        )
        for name, label, dashpot, each in zip(
            "hr", _LABELS, _DASHPOTS, zip(*groups, strict=True), strict=True
        )
    )
    return sway, rocking, vertical.spring.value
