"""The emergency rules of 1957: a flat seismic coefficient, and limit design."""

from sismica.building.settings import Group, Site
from sismica.errors import InputError
from sismica.language import msg
from sismica.trace import Assumption

# Safety factors of concrete (Sánchez Ballinas 2024, 4.5).
BENDING_FACTOR, AXIAL_FACTOR = 1.2, 1.5

COEFFICIENTS = Assumption(
    "recalled",
    msg(
        "1957: the seismic coefficient is 0.05, 0.06 or 0.07 in zones I, II and III, and twice "
        "that for group A."
    ),
    "probable_design.coefficient",
)


def coefficient(site: Site, group: Group) -> float:
    if site.zone is None:
        raise InputError(msg("Give site.zone, or the seismic coefficient of the design."))
    return {"I": 0.05, "II": 0.06}.get(site.zone, 0.07) * (1 if group == "B" else 2)
