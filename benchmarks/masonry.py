"""Time of the masonry methods, from the building file to the verdicts, as the walls multiply."""

import sys
from math import log
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
from measure import Figure, report, run_command, timed

import sismica

STOREYS = 4


def write_block(folder: Path, count: int) -> Path:
    """Rooms of unequal size with a wall on most sides. No two storeys are alike."""
    rng, each = np.random.default_rng(count), count // STOREYS
    side = int((each / 2) ** 0.5) + 1
    x, y = (np.cumsum([0, *rng.uniform(3, 4.5, side)]).round(2) for _ in "xy")
    sides = [(x[i], y[j], x[i + 1] - 0.9, y[j]) for i in range(side) for j in range(side + 1)]
    sides += [(x[i], y[j], x[i], y[j + 1] - 0.9) for i in range(side + 1) for j in range(side)]
    rows = ["storey,name,section,x1 (m),y1 (m),x2 (m),y2 (m)"]
    for storey in range(1, STOREYS + 1):
        for number in rng.choice(len(sides), each, replace=False):
            rows.append(f"{storey},W{number},M," + ",".join(f"{v:.2f}" for v in sides[number]))
    (folder / f"walls{count}.csv").write_text("\n".join(rows), encoding="utf-8")
    path = folder / f"block{count}.toml"
    path.write_text(
        f"""
format = 1
site.spectrum = {{ code = "cfe-2015", a0r = "300 cm/s2", soil = "II" }}
materials.masonry = {{ fm = "60 kgf/cm2", vm = "3 kgf/cm2" }}
sections.M = {{ thickness = "14 cm", role = "bearing" }}
tables.walls = "walls{count}.csv"
[[storeys]]
repeat = {STOREYS}
height = "2.6 m"
dead = "400 kgf/m2"
use = "dwelling"
outline = ["0 m, 0 m", "{x[-1]} m, {y[-1]} m"]
""",
        encoding="utf-8",
    )
    return path


def seconds(path: Path, count: int) -> float:
    """Areas and bearings are derived, and most walls fail, so their steel is sought too."""
    took, result = timed(lambda: sismica.masonry(sismica.load(path)))
    assert len(result.walls) == count
    assert sum(not wall.shear.passes for wall in result.walls) > count / 2
    return took


def main() -> int:
    with TemporaryDirectory() as name:
        folder = Path(name)
        paths = {count: write_block(folder, count) for count in (500, 1500, 5000)}
        seconds(paths[500], 500)  # the libraries load here
        times = {n: median(seconds(path, n) for _ in range(3)) for n, path in paths.items()}
        small, large = (
            min(run_command("masonry", paths[n].name, folder=folder) for _ in range(3))
            for n in (500, 5000)
        )
    return report(
        [
            Figure("500 walls: read and evaluate (median of 3)", times[500], "s", 1),
            Figure("1,500 walls", times[1500], "s"),
            Figure("5,000 walls", times[5000], "s"),
            Figure(
                "Exponent of the growth from 500 to 5,000",
                log(times[5000] / times[500], 10),
                "",
                1.15,
            ),
            Figure("500 walls from the command line, start-up included", small[0], "s"),
            Figure("5,000 walls, the same", large[0], "s"),
            Figure("  peak memory", large[1], "MB"),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
