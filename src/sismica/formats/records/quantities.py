"""How a header or a title names a quantity or a unit, in Spanish or English."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sismica.spelling import fold
from sismica.units import ACCELERATION, LENGTH, VELOCITY, Kind, is_unit

_AXIS = r"(?:[xyzneuvhlt]|ns|ew|eo|ud|rel|abs|corr)?"
_ACCELERATION = re.compile(rf"\b(?:ac+el\w*|acc|acl|ace|acn){_AXIS}\b")
_VELOCITY_OR_DISPLACEMENT = re.compile(
    r"\b(?:velo?c\w*|velo|vel+|vlc|speed|rapidez|d[ei]sp|d[ei]sp[l]\w*|dsp|dspl|dis|des|"
    rf"corrimientos?|posicion|position|pgv|pgd){_AXIS}\b"
)
_OTHER = re.compile(
    r"\b(?:arias|husid|cav|energ(?:y|ia)|temp(?:eratur[ae])?|presion|pressure|strain|deformacion|"
    r"fuerza|force|cortante|shear|drift|deriva|distorsion|rotacion|rotation|giro|tilt|jerk|"
    r"voltaje|voltage|bateria|battery|humedad|humidity|intensidad|intensity)\b"
)
# These speak of the site, the instrument or one value, and so not of what the samples are.
ASIDE = re.compile(
    r"\b(?:peak|picos?|max\w*|min(?:im\w*)?|pg[avd]|[avd]max|rms|mean|media|promedio|offset|vs|"
    r"waves?|ondas?|shear|cortante|ini[tc]ial|muestreo|range|rango|scale|escala|fullscale|"
    r"sensitivity|sensibilidad|resolu[tc]ion|threshold|umbral|trigger|disparo|gravity|gravedad|"
    r"rupture|ruptura|model|modelo|wind|viento|depth|profundidad|elev\w*|altitude?|height|altura|"
    r"distance|distancia|original\w*|input|entrada)\b"
)
GROUND_DISPLACEMENT = "ug"  # as a title, it is that far more often than µg
_WORD = re.compile(r"""[^\s,;:=()\[\]"|]+""")
_RUN_TOGETHER = re.compile(r"([cm]?m)(?:p?s\^?-?2|/?ss)")  # as in the names of variables
_MOST_WORDS = 6  # "metros por segundo al cuadrado"


@dataclass(frozen=True, slots=True)
class Mention:
    """A unit within a text."""

    unit: str
    kind: Kind
    start: int
    end: int


def plain(text: str) -> str:
    """Folded, with the words of "SampleRate" and "0.3g" set apart."""
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\d)(?=[A-DF-Za-df-z])", " ", text[:500])
    return fold(parted.replace('"', " ").replace("\t", " ; "))


def _words(text: str) -> str:
    return re.sub(r"[^a-z]+", " ", plain(text))


def names_acceleration(text: str) -> bool:
    return bool(_ACCELERATION.search(_words(text)))


def names_velocity_or_displacement(text: str, *, in_full: bool = False) -> bool:
    """In prose, "des" or "position" may well mean something else, so `in_full` leaves them."""
    found = _VELOCITY_OR_DISPLACEMENT.findall(_words(text))
    return any(not in_full or re.match("vel|d[ei]sp", word) for word in found)


def leads_with_acceleration(text: str) -> bool:
    """Unlike "Velocity from the acceleration", where the first quantity is the column's own."""
    words = _words(text)
    found = _ACCELERATION.search(words)
    return found is not None and not _VELOCITY_OR_DISPLACEMENT.search(words[: found.start()])


def names_another_quantity(text: str) -> bool:
    return bool(_OTHER.search(_words(text)))


def units_in(text: str) -> Iterator[Mention]:
    """Those of acceleration, velocity and length in a `plain` text, each as long as it can be."""
    words, index = list(_WORD.finditer(text)), 0
    while index < len(words):
        start, found = words[index].start(), None
        for last in range(index, min(index + _MOST_WORDS, len(words))):
            span = text[start : words[last].end()]
            if words[index][0] in ("in", "en") or re.search(r"[,;:=()\[\]|]", span):
                break
            if (unit := _unit(span)) is not None:
                found = last, Mention(*unit, start, words[last].end())
        if found:
            index = found[0]
            yield found[1]
        index += 1


def _unit(span: str) -> tuple[str, Kind] | None:
    if match := _RUN_TOGETHER.fullmatch(span):
        span = f"{match[1]}/s2"
    if span[0].isdigit() or span[-1] in "-*/" or span == GROUND_DISPLACEMENT:
        return None
    for text in (span.rstrip("."), span.replace(" ", "/")):  # "cm_s2" has lost its underscore
        for kind in (ACCELERATION, VELOCITY, LENGTH):
            if is_unit(text, kind):
                return text, kind
    return None
