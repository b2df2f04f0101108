"""Formats that are known and not read, so that a refusal can name them."""

import re
from collections.abc import Sequence
from pathlib import Path

from sismica.errors import InputError, at
from sismica.language import Message, msg

_TOP = 3600

_CONVERT = msg(
    "This file is in the {name} format, which is not read. Convert it to miniSEED, SAC or columns "
    "of text."
)
_UNPACK = msg("This is a {name} archive. Unpack it, and give the record that is inside.")
_RESPONSE = msg(
    "This is a {name} file, which describes instruments and has no samples. Give it with "
    "--response, beside the miniSEED or SAC file."
)
# Each pattern is matched at the start of the file.
_BINARY = (
    (rb"\x1f\x8b", "gzip", _UNPACK),
    (rb"BZh\d1AY", "bzip2", _UNPACK),
    (rb"\xfd7zXZ", "xz", _UNPACK),
    (rb"7z\xbc\xaf", "7z", _UNPACK),
    (rb"Rar!\x1a", "RAR", _UNPACK),
    (rb".{257}ustar", "tar", _UNPACK),
    (rb"\d{6}V.0(0[58]|1[01])", "SEED (full or dataless)", _CONVERT),
    (rb"K[\0\x01].{14}KMI", "Kinemetrics EVT", _CONVERT),
    (rb"MATLAB \d", "MATLAB", _CONVERT),
    (rb"\x89HDF", "HDF5 (ASDF)", _CONVERT),
    (rb"CDF[\x01\x02]", "NetCDF", _CONVERT),
    (rb"\x93NUMPY", "NumPy", _CONVERT),
    (rb"\x55\x3a.\0|\x3a\x55\0", "SEG-2", _CONVERT),
    (rb"\xc3[\x40\xf0][\x40\xf1]|C 1 .{76}C 2 ", "SEG-Y", _CONVERT),
    (rb"(EH|SH|SC)[\0-\x99]{2}.{1020}(DT|EH|SC|OM|DS)\0", "REF TEK 130", _CONVERT),
    (rb"(P\0\0\0|\0\0\0P|KP)[ -~]{80}", "SEISAN", _CONVERT),
    (rb"TDSm", "TDMS", _CONVERT),
    (rb"RIFF.{4}WAVE", "WAV", _CONVERT),
    (rb"%PDF", "PDF", _CONVERT),
)
# Each pattern is sought in the first lines.
_TEXT = (
    (r"<(\w+:)?FDSNStationXML", "StationXML", _RESPONSE),
    (r"^B050F03", "RESP", _RESPONSE),
    (r"^ZEROS\s+\d+\s*$", "SAC PZ", _RESPONSE),
    (r"^WID[12] ", "GSE", _CONVERT),
    (r"\A.*accelerogram.*(GNS Science|Geological (and|&) Nuclear)", "GeoNet", _CONVERT),
    (r"\A\* VOL", "BHRC", _CONVERT),
    (r"\A.*OF UNCORRECTED ACCELEROGRAM DATA OF", "USC", _CONVERT),
    (r"\A\s*(?i:response and fourier amplitude spectra)", "CSMIP V3", _CONVERT),
    (r"\A\s*<(\w+:)?quakeml|xmlns\S*quakeml", "QuakeML", _CONVERT),
    (r"\A\s*<(?i:!doctype html|html)", "HTML", _CONVERT),
    (r"\A\s*<\?xml", "XML", _CONVERT),
    (r'\A\s*\[?\s*\{\s*"', "JSON", _CONVERT),
)


def refuse_binary(content: bytes, path: Path) -> None:
    for pattern, name, refusal in _BINARY:
        if re.match(pattern, content[:_TOP], re.DOTALL):
            raise _named(refusal, name, path)
    # A workbook is a ZIP archive too, and so are the spreadsheets that its reader refuses.
    if content.startswith(b"PK\x03\x04") and not re.search(rb"xl/workbook|opendocument", content):
        raise _named(_UNPACK, "ZIP", path)


def unknown(path: Path) -> InputError:
    problem = msg(
        "This is neither text nor SAC nor miniSEED. Convert it to one of them; if it is text, save "
        "it as UTF-8."
    )
    return InputError(at(path, problem))


def refuse_text(lines: Sequence[str], path: Path) -> None:
    top = "\n".join(line[:300] for line in lines[:40])
    for pattern, name, refusal in _TEXT:
        if re.search(pattern, top, re.MULTILINE):
            raise _named(refusal, name, path)


def _named(refusal: Message, name: str, path: Path) -> InputError:
    return InputError(at(path, Message(refusal.template, (("name", name),))))
