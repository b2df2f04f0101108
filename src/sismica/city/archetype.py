"""The frame that stands for a building of which only a row of a table is known."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Any

from sismica.building.settings import DesignCode, Zone
from sismica.language import msg
from sismica.trace import Assumption

ARCHETYPE = Assumption(
    "choice",
    msg(
        "A row without drawings is a regular concrete frame: bays of 5 m and storeys of 3 m unless "
        "given, beams a twelfth of the bay deep, 600 kgf/m², f′c = 250 kgf/cm² (200 up to 1976) "
        "and the least steel of its year's code. Brick infill fills every line above a soft "
        "storey, and else the perimeter. Its spectrum is that of Appendix A of 2004, at its site's "
        "period rounded to 0.1 s."
    ),
    "file, bay, ground_height, storey_height",
)
USUAL_BAY, USUAL_HEIGHT = 5.0, 3.0
_ZONES: tuple[Zone, ...] = ("I", "II", "IIIa", "IIIb", "IIIc", "IIId")
_LONGEST_PERIODS = (0.5, 1.0, 1.5, 2.5, 3.5)
_A_YEAR_OF: dict[DesignCode, int] = {"1957": 1970, "1976": 1982, "1987": 1995, "2004": 2010}


def design_zone(zone: Zone | None, site_period: float) -> Zone:
    """A zone left out, or the part of zone III, follows from the period, as on the 2004 map."""
    index = bisect_left(_LONGEST_PERIODS, site_period)
    return _ZONES[max(index, 2)] if zone == "III" else zone or _ZONES[index]


@dataclass(frozen=True, slots=True)
class Archetype:
    code: DesignCode
    old: bool  # built when the rating still takes its FEMA-RCDF variant
    zone: Zone
    storeys: int
    bays: tuple[int, int]
    column: float
    soft: bool = True
    bay: float = USUAL_BAY
    heights: tuple[float, float] = (USUAL_HEIGHT, USUAL_HEIGHT)  # the ground storey's, the rest's

    def description(self) -> dict[str, Any]:
        """As a building file would have it."""
        x, y = (
            {f"{axis}{line}": f"{line * self.bay:.2f} m" for line in range(count + 1)}
            for axis, count in zip("XY", self.bays, strict=True)
        )
        perimeter = ["X0", f"X{self.bays[0]}", "Y0", f"Y{self.bays[1]}"]
        infill = [{"line": [*x, *y] if self.soft else perimeter, "section": "M"}]
        depth = max(35, 5 * round(self.bay * 100 / 12 / 5))
        storeys = [
            {
                "height": f"{self.heights[min(number, 1)]:.2f} m",
                "dead": "600 kgf/m2",
                "use": "roof" if number == self.storeys - 1 else "dwelling",
                "slab_thickness": "10 cm",
                "columns": "C",
                "beams": "V",
                "walls": infill if number or not self.soft else [],
            }
            for number in range(self.storeys)
        ]
        return {
            "format": 1,
            "name": f"{self.storeys}/{self.bays[0]}x{self.bays[1]}/{self.code}",
            "year": 1977 if self.old and self.code == "1976" else _A_YEAR_OF[self.code],
            "site": {"zone": self.zone, "period": "1 s", "spectrum": {"code": "ntc-2004-a"}},
            "probable_design": {"code": self.code},
            "grid": {"x": x, "y": y},
            "materials": {
                "concrete": f"{200 if self.code == '1957' else 250} kgf/cm2",
                "masonry": {"fm": "20 kgf/cm2", "vm": "3 kgf/cm2", "unit": "clay"},
            },
            "sections": {
                "C": {"size": f"{self.column:.2f} x {self.column:.2f} m"},
                "V": {"size": f"{max(20, 5 * round(depth / 10))} x {depth} cm"},
                "M": {"thickness": "15 cm", "role": "infill"},
            },
            "storeys": storeys,
        }
