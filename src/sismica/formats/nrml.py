"""What the files of OpenQuake share: their XML, and their names for intensities."""

import re
from pathlib import Path
from xml.etree import ElementTree

from sismica.errors import InputError, at
from sismica.formats.text import decode, read_bytes, unreadable
from sismica.language import msg
from sismica.units import TIME, require_plausible


def read_xml(path: Path) -> ElementTree.Element:
    text = decode(read_bytes(path), path).lstrip()
    if "<!DOCTYPE" in text:  # its entities could swell without limit
        raise InputError(at(path, msg("NRML takes no DOCTYPE or entities. Remove them.")))
    try:
        return ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise unreadable(path, error) from None


def period_of(measure: str) -> float:
    if measure.strip().upper() == "PGA":
        return 0.0
    if not (match := re.fullmatch(r"SA\((\d+(?:\.\d*)?)\)", measure.strip().upper())):
        raise InputError(
            msg('The intensity must be PGA or SA(period), not "{name}".', name=measure)
        )
    return require_plausible(float(match[1]), TIME, 0, 20, measure)
