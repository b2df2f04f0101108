"""What a building file says besides geometry: site, system, modelling and supplied values.

A field left as None is derived, or takes the value of the code edition or the profile.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from sismica.language import Message
from sismica.units import KGF

if TYPE_CHECKING:  # it loads NumPy, which the command's help does without
    from sismica.members.hinges import HingeKind

Edition = Literal[
    "rcdf-1976",
    "rcdf-1987",
    "ntc-2004",
    "ntc-2004-a",
    "ntc-2017",
    "ntc-2020",
    "ntc-2023",
    "cfe-2015",
]
SoilType = Literal["I", "II", "III"]  # of the CFE manual
Zone = Literal["I", "II", "III", "IIIa", "IIIb", "IIIc", "IIId"]
Group = Literal["B", "A", "A1", "A2", "A+"]
Performance = Literal["life-safety", "immediate-occupancy"]
SystemType = Literal[
    "frame",
    "infilled-frame",
    "dual",
    "flat-slab",
    "confined-solid-masonry",
    "confined-solid-masonry-with-steel",
    "confined-hollow-masonry",
    "confined-hollow-masonry-with-steel",
    "reinforced-hollow-masonry",
    "unreinforced-masonry",
]
Profile = Literal["recommended", "thesis"]
Variant = Literal["fema", "fema-rcdf"]


@dataclass(frozen=True, slots=True)
class SpectrumTable:
    """Ordinates, in m/s², at increasing periods."""

    name: str  # the file and the column
    periods: tuple[float, ...]
    ordinates: tuple[float, ...]
    warnings: tuple[Message, ...] = ()  # on how it was read


@dataclass(frozen=True, slots=True)
class SiteSpectrum:
    code: Edition
    table: SpectrumTable | None = None
    a0: float | None = None  # m/s²
    c: float | None = None
    ta: float | None = None
    tb: float | None = None
    k: float | None = None
    r: float | None = None
    damping: float = 0.05
    performance: Performance = "life-safety"
    a0r: float | None = None  # on rock, for the CFE manual
    cr: float | None = None
    soil: SoilType | None = None
    tc: float | None = None


@dataclass(frozen=True, slots=True)
class Site:
    latitude: float | None = None
    longitude: float | None = None
    zone: Zone | None = None
    period: float | None = None
    soil_depth: float | None = None
    shear_wave_speed: float | None = None
    soil_class: Literal["A", "B", "C", "D", "E", "F"] | None = None
    corner: bool = False
    spectrum: SiteSpectrum | None = None


@dataclass(frozen=True, slots=True)
class System:
    """The lateral system in one direction."""

    type: SystemType | None = None
    q: float | None = None
    k1: float | None = None
    overstrength: float | None = None
    irregularity: float | None = None
    importance: float | None = None
    drift_limit: float | None = None
    service_drift_limit: float | None = None
    minimum_shear: float | None = None  # over the weight
    accidental_eccentricity: float | None = None  # over the plan's width
    detached_partitions: bool = False
    basic_overstrength: float | None = None  # these two are of the CFE manual
    redundancy: float | None = None
    lean_factor: float | None = None  # on the seismic forces of a building that leans


@dataclass(frozen=True, slots=True)
class Modelling:
    method: Literal["modal", "static"] = "modal"
    combination: Literal["auto", "cqc", "srss"] = "auto"
    p_delta: bool = True
    shear_deformation: bool = True
    base: Literal["fixed", "pinned"] = "fixed"
    rigid_joints: float = 0.5
    beam_stiffness: float = 0.5
    column_stiffness: float = 0.7
    wall_stiffness: float = 0.5
    masonry_stiffness: float = 1.0
    torsion_stiffness: float = 0.2
    strut_width: float = 0.25  # over the diagonal
    cautious_rules: bool = False  # sets aside the rules that relax a check on one unofficial source


@dataclass(frozen=True, slots=True)
class NonlinearSettings:
    hinges: "HingeKind" = "softening"
    hardening: float = 0.0  # over 6 EI/L
    residual_strength: float = 0.2
    concrete_factor: float = 1.0
    steel_factor: float = 1.0
    shear_failure: bool = True
    damping: float = 0.05
    damping_model: Literal["modal", "rayleigh"] = "modal"
    pattern: Literal["modal", "triangular", "uniform"] = "modal"
    collapse_drift: float | None = None
    step: float | None = None
    tilt: tuple[float, float] = (0.0, 0.0)  # towards X and Y


@dataclass(frozen=True, slots=True)
class SoilLayer:
    """On a rigid base. The defaults are those of NTC-2004, Appendix A."""

    name: str
    depth: float
    period: float
    unit_weight: float = 1250 * KGF
    poisson: float = 0.45
    damping: float = 0.03


@dataclass(frozen=True, slots=True)
class Piles:
    """An even grid, centred under the box. Each pair runs along X and along Y."""

    count: tuple[int, int]
    span: tuple[float, float]  # between the outer ones
    diameter: float
    length: float
    modulus: float


@dataclass(frozen=True, slots=True)
class Springs:
    """Each pair is for movement along X, and along Y."""

    sway_stiffness: tuple[float, float]
    rocking_stiffness: tuple[float, float]
    sway_damping: tuple[float, float] = (0.0, 0.0)
    rocking_damping: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True, slots=True)
class Box:
    plan: tuple[float, float]
    piles: Piles | None = None


@dataclass(frozen=True, slots=True)
class Foundation:
    """A rigid base on the soil. Effective values are shares; "modal" is the first mode's."""

    support: Springs | Box
    depth: float = 0.0
    mass: float = 0.0
    effective_weight: float | Literal["modal"] | None = None
    effective_height: float | Literal["modal"] | None = None


