"""Time and memory of the main job, from the command line, start-up included."""

import sys
from pathlib import Path
from statistics import median
from string import ascii_uppercase
from tempfile import TemporaryDirectory

from measure import Figure, report, run_command

# Unequal bays and a core off the centre leave no symmetry to save work on.
BAYS = (6.0, 6.5, 5.5, 7.0, 6.0, 5.0, 6.5, 6.2, 5.8, 7.2)


def tower() -> str:
    """Thirty storeys of 10 x 10 bays: 3,630 columns and 6,600 beams."""
    x = ", ".join(f'{ascii_uppercase[i]} = "{sum(BAYS[:i]):.1f} m"' for i in range(11))
    y = ", ".join(f'{i + 1} = "{sum(BAYS[::-1][:i]) * 0.9:.2f} m"' for i in range(11))
    return f"""
format = 1
year = 1978
[site]
zone = "III"
period = "2 s"
spectrum = {{ code = "ntc-2020", a0 = "0.3 g", c = "1 g", Ta = "1.2 s", Tb = "2.2 s", k = 0.3 }}
[grid]
x = {{ {x} }}
y = {{ {y} }}
[materials]
concrete = "400 kgf/cm2"
steel = "4200 kgf/cm2"
[sections]
C = {{ size = "110 x 110 cm", bars = "24 #10", ties = "#4 @ 10 cm", legs = 5 }}
V = {{ size = "40 x 85 cm", top = "6 #10", bottom = "4 #10", ties = "#4 @ 15 cm" }}
W = {{ thickness = "35 cm", material = "concrete" }}
[[storeys]]
repeat = 30
height = "3.5 m"
dead = "550 kgf/m2"
use = "office"
columns = "C"
beams = "V"
walls = [
  {{ from = "D-4", to = "D-5", section = "W" }},
  {{ from = "F-4", to = "F-5", section = "W" }},
]
"""


def main() -> int:
    with TemporaryDirectory() as name:
        folder = Path(name)
        run_command("example", "soft-storey", folder=folder)
        assess = ("assess", "soft-storey/building.toml", "-o", "report.html")
        reports = [run_command(*assess, folder=folder) for _ in range(6)][1:]
        helps = [run_command("--help", "--lang", "es", folder=folder)[0] for _ in range(9)]
        (folder / "tower.toml").write_text(tower(), encoding="utf-8")
        analysed, assessed = (
            run_command(command, "tower.toml", "-o", "tower.html", folder=folder)
            for command in ("analyse", "assess")
        )
    figures = [
        Figure("--help, in Spanish (median of 9)", median(helps), "s", 0.3),
        Figure("Example report, warm (median of 5)", median(s for s, _ in reports), "s", 5),
        Figure("Example report, peak memory", max(mb for _, mb in reports), "MB", 500),
        Figure("30 storeys of 10 x 10 bays: analyse, with its report", analysed[0], "s", 30),
        Figure("  peak memory", analysed[1], "MB", 2000),
        Figure("The same: assess, with its report", assessed[0], "s"),
        Figure("  peak memory", assessed[1], "MB"),
    ]
    return report(figures)


if __name__ == "__main__":
    sys.exit(main())
