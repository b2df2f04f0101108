"""The names of the rules, laws, bases and runs of a pair of neighbours."""

from sismica.building.settings import FIXED_BASE, ContactKind
from sismica.language import msg
from sismica.methods.pounding.results import RecordRun
from sismica.report import words
from sismica.report.document import Text
from sismica.units import HERTZ_STIFFNESS, LINK_STIFFNESS, Kind

GAP, APART, TOGETHER = msg("Gap"), msg("Alone"), msg("With its neighbour")
YIELDS = msg("reaches its strength")
RECORD, BASE = msg("Record"), msg("Base")
RULES: dict[str, Text] = {
    "abs": "ABS",
    "srss": "SRSS",
    "ddc": "DDC",
    "sabs_cc": "SABS-CC",
    "design": msg("Design gap"),
}
LAWS: dict[ContactKind, Text] = {
    "linear": msg("linear"),
    "kelvin-voigt": "Kelvin-Voigt",
    "kelvin-voigt-no-tension": msg("Kelvin-Voigt without tension"),
    "hertz": "Hertz",
    "hertzdamp": "Hertzdamp",
    "hertzdamp-original": msg("original Hertzdamp"),
    "bilinear": msg("bilinear"),
}
PUBLISHED_RULES = ("abs", "srss", "ddc", "sabs_cc")


def stiffness_kind(law: ContactKind) -> Kind:
    return HERTZ_STIFFNESS if law.startswith("hertz") else LINK_STIFFNESS


def base_name(base: str) -> Text:
    return msg("fixed") if base == FIXED_BASE else base


def run_name(run: RecordRun) -> Text:
    name = words.record_name(f"{run.record}, {run.channel}", synthetic=run.synthetic)
    return name if run.sense > 0 else msg("{name}, reversed", name=name)