ContactKind = Literal[
    "linear",
    "kelvin-voigt",
    "kelvin-voigt-no-tension",
    "hertz",
    "hertzdamp",
    "hertzdamp-original",
    "bilinear",
]
FIXED_BASE = "fixed"
Side = Literal["+x", "-x", "+y", "-y"]


@dataclass(frozen=True, slots=True)
class PoundingSettings:
    frames: Literal["auto", "one", "all"] = "auto"
    base: str | None = None  # "fixed", or a soil's name
    inelastic: bool = False
    law: ContactKind | None = None
    restitution: float = 0.65
    stiffness: float | None = None
    stiffness_factor: float = 1.0
    hertz_stiffness: float | None = None
    impact_speed: float | None = None
    step: float | None = None
    least_gap: float = 0.15
    forensic_lean: float | None = None  # of each towards the other, at the lower roof
    study_factors: tuple[float, ...] = tuple(tenths / 10 for tenths in range(2, 16))
    study_step: float = 0.05


DesignCode = Literal["1957", "1976", "1987", "2004"]


@dataclass(frozen=True, slots=True)
class ProbableDesign:
    """How a building without drawings was likely designed."""

    code: DesignCode | None = None
    coefficient: float | None = None  # base shear over weight
    q: float | None = None
    storeys: int | None = None  # at first, if others were added later


@dataclass(frozen=True, slots=True)
class SoftStoreySettings:
    profile: Profile = "recommended"
    variants: tuple[Variant, ...] | None = None  # those that decide the verdict
    upper_storeys: bool = False
    torsion: bool = False
    gravity_shear_ratio: float | None = None
    base_moment_ratio: float | None = None
    concrete_shear_factor: float = 0.29
    site_constant: float | None = None
    weak_storey_rule: Literal["literal", "lenient"] | None = None
    steel_ratio: Literal["tension", "total"] | None = None
    corner_joint_floor: float | None = None
    bound_adjustment: bool | None = None
    rating_floor: float | None = None
    check_1976: bool | None = None
    spectrum_1976: SiteSpectrum = SiteSpectrum("rcdf-1976")
    system_1976: System = System()


Torsion = Literal["cfe2015", "thesis", "ntc2023"]
ChecklistItem = Literal[
    "eccentricity",
    "recesses",
    "aspect",
    "slenderness",
    "discontinuities",
    "soft_storey",
    "short_columns",
    "tilt",
    "differential_settlement",
    "settlement",
    "seismicity",
    "wind",
    "neighbours",
    "cracks",
    "repairs",
    "ageing",
]


@dataclass(frozen=True, slots=True)
class MasonrySettings:
    edition: Literal["ntc-2017", "ntc-2020", "ntc-2023"] = "ntc-2023"
    torsion: Torsion | None = None
    sigma: Literal["storey", "direction"] = "storey"
    use_period: bool = True
    share: Literal["fae", "stiffness"] = "fae"
    fae: Literal["collapse", "service"] = "collapse"
    simplified_q: float | None = None
    independent_parts: bool = False
    walls_on_foundation: bool | None = None
    compensated_foundation: bool | None = None
    grades: Mapping[ChecklistItem, int] = field(default_factory=dict)  # of level 1
    factors: Mapping[str, float] = field(default_factory=dict)  # of level 2: q1 to q5, C, Q, F


@dataclass(frozen=True, slots=True)
class Inspection:
    """What a visit found. None: it was not looked at."""

    year: int | None = None
    tilt: float | None = None  # over the height
    settlement: float | None = None
    differential_settlement: float | None = None  # over the span
    crack_width: float | None = None
    damage: Literal["none", "non-structural", "light", "heavy"] | None = None
    repairs: Literal["none", "non-structural", "minor", "major"] | None = None
    ageing: Literal["none", "non-structural", "structural"] | None = None
    soft_storey: Literal["none", "ground", "upper"] | None = None
    isolated: bool = False
    gap: float | None = None  # to the nearest neighbour
    neighbour_height: float | None = None


@dataclass(frozen=True, slots=True)
class SuppliedDirection:
    """From the user's own model; lists run from the ground up."""

    period: float | None = None
    storey_shears: tuple[float, ...] | None = None
    storey_stiffnesses: tuple[float, ...] | None = None
    storey_capacities: tuple[float, ...] | None = None
    wall_capacities: tuple[float, ...] | None = None
    sa: float | None = None  # at the rating's effective period


@dataclass(frozen=True, slots=True)
class SuppliedColumn:
    """For one column in one direction."""

    dead: float | None = None
    live: float | None = None
    moment: float | None = None
    moment_above: float | None = None
    shear_strength: float | None = None
    yield_force: float | None = None
    gravity_shear_ratio: float | None = None
    transfer_moment: float | None = None


@dataclass(frozen=True, slots=True)
class Supplied:
    floor_weights: tuple[float, ...] | None = None
    directions: tuple[SuppliedDirection, SuppliedDirection] = (SuppliedDirection(),) * 2
    # Keyed by the storey's index, the column's place and the direction's index.
    columns: Mapping[tuple[int, tuple[float, float], int], SuppliedColumn] = field(
        default_factory=dict
    )
    beam_moments: Mapping[str, float] = field(default_factory=dict)  # by section


@dataclass(frozen=True, slots=True)
class Declared:
    """Regularity conditions that the engineer settles, by their number in each list."""

    thirteen: Mapping[int, bool] = field(default_factory=dict)
    eleven: Mapping[int, bool] = field(default_factory=dict)
