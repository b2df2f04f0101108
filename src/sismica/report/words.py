"""The words for the values of results, which are themselves never translated."""

from sismica.language import Message, msg
from sismica.report.document import Marked, Tone

STOREY = msg("Storey")
SECTION = msg("Section")

METHODS = {"masonry": msg("Masonry"), "risk": msg("Expected loss")}
STATUS = {
    "recalled": msg("recalled, unconfirmed"),
    "secondary": msg("secondary source"),
    "inferred": msg("inferred"),
    "choice": msg("project choice"),
}
SYSTEMS = {
    "frame": msg("frames"),
    "infilled-frame": msg("frames with infill"),
    "dual": msg("walls and frames"),
    "flat-slab": msg("flat slabs"),
    "confined-solid-masonry": msg("confined solid masonry"),
    "confined-solid-masonry-with-steel": msg("confined solid masonry with horizontal steel"),
    "confined-hollow-masonry": msg("confined hollow masonry"),
    "confined-hollow-masonry-with-steel": msg("confined hollow masonry with horizontal steel"),
    "reinforced-hollow-masonry": msg("internally reinforced hollow masonry"),
    "unreinforced-masonry": msg("unreinforced masonry"),
}
WALL_ROLES = {
    "infill": msg("infill"),
    "bearing": msg("bearing wall"),
    "partition": msg("partition"),
}
POSITIONS = {
    "corner": msg("corner"),
    "edge": msg("edge"),
    "interior": msg("interior"),
    "exterior": msg("exterior"),
}
REGULARITY = {
    "regular": msg("Regular"),
    "irregular": msg("Irregular"),
    "very-irregular": msg("Very irregular"),
}
SEVERITIES = {
    "torsion": msg("strong torsion"),
    "elevation": msg("a storey far stiffer or stronger than the one below"),
    "restraint": msg("many unrestrained columns"),
}
OUTCOMES = {
    "not-applicable": msg("Not applicable"),
    "data-needed": msg("Data needed"),
    "passes": msg("Passes"),
    "fails": msg("Fails"),
    "weak": msg("Weak"),
    "not-weak": msg("Not weak"),
}
CLASSES = {"light": msg("light"), "moderate": msg("moderate"), "intense": msg("intense")}
POTENTIALS = {"light": msg("Low"), "moderate": msg("High"), "intense": msg("Exceptionally high")}
CLASS_TONES: dict[str, Tone] = {"light": "good", "moderate": "caution", "intense": "bad"}
VARIANTS = {"fema": "FEMA P-2018", "fema-rcdf": "FEMA-RCDF"}
PROFILES = {"recommended": msg("recommended"), "thesis": msg("thesis")}
RULES = {"literal": msg("literal"), "lenient": msg("lenient")}
BASES = {
    "governing": msg("weakest mechanism"),
    "forced": msg("ground-storey sway, forced"),
    "upper-storey": msg("upper storey (recalled, unconfirmed)"),
    "torsion": msg("with torsion (recalled, unconfirmed)"),
}
COMPONENTS = {
    "column": msg("column"),
    "corner-joint": msg("corner joint"),
    "slab-connection": msg("slab connection"),
}
FAILURE_MODES = {"flexure": msg("flexure"), "shear": msg("shear")}


def yes_no(value: bool | None) -> Message:
    return msg("unknown") if value is None else msg("yes") if value else msg("no")


def outcome(name: str) -> Marked:
    return Marked(
        OUTCOMES[name], "good" if name == "passes" else "bad" if name == "fails" else "open"
    )


def met(value: bool | None) -> Marked:
    return outcome("data-needed" if value is None else "passes" if value else "fails")


def in_direction(direction: str, text: object) -> Message:
    return Message("{axis}: {text}", (("axis", direction.upper()), ("text", text)))


def record_name(name: str, *, synthetic: bool) -> Message | str:
    return msg("{name} (synthetic)", name=name) if synthetic else name
