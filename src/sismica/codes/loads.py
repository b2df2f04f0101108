"""Live loads of the 2017 standard on actions, as Córdova Peralta (2021) tabulates them."""

from typing import Literal

from sismica.building.storey import LiveLoad
from sismica.units import KGF

Use = Literal[
    "dwelling",
    "office",
    "classroom",
    "corridor",
    "stadium",
    "assembly",
    "garage",
    "roof",
    "sloping-roof",
    "balcony",
]

# kgf/m²: instantaneous (with earthquake), and maximum (gravity alone).
LIVE_LOADS = {
    use: LiveLoad(instantaneous * KGF, maximum * KGF)
    for use, (instantaneous, maximum) in {
        "dwelling": (100, 190),
        "office": (180, 250),
        "classroom": (180, 250),
        "corridor": (150, 350),
        "stadium": (350, 450),
        "assembly": (250, 350),
        "garage": (100, 250),
        "roof": (70, 100),
        "sloping-roof": (20, 40),
        "balcony": (70, 300),
    }.items()
}

GRAVITY_FACTORS = (1.3, 1.5)  # on the dead and on the maximum live load


def shop_load(maximum: float) -> LiveLoad:
    """Shops and stores have no tabulated load: their owner gives the maximum."""
    return LiveLoad(0.9 * maximum, maximum)
