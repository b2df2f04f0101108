"""What every edition of the seismic code must answer, with the answers that most share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar, Literal, Self

from sismica.building.settings import Edition, Group, Site, SiteSpectrum, System, SystemType
from sismica.codes import lean
from sismica.codes.regularity import Regularity
from sismica.codes.shapes import Shape, period_step
from sismica.errors import InputError
from sismica.language import Message, msg
from sismica.trace import Assumption, Operand, Source, Step, Term, greatest
from sismica.units import RATIO, TIME, G

SEISMIC_LOAD_FACTOR = 1.1
ORTHOGONAL_SHARE = 0.3

TYPED = msg("Given in the file")


@dataclass(frozen=True, slots=True)
class Behaviour:
    """The structure in one direction, as the code sees it."""

    q: float
    type: SystemType = "frame"
    bays: tuple[int, int] = (3, 3)  # along the direction, and across it
    group: Group = "B"
    irregularity: float = 1.0
    typed: System = field(default_factory=System)
    # One small wall can suggest a type, which may then tighten limits but never lower forces.
    type_is_certain: bool = True
    unreduced: bool = False  # Q' = 1, as a weak storey asks; R stays the system's
    storeys: int = 1
    lean: float = 0.0  # over the height
    strongly_irregular: bool = False

    @property
    def is_masonry(self) -> bool:
        return "masonry" in self.type and self.type_is_certain

    @property
    def is_dual(self) -> bool:
        return self.type == "dual" and self.type_is_certain


@dataclass(frozen=True, slots=True, eq=False)
class Ordinates:
    """The spectrum and its reductions at one period."""

    period: Step
    importance: Step
    spectral: Step
    q: Step
    ductility: Step
    overstrength: Step | None
    design: Step


@dataclass(frozen=True, slots=True, eq=False)
class StaticRule:
    """F_i = coefficient · W_i · ΣW · (linear · h_i / ΣWh + quadratic · h_i² / ΣWh²)."""

    coefficient: Step
    linear: Step
    quadratic: Step


DriftState = Literal["collapse", "service", "single"]


@dataclass(frozen=True, slots=True, eq=False)
class DriftRule:
    state: DriftState
    amplification: Step  # of the drift under the design forces
    limit: Step


def chosen(symbol: str, label: Message, typed: float | None, rule: Operand, source: Source) -> Step:
    """The value typed in the file, if any, and otherwise the code's."""
    if typed is not None:
        return Step(symbol, typed, RATIO, label, TYPED)
    return Step(symbol, rule, RATIO, label, source)


def static_rule(
    coefficient: Term, source: Source, linear: Operand = 1, quadratic: Operand = 0
) -> StaticRule:
    return StaticRule(
        Step("C_s", coefficient, RATIO, msg("Coefficient of the static forces"), source),
        Step("k_h", linear, RATIO, msg("Share in proportion to height"), source),
        Step("k_{hh}", quadratic, RATIO, msg("Share in proportion to height squared"), source),
    )


def drift_rule(
    state: DriftState,
    amplification: Term,
    limit: Operand,
    behaviour: Behaviour,
    source: Source,
    limit_source: Source | None = None,
) -> DriftRule:
    typed = (
        behaviour.typed.service_drift_limit if state == "service" else behaviour.typed.drift_limit
    )
    return DriftRule(
        state,
        Step(r"F_\gamma", amplification, RATIO, msg("Amplification of the design drift"), source),
        chosen(r"\gamma_{max}", msg("Drift limit"), typed, limit, limit_source or source),
    )


def minimum_shear_step(rule: Operand, behaviour: Behaviour, source: Source) -> Step:
    label = msg("Least base shear, over the weight")
    return chosen("a_{min}", label, behaviour.typed.minimum_shear, rule, source)


def site_period_step(site: Site, edition: Edition) -> Step:
    if site.period is None:
        raise InputError(
            msg(
                'site.period: {edition} needs the site\'s period. Add period = "1.3 s", with '
                "the value that SASID gives.",
                edition=edition,
            )
        )
    return Step("T_s", site.period, TIME, msg("Period of the site"))


