"""Titles which show that a shear is not that of the base, or a displacement that of the roof."""

import re

_STOREY = r"(?:entre)?piso|nivel|niv|planta|losa|stor(?:e)?y|floor|level|lvl"
_ORDINAL = (
    r"primer[oa]?|segund[oa]|tercer[oa]?|cuart[oa]|quint[oa]|sext[oa]|septim[oa]|octav[oa]|"
    r"noven[oa]|decim[oa]|first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth|"
    r"\d+ ?(?:st|nd|rd|th|er|ro|do|to|mo|vo|no|[oa])?"
)
_A_STOREY = re.compile(
    rf"\b(?:(?:{_STOREY}) ?(?:no |num |n )?(?:\d+|[ivx]{{2,4}}|uno|dos|tres|cuatro|cinco|one|two|"
    rf"three|four|five|{_ORDINAL})|(?:{_ORDINAL}) (?:{_STOREY})|"
    r"[nlp] ?\d+|mez+anine?|intermedi\w+)\b"
)
_FIRST = re.compile(r"(?<!\d)0*[01](?!\d)|\b(?:primer|first|uno|one)")
_TOP = re.compile(r"\b(?:roof|top|tope|azotea|techo|cubierta|ultim[oa]|superior)\b")
_BOTTOM = re.compile(
    r"\b(?:base|basal|pb|planta baja|ground|sotano|basement|cimentacion|foundation)\b"
)
_MEMBER = re.compile(r"\b(?:muros?|walls?|pier|columnas?|columns?|vigas?|trabes?|beams?)\b")


def is_elsewhere(role: str, words: str) -> bool:
    """`words` are those of a title, folded. The shear of the first storey is that of the base."""
    storey = _A_STOREY.search(words)
    if role == "displacement":
        return not _TOP.search(words) and bool(storey or _BOTTOM.search(words))
    if _MEMBER.search(words):
        return True
    is_above = _TOP.search(words) or (storey and not _FIRST.search(storey[0]))
    return bool(is_above) and not _BOTTOM.search(words)
