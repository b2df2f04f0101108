"""Which calculations read each key of a building file."""

from fnmatch import fnmatchcase

from sismica.key_use.parts import Part, Run
from sismica.language import Message, msg

_Readers = tuple[tuple[Part, ...], Message]

_BUILDING: _Readers = (
    ("frame", "masonry", "design"),
    msg("This calculation does not model the building."),
)
_FRAME: _Readers = (("frame", "design"), msg("Only the frame model uses this, and it was not run."))
_FORCES: _Readers = (
    ("linear", "masonry", "design-by-forces"),
    msg("Only the code's seismic forces and drifts use this, and they were not calculated."),
)
_SPECTRUM: _Readers = (("spectrum",), _FORCES[1])
_LINEAR: _Readers = (
    ("linear",),
    msg("Only the linear analysis of the frame model uses this, and it was not run."),
)
_RATING: _Readers = (
    ("rating",),
    msg("Only the rating of collapse potential uses this, and no direction was rated."),
)
_SOFT_STOREY: _Readers = (
    ("soft-storey",),
    msg("Only the soft-storey method uses this, and it was not run."),
)
_MASONRY: _Readers = (
    ("masonry",),
    msg("Only the methods for bearing masonry use this, and they were not run."),
)
_HINGES: _Readers = (
    ("pushover", "history", "impact"),
    msg("Only pushovers and time histories use this, and none was run."),
)
_HISTORY: _Readers = (
    ("history", "impact"),
    msg("Only time histories use this, and none was run."),
)
_POUNDING: _Readers = (
    ("separation",),
    msg("Only the check of pounding with a neighbour uses this, and it was not run."),
)
_HAZARD: _Readers = (
    ("hazard",),
    msg("Only hazard and losses use this, and they were not calculated."),
)

# The first pattern that matches a key names its readers. A key that none matches is always read.
_READERS: dict[str, _Readers] = {
    "site.latitude site.longitude hazard.*": _HAZARD,
    "site.spectrum.* site.shear_wave_speed": _SPECTRUM,
    "site.soil_class": _RATING,
    "system.type system.Q system.k1 system.R system.R0 system.redundancy": _SPECTRUM,
    "system.irregularity system.importance": _SPECTRUM,
    "system.drift_limit system.service_drift_limit system.detached_partitions": (
        ("drift-limits", "design-by-forces"),
        msg("Only the code's check of drifts uses this, and it was not run."),
    ),
    "system.minimum_shear": (("linear", "design-by-forces"), _LINEAR[1]),
    "analysis.combination": (("linear", "design"), _LINEAR[1]),
    "analysis.cautious_rules": (("pushover", "history", *_FORCES[0]), _FORCES[1]),
    "system.accidental_eccentricity regularity.* regularity_2004.* regularity_cfe.*": (
        ("linear", "masonry"),
        msg("This calculation takes no account of torsion or irregularity."),
    ),
    "system.* inspection.tilt": _FORCES,
    "analysis.method": _LINEAR,
    "analysis.wall_stiffness analysis.masonry_stiffness": _BUILDING,
    "analysis.*": _FRAME,
    "nonlinear.tilt.*": ((*_FORCES[0], *_HINGES[0], "separation"), _HINGES[1]),
    "nonlinear.pattern": (("pushover",), msg("Only pushovers use this, and none was run.")),
    "nonlinear.damping": (("separation", *_HISTORY[0]), _HISTORY[1]),
    "nonlinear.damping_model nonlinear.step": _HISTORY,
    "nonlinear.* walls.cracking_shear": _HINGES,
    "foundation.* soils.*": (("linear", *_HINGES[0], "separation"), _FRAME[1]),
    "soft_storey.profile soft_storey.steel_ratio": (("linear", "design"), _SOFT_STOREY[1]),
    "soft_storey.weak_storey_rule soft_storey.check_1976.run": _SOFT_STOREY,
    "soft_storey.check_1976.*": (
        ("check-1976",),
        msg("Only the check to the code of 1976 uses this, and it was not run."),
    ),
    "soft_storey.variants": _SOFT_STOREY,
    "soft_storey.* supplied.?.Sa supplied.columns.* supplied.beam_moments.*": _RATING,
    "columns.position sections.*.poor_detailing": _RATING,
    "sections.*.ductile": (("rating", "design"), _RATING[1]),
    "supplied.floor_weights": _BUILDING,
    "supplied.?.period": (("linear", "masonry", "separation"), _FORCES[1]),
    "supplied.*": _LINEAR,
    "inspection.*": (
        ("masonry",),
        msg(
            "This changes no figure, though signs of damage qualify every pass. Only the "
            "screening of bearing masonry grades what an inspection found."
        ),
    ),
    "masonry.* sections.*.slab_bearing walls.tributary_area walls.bears_on walls.position "
    "walls.free_top walls.separate": _MASONRY,
    "neighbours.* pounding.frames pounding.base pounding.least_gap": _POUNDING,
    "pounding.*": (
        ("impact",),
        msg("Only the time histories of pounding use this, and none was run."),
    ),
    "risk.*": (("risk",), msg("Only losses use this, and they were not calculated.")),
    "design.*": (("design",), msg("Only the design of a new frame uses this, and none was made.")),
    "grid materials* sections* storeys tables.* changes probable_design*": _BUILDING,
}


def unread(key: str, run: Run) -> Message | None:
    """Return why no calculation of a run reads a key, or None if one does."""
    for patterns, (parts, reason) in _READERS.items():
        if any(fnmatchcase(key, pattern) for pattern in patterns.split()):
            return None if run.has(*parts) else reason
    return None
