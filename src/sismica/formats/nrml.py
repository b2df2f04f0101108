"""What the files of OpenQuake share: their XML, and their names for intensities."""

import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at, located
from sismica.formats.text import decode, read_bytes, unreadable
from sismica.language import msg
from sismica.units import RATIO, TIME, parse_number, require_plausible

_SPECTRAL = re.compile(r"SA\(((?:\d+\.?\d*|\.\d+)(?:E[-+]?\d{1,2})?)S?\)")


def is_xml(content: bytes) -> bool:
    """By its first character, after any byte-order mark and the zeros of UTF-16."""
    return content[:400].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def read_xml(path: Path) -> ElementTree.Element:
    text = decode(read_bytes(path), path).lstrip()
    if "<!DOCTYPE" in text:  # its entities could swell without limit
        raise InputError(at(path, msg("NRML takes no DOCTYPE or entities. Remove them.")))
    try:
        return ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise unreadable(path, error) from None


def tag_of(element: ElementTree.Element) -> str:
    """Without its namespace, which changes with the version."""
    return element.tag.rpartition("}")[2]


def contents_of(root: ElementTree.Element) -> str:
    """The name of what a file holds, such as "fragilityModel", for refusing it."""
    return tag_of(root[0] if tag_of(root) == "nrml" and len(root) else root)


def numbers_in(element: ElementTree.Element | None, most: float) -> Floats:
    """The list in an element's text, each from zero to `most`. It is empty without the element."""
    if element is None:
        return np.zeros(0)
    with located(tag_of(element)):
        words = (element.text or "").split()
        return np.array([require_plausible(parse_number(w), RATIO, 0, most, w) for w in words])


def is_acceleration(measure: str) -> bool:
    """Whether it is PGA or SA(period), and not another intensity such as PGV."""
    name = "".join(measure.split()).upper()
    return name == "PGA" or bool(_SPECTRAL.fullmatch(name))


def period_of(measure: str) -> float:
    if not is_acceleration(measure):
        raise InputError(
            msg('The intensity must be PGA or SA(period), not "{name}".', name=measure)
        )
    match = _SPECTRAL.fullmatch("".join(measure.split()).upper())
    return require_plausible(float(match[1]), TIME, 0, 20, measure) if match else 0.0