@dataclass(frozen=True, eq=False)
class SeismicCode(ABC):
    """An edition, applied to one site."""

    name: ClassVar[Edition]
    title: ClassVar[str]
    # Spectra up to the body of 2004 come already reduced for overstrength.
    is_elastic: ClassVar[bool]
    minimum_scales_displacements: ClassVar[bool] = False
    conditions: ClassVar[Literal["eleven", "thirteen"]] = "eleven"
    assumptions: ClassVar[tuple[Assumption, ...]] = ()
    lowers_tall_masonry: ClassVar[bool] = False
    lean_source: ClassVar[Source] = lean.BORROWED

    shape: Shape
    site: Site
    spectrum: SiteSpectrum

    @classmethod
    def at(cls, site: Site, spectrum: SiteSpectrum) -> Self:
        return cls(cls.shape_at(site, spectrum), site, spectrum)

    @classmethod
    @abstractmethod
    def shape_at(cls, site: Site, spectrum: SiteSpectrum) -> Shape: ...

    @abstractmethod
    def group_factor(self, group: Group) -> tuple[float, Source]: ...

    @abstractmethod
    def irregularity(self, regularity: Regularity, weak_ground_storey: bool) -> float: ...

    @abstractmethod
    def static_rule(self, at: Ordinates) -> StaticRule: ...

    @abstractmethod
    def minimum_shear(self, at: Ordinates, behaviour: Behaviour) -> Step:
        """The least modal base shear, over the weight."""

    @abstractmethod
    def drift_rules(self, at: Ordinates, behaviour: Behaviour) -> tuple[DriftRule, ...]: ...

    def assumed(self) -> tuple[Assumption, ...]:
        """What the edition rests on at this site, besides the sources of its steps."""
        return self.assumptions

    def overstrength(self, period: Step, behaviour: Behaviour) -> Step | None:
        return None

    def cautious_irregularity(self, regularity: Regularity, weak_ground_storey: bool) -> float:
        """The factor without any threshold that rests on one unofficial source."""
        return self.irregularity(regularity, weak_ground_storey)

    def is_strongly_irregular(self, regularity: Regularity, factor: float) -> bool:
        return bool(regularity.severe)

    def lean_factor(self, behaviour: Behaviour, *, simplified: bool = False) -> Step:
        """The factor on the seismic forces, which is 1 unless the building leans over 1 %."""
        if (typed := behaviour.typed.lean_factor) is not None:
            return Step("F_d", typed, RATIO, lean.LABEL, TYPED)
        q = None if simplified else self.behaviour_factor(behaviour)
        return lean.lean_factor(behaviour.lean, q, self.lean_source)

    def with_lean(self, force: Step, behaviour: Behaviour, *, simplified: bool = False) -> Step:
        """Return a seismic force or coefficient, raised for the lean if there is one."""
        factor = self.lean_factor(behaviour, simplified=simplified)
        if factor.value == 1:
            return force
        label = msg("{force}, raised for the lean", force=force.label)
        return Step(f"{force.symbol}^*", factor * force, force.kind, label)

    def usual_q(self, system: SystemType, storeys: int = 1) -> float:
        """The behaviour factor of a system with no ductile detailing."""
        if system == "unreinforced-masonry":
            return 1.0
        return 1.5 if system in ("confined-hollow-masonry", "reinforced-hollow-masonry") else 2.0

    def accidental_eccentricity(self, storey: int, storeys: int) -> float:
        """Over the plan's width, for the storey numbered from 0."""
        return 0.1

    def static_height_limit(self, regular: bool) -> float:
        return (30.0 if regular else 20.0) + (10.0 if self.site.zone == "I" else 0.0)

    def allows_static(self, height: float, behaviour: Behaviour) -> bool:
        return height <= self.static_height_limit(behaviour.irregularity == 1)

    def missing_analysis(self, behaviour: Behaviour) -> Message | None:
        """Say what other analysis a verdict needs, if one is not enough."""
        return None

    def excessive_q(self, behaviour: Behaviour) -> Message | None:
        """Say so if the file gives tall masonry a higher Q than the code does."""
        usual = self.usual_q(behaviour.type, behaviour.storeys)
        if usual == self.usual_q(behaviour.type) or behaviour.q <= usual:
            return None
        return msg(
            "Past six storeys this masonry takes Q = {usual}. The forces follow the "
            "Q = {typed} of the file, and so are too low.",
            usual=usual,
            typed=behaviour.q,
        )

    def site_warnings(self) -> tuple[Message, ...]:
        return ()

    def warnings(self, height: float, behaviour: Behaviour) -> tuple[Message, ...]:
        return ()

    def behaviour_factor(self, behaviour: Behaviour) -> Step:
        return Step(
            "Q", 1 if behaviour.unreduced else behaviour.q, RATIO, msg("Seismic behaviour factor")
        )

    def corrected(self, ductility: Step, behaviour: Behaviour) -> Step:
        if behaviour.irregularity == 1:
            return ductility
        factor = Step("F_{ir}", behaviour.irregularity, RATIO, msg("Irregularity factor"))
        label = msg("Reduction for ductility, corrected for irregularity")
        return Step("Q'_c", greatest(1, factor * ductility), RATIO, label)

    def importance(self, behaviour: Behaviour) -> Step:
        rule = self.group_factor(behaviour.group)
        return chosen("I", msg("Importance factor"), behaviour.typed.importance, *rule)

    def reduction(self, ductility: Step, overstrength: Step | None, behaviour: Behaviour) -> Term:
        return ductility if overstrength is None else ductility * overstrength

    def ordinates(self, period: float | Step, behaviour: Behaviour) -> Ordinates:
        t = period if isinstance(period, Step) else period_step(period)
        importance = self.importance(behaviour)
        a, q = self.shape.ordinate(t), self.behaviour_factor(behaviour)
        ductility = self.corrected(self.shape.ductility(t, q), behaviour)
        overstrength = self.overstrength(t, behaviour)
        reduction = self.reduction(ductility, overstrength, behaviour)
        design = Step("a_d", importance * a / reduction, RATIO, msg("Design ordinate"), self.title)
        return Ordinates(t, importance, a, q, ductility, overstrength, design)

    def design_acceleration(self, period: float, behaviour: Behaviour) -> float:
        """The design ordinate in m/s², raised for the lean if there is one."""
        ordinate = self.ordinates(period, behaviour).design.value
        return ordinate * self.lean_factor(behaviour).value * G
