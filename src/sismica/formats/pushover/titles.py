"""What the titles of a pushover table mean, as programs and people word them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from sismica.building.geometry import Axis
from sismica.formats.headings import name_and_unit
from sismica.formats.pushover.places import is_elsewhere
from sismica.formats.tables import Row
from sismica.formats.text import fold
from sismica.units import FORCE, LENGTH, is_number, is_unit

Role = Literal["displacement", "shear", "step", "case"]

# These win over any other title, and then those that name the roof or the base.
_PLAIN: Mapping[str, Role] = {
    **dict.fromkeys(("displacement", "d", "desplazamiento"), "displacement"),
    **dict.fromkeys(("shear", "v", "cortante"), "shear"),
}
_PLACES = "roof|top|tope?|azotea|techo|monitored|monitoreado|control|base|basal"
_PATTERNS: Mapping[Role, str] = {
    "case": r"(load |output |pushover )?case( combo| name)?|caso( de carga)?|direction|direccion",
    "step": r"(load )?step( num\w*| no)?|paso( no)?|(no|num\w*) (de )?paso|incremento?",
    "displacement": rf"(.* )?(dis?p|displ\w*|desp|despl\w*|deflec\w*|delta|δ)( .*)?|"
    rf"([duδ]) ?([xy12rt]|az|{_PLACES})( [xy])?|u",
    "shear": rf"(.* )?(shear|cortantes?|corte|force|fuerza|reaction|reaccion)( .*)?|"
    rf"[vf] ?([xyb]|b ?[xy]|{_PLACES})( [xy])?|"
    r"(base|global) ?[vf] ?[xy]?|f|(lateral )?load|carga( lateral)?",
}
# Words that make it another quantity, or that of another place.
_OTHER = re.compile(
    r"spectral|espectral|drift|distorsion|deriva|ratio|coef|normali|axial|vertical|entrepiso|"
    r"stor(e)?y shear|bilin|ideali|target|objetivo|yield|fluencia|\b(w|[fu]?z)\b"
)
_JOINED = re.compile(r"(?<=[a-z])(?=[A-Z])|(?i:(?<=base|roof)(?=force|shear|disp|reac))")


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    role: Role
    unit: str
    direction: Axis | None
    rank: int  # of several in one role, the highest is read
    elsewhere: bool = False  # by its title, it is not of the roof or of the base


def direction_in(name: str) -> Axis | None:
    """The axis that a name such as "PushX", "Push -Y" or "Vx" states."""
    words = fold(_JOINED.sub(" ", name))
    found = set(
        re.findall(r"(?:(?<![a-z])(?:[duvfpδ]|vb)?|push|pushover|dir)([xy])(?![a-z])", words)
    )
    return "x" if found == {"x"} else "y" if found == {"y"} else None


def alike_spelt(names: Iterable[str]) -> list[str]:
    """Each name as first written, whatever its case. A sign still tells "Push -X" from "Push X"."""
    listed, first = list(names), dict[str, str]()
    spelling = {
        name: first.setdefault(fold(name).rstrip("."), name) for name in dict.fromkeys(listed)
    }
    return [spelling[name] for name in listed]


def columns_in(row: Row) -> list[Column]:
    """The columns of a row of titles. It is empty unless both halves of a curve are there."""
    found = [each for i, cell in enumerate(row.cells) if (each := _column(i, cell))]
    best = {role: max((c.rank for c in found if c.role == role), default=0) for role in _PATTERNS}
    is_whole = best["displacement"] and best["shear"] and not any(map(is_number, row.cells))
    return [each for each in found if each.rank == best[each.role]] if is_whole else []


def words_of(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", fold(_JOINED.sub(" ", text))))


def role_of(words: str) -> Role | None:
    return next((role for role, each in _PATTERNS.items() if re.fullmatch(each, words)), None)


def _column(index: int, title: str) -> Column | None:
    if "=" in title:  # a value, and no title
        return None
    name, unit = name_and_unit(title[:200].replace("\N{INCREMENT}", "Δ"), (LENGTH, FORCE))
    words = words_of(name)
    if role := _PLAIN.get(words):
        return Column(index, role, unit, None, 3)
    role = role_of(words)
    if role is None or _OTHER.search(words):
        return None
    if role in ("case", "step"):
        return Column(index, role, "", None, 1 if words.startswith("direc") else 2)
    if not is_unit(unit, LENGTH, FORCE) and direction_in(unit):  # "Base shear (X)"
        name, unit = title, ""
    elsewhere = is_elsewhere(role, words)
    rank = 2 if re.search(_PLACES, words) and not elsewhere else 1
    return Column(index, role, unit, direction_in(name), rank, elsewhere)
