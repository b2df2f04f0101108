"""Would the building meet the 1976 code? Ordaz Miranda (2023), §5.1."""

from dataclasses import dataclass, field, replace
from typing import Literal

from sismica.building.geometry import AXES, Axis
from sismica.building.unknowns import unconfined_sections, walls_of_unknown_steel
from sismica.codes import ntc2017
from sismica.codes.edition import Behaviour, Ordinates
from sismica.codes.rcdf1976 import Rcdf1976
from sismica.errors import InputError
from sismica.language import Message, msg, some
from sismica.members.sections import ConcreteSection
from sismica.methods.soft_storey.members_1976 import MemberCheck, check_members
from sismica.methods.soft_storey.rules import Rules
from sismica.modelling.analysis import Analysis
from sismica.modelling.demand import Demand, seismic_demand
from sismica.modelling.drifts import DriftCheck, drift_checks
from sismica.trace import INTERNAL, Assumption, Calculation, Step
from sismica.units import TIME

LAST_YEAR = 1985  # the emergency rules replaced the 1976 code that October

BORROWED_MINIMUM = Assumption(
    "inferred",
    msg(
        "The 1976 check borrows the least base shear of 2020, with the site's Ta. Without the "
        "site's period it takes that of soft ground."
    ),
    "soft_storey.check_1976",
)


@dataclass(frozen=True, slots=True, eq=False)
class Direction1976:
    direction: Axis
    base_shear: float  # before any scaling
    minimum_shear: float
    meets_minimum: bool
    drift: DriftCheck
    working: Calculation
    demand: Demand = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True, eq=False)
class Design1976:
    outcome: Literal["passes", "fails", "not-applicable", "data-needed"]
    reason: Message | None = None
    directions: tuple[Direction1976, ...] = ()
    members: tuple[MemberCheck, ...] = ()
    assumptions: tuple[Assumption, ...] = field(default=(), metadata=INTERNAL)


@dataclass(frozen=True, eq=False)
class _WithMinimum(Rcdf1976):
    site_ta: float = 1.0

    def minimum_shear(self, at: Ordinates, behaviour: Behaviour) -> Step:
        ta = Step("T_{a,s}", self.site_ta, TIME, msg("Start of the plateau in the site's spectrum"))
        ts = Step("T_s", self.site.period or 1.0, TIME, msg("Period of the site"))
        r = ntc2017.overstrength(
            at.period, ta, ntc2017.redundancy(behaviour), behaviour, "NTC-2020"
        )
        return ntc2017.minimum_shear_2020(ts, r, behaviour, BORROWED_MINIMUM)


def design_check(analysis: Analysis, rules: Rules) -> Design1976:
    building, settings = analysis.building, rules.settings
    if settings.check_1976 is False:
        return Design1976("not-applicable", msg("The file turns this check off."))
    if not settings.check_1976 and (building.year or 0) > LAST_YEAR:
        return Design1976("not-applicable", msg("The building is later than the 1976 code."))
    try:
        shape = Rcdf1976.shape_at(building.site, settings.spectrum_1976)
    except InputError as error:
        return Design1976("data-needed", error.problems[0])
    code = _WithMinimum(
        shape, building.site, settings.spectrum_1976, analysis.rules.shape.corners.ta.value
    )

    behaviours = []
    for own in (direction.behaviour for direction in analysis.directions):
        typed = replace(
            settings.system_1976, k1=own.typed.k1, detached_partitions=own.typed.detached_partitions
        )
        behaviours.append(replace(own, q=typed.q or own.q, irregularity=1.0, typed=typed))
    demands = [seismic_demand(analysis.model, code, behaviours[axis], axis) for axis in (0, 1)]
    directions = tuple(
        Direction1976(
            AXES[axis],
            float(demand.peak.shears[0, axis]) / demand.scale.value,
            demand.minimum.value * analysis.weight,
            demand.scale.value == 1,
            drift_checks(building, code, behaviours, demands, axis)[0],
            Calculation(
                msg("1976 ordinate and least base shear in {axis}", axis=AXES[axis].upper()),
                (demand.at.design, demand.scale),
                "building",
            ),
            demand,
        )
        for axis, demand in enumerate(demands)
    )
    members = check_members(
        analysis.model, demands[0].peak.bars, demands[1].peak.bars, rules.steel_ratio
    )

    used = [column.section for s in building.storeys for column in s.columns]
    used += (beam.section for s in building.storeys for beam in s.beams)
    unknown = dict.fromkeys(
        s.name for s in used if not (isinstance(s, ConcreteSection) and s.reinforced)
    )
    reason = None
    if unknown:
        reason = msg(
            "Sections of steel or of unknown reinforcement were not checked: {names}.",
            names=some(unknown),
        )
    # A wall that fails without its unknown steel may pass with it.
    lower_bounds = walls_of_unknown_steel(building)
    open_walls = [m.section for m in members if m.failing and m.section in lower_bounds]
    fails = not all(d.drift.passes for d in directions) or any(
        m.failing and m.section not in lower_bounds for m in members
    )
    if not (reason or fails) and (
        names := dict.fromkeys((*open_walls, *unconfined_sections(building)))
    ):
        reason = msg(
            "The walls of section {names} need their steel or their tie-columns to be judged.",
            names=some(names),
        )
    outcome: Literal["passes", "fails", "data-needed"] = (
        "fails" if fails else "data-needed" if reason else "passes"
    )
    return Design1976(outcome, reason, directions, members, code.assumptions)
