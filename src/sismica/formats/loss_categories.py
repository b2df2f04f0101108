"""What a vulnerability function is the loss of. Only a building's repair cost can be priced."""

import re
from collections.abc import Iterable

from sismica.errors import InputError
from sismica.formats.text import fold
from sismica.language import Message, msg

_OTHER = re.compile(
    r"occupan|ocupant|fatal|death|muert|deces|victim|casualt|injur|herid|lesion|populat|poblaci|"
    r"people|person|resident(?!ia)|homeless|affected|content|contenido|business|interrup|"
    r"downtime|carbon|\bhuman[aos]*\b|fallec|mortal|mortand|letal|lethal|decease|\bdead\b|killed|"
    r"\bvidas\b|\blives\b|loss of life|life loss|perdida de vida|damnificad|habitantes|desplazados|"
    r"displaced|sin hogar|hospitaliz|lucro cesante|inactividad|escombro|debris|mobiliario|menaje"
)
_COUNTS = ("area", "number")  # of the floor area, and of the buildings, that are lost
_PART = re.compile(r"\bno[n]?[ -]?e?structural")
_REPAIR = re.compile(r"structural|building|edifici|econom|repair|reparaci|total|^$")
# In a heading these show that the function may be of no cost at all, or of only a part of it.
_NO_COST = re.compile(
    r"fragili|probabili\w+ (?:de|of) (?:col+aps|fall|fail|exced|exceed|dano|damage)|"
    r"(?:collapse|failure|damage) probab|\bsocial\b|\bindirect|\brentas?\b|\bequip(?:o|os|ment)\b|"
    r"maquinaria|machinery|instalaciones|acabados|tiempo de (?:repara|recupera)|"
    r"(?:repair|recovery) time"
)


def heading_warnings(texts: Iterable[str]) -> tuple[Message, ...]:
    """For free text about a function, which may mention another loss and not be of it."""
    for text in texts:
        if names_another_loss(text) or _NO_COST.search(fold(text)):
            return (
                msg(
                    'The file of the vulnerability function says "{text}". Its losses are taken '
                    "as the cost of repairing the building, so check that they are.",
                    text=text[:200],
                ),
            )
    return ()


def names_another_loss(text: str) -> bool:
    return bool(_OTHER.search(fold(text)) or _PART.search(fold(text)))


def is_repair_cost(category: str) -> bool:
    return bool(_REPAIR.search(fold(category))) and not names_another_loss(category)


def category_warnings(category: str, assets: str = "") -> tuple[Message, ...]:
    """Refuse a function of anything but buildings, and warn of one that is in doubt."""
    key, name = "lossCategory", category
    if names_another_loss(assets) and (is_repair_cost(category) or not category):
        key, name = "assetCategory", assets
    elif is_repair_cost(category):
        return ()
    says_building = re.search("structural|building|edifici", fold(category))
    if (_OTHER.search(fold(name)) or fold(name) in _COUNTS) and not says_building:
        raise InputError(
            msg(
                'Its {key} is "{name}", so it does not give the cost of repairing a building. Use '
                'a function whose lossCategory is "structural".',
                key=key,
                name=name,
            )
        )
    return (
        msg(
            'The {key} of the vulnerability function is "{name}". Its losses are applied to the '
            "whole value given, so they are the building's repair cost only if it covers that.",
            key=key,
            name=name,
        ),
    )
