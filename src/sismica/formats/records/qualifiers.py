"""What qualifies a header's unit or step: words beside the unit, a resampling, a seismometer."""

import re
from collections.abc import Sequence

from sismica.formats.records.quantities import Mention, names_acceleration
from sismica.formats.scales import has_scale, scale_ending
from sismica.language import Message, msg

# Words that may stand beside a unit and leave its size alone.
_HARMLESS = re.compile(
    r"de|del|el|la|los|las|en|es|son|estan?|y|a|al|para|con|sin|of|the|in|is|are|and|at|for|with|"
    r"as|to|all|tod[oa]s|units?|unidad(?:es)?|fraccion(?:es)?|fractions?|termi?n?o?s|multipl[eo]s|"
    r"data|datos?|values?|valor(?:es)?|samples?|muestras?|amplitud\w*|ordenadas?|medid\w+|"
    r"measure\w*|expres\w+|given|dad[oa]s|record\w*|registr\w+|signal|senal|series?|output|salida|"
    r"ground|suelo|terreno|gravedad|gravity|\w*corre[cg]\w+|filt\w+|proces\w+|fisicas?|physical|"
    r"absolut\w+|relativ\w+|total|horizontal|vertical|compon\w+|canal\w*|channels?|column\w*|"
    r"time|tiempo|history|historia|vs|versus|se[cg]\w*|ns|ew|eo|ud|si|cgs|mks|[a-z]"
)
_ORIGIN = re.compile(r"(?:.*\b(?:en|in)\b|.*\b(?=[a-z]+ (?:de|of)(?: an?| una?| la)? $))(.*)")
_RESAMPLED = re.compile(
    r"\b(?:decim(?:at|ad|ac)\w+|diezm\w+|(?:sub|re|sobre)-?muestre\w+|interpola\w+|"
    r"(?:down|up|re|sub)[ -]?sampl\w+|(?:un[oa]|1) (?:\w+ )?de cada \w+|"
    r"every (?:other|second|third|fourth|fifth|\d+ ?(?:nd|rd|th)))\b"
)
_SEISMOMETER = re.compile(
    r"\b(?:s[e]?ismomet\w+|velocimet\w+|geo(?:f|ph)on\w+|(?:sensor|canal) de banda ancha|"
    r"broad-?band (?:sensor|channel))\b"
)
# In a SEED code the middle H is a seismometer. An accelerometer has N, L or G.
_SEISMOMETER_CODE = re.compile(r"(?<![A-Za-z])(?:[BHE]H[ZNE12]|SH[ZN])(?![A-Za-z\d])")


def unread_qualifier(line: str) -> Message:
    return msg(
        'In "{text}", what stands beside the unit is not understood, and is not applied. Check '
        "that it does not scale the samples.",
        text=line[:120],
    )


def has_unread_scale(text: str, mentions: Sequence[Mention]) -> bool:
    """A power of ten anywhere in the line, other than in words just before a unit."""
    for mention in reversed(mentions):
        text = text[: scale_ending(text[: mention.start])[1]] + "g" + text[mention.end :]
    return has_scale(text)


def has_strange_words(
    text: str, mention: Mention, others: Sequence[Mention], label_end: int | None
) -> bool:
    """Whether words that are not known lead up to the unit or follow it, within its clause."""
    ends_a_sentence = text[: mention.end].endswith(".")
    for each in others:  # a unit may be given in two spellings
        start = scale_ending(text[: each.start])[1]
        text = text[:start] + " " * (each.end - start) + text[each.end :]
    before = text[: scale_ending(text[: mention.start])[1]]
    after = re.split(r"[,;|:=]|\. ", text[mention.end :])[0]
    if label_end is not None:
        before = re.split(r"[,;|:=]", before[label_end:])[-1]
    else:
        phrase = _ORIGIN.fullmatch(re.split(r"[,;|:=]", before)[-1].rstrip() + " ")
        before = phrase[1] if phrase and not text[: mention.start].endswith(("(", "[")) else ""
        if opened := re.search(r"[(\[]([^()\[\],;]*)$", text[: mention.start]):
            before = opened[1]
        after = re.split(r"[)\]]", after)[0]
    if ends_a_sentence or re.match(r" ?\(?[a-z]+ ?[:=]", text[mention.end :]):  # or a label follows
        after = ""
    # A preposition starts a remark on something else: "in gal at the free field".
    after = re.split(r"\b(?:at|for|from|with|and|del?|en|para|con|y|of|in)\b", after)[0]
    words = re.findall(r"[a-z]+", f"{before} {after}")
    return not all(_HARMLESS.fullmatch(word) or names_acceleration(word) for word in words)


def after_resampling(text: str) -> str | None:
    """What follows the word that says that the samples were resampled, if the line says so."""
    if not (match := _RESAMPLED.search(text)):
        return None
    before, after = text[: match.start()], text[match.end() :]
    is_denied = re.search(r"\b(?:sin|no|not|without) $", before) or re.match(
        r"(?: factor| por| by)?\W*(?:no|none|ningun[oa]|false|[01](?:\.0*)?)\W*$", after
    )
    return None if is_denied else after


def names_seismometer(line: str, text: str) -> bool:
    """`text` is the `plain` form of the line."""
    return bool(_SEISMOMETER_CODE.search(line) or _SEISMOMETER.search(text))
