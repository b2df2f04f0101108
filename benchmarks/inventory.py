"""A generated city: its screening with neighbours, its loss, and its page in Chromium.

Each size runs from the command line, and again ten times larger.
"""

import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import Figure, report, run_command

_TITLES = "id,year,storeys,bays,column (cm),soft,storey height (m),ts,value,footprint"
_TYPES = 24  # each takes two pushovers in every zone


def write_city(path: Path, count: int) -> None:
    """Blocks of ten plots, over a lake bed that deepens to the east."""
    random = np.random.default_rng(1)
    storeys = random.integers(2, 8, _TYPES)
    types = [
        f"{random.choice([1970, 1982, 1995, 2010])},{n},3,{30 + 5 * n + random.choice([0, 10])},"
        f"yes,{random.choice([2.6, 3])}"
        for n in storeys
    ]
    side = int(np.ceil(np.sqrt(count / 10)))
    with path.open("w", encoding="utf-8") as file:
        print(_TITLES, file=file)
        for number in range(count):
            (up, across), (row, plot) = divmod(number // 10, side), divmod(number % 10, 5)
            x = -99.25 + 0.24 * across / side + plot * 1e-4
            y = 19.30 + 0.2 * up / side + row * 1.5e-4
            right, top = x + 1e-4 - random.uniform(0, 5e-6), y + 1.48e-4
            corners = ((x, y), (right, y), (right, top), (x, top), (x, y))
            outline = ", ".join(f"{a:.7f} {b:.7f}" for a, b in corners)
            period = 0.5 + 2.9 * across / side + random.uniform(0, 0.1)
            own = types[random.integers(_TYPES)]
            print(f'b{number},{own},{period:.2f},1e7,"POLYGON (({outline}))"', file=file)


def _scaling(folder: Path, name: str, count: int, target: float, *flags: str) -> Iterator[Figure]:
    measured = []
    for size in (count, 10 * count):
        write_city(folder / f"{size}.csv", size)
        measured.append(run_command("inventory", f"{size}.csv", *flags, folder=folder))
    (seconds, megabytes), (longer, larger) = measured
    yield Figure(f"{name}, {count:,} rows", seconds, "s", target)
    yield Figure("  memory of its largest process", megabytes, "MB", 2000)
    yield Figure("  time at ten times the rows", longer / seconds, "x", 10)
    yield Figure("  memory at ten times the rows", larger / megabytes, "x", 10)


def _page(folder: Path) -> Iterator[Figure]:
    from playwright.sync_api import sync_playwright

    write_city(folder / "city.csv", 100_000)
    flags = "--no-rating", "--no-loss", "-o", "map.html"
    seconds, megabytes = run_command("inventory", "city.csv", *flags, folder=folder)
    yield Figure("The page of 100,000 rows, from the table", seconds, "s", 60)
    yield Figure("  memory", megabytes, "MB", 2000)
    yield Figure("  size", (folder / "map.html").stat().st_size / 1e6, "MB")
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for name, action, target in (
            ("opens", lambda: page.goto((folder / "map.html").as_uri()), 5),
            ("zooms", lambda: page.click("#nearer"), 0.5),
            ("sorts", lambda: page.click("#rows th:nth-child(2) button"), 1),
            ("filters", lambda: page.fill("#search", "b12"), 1),
        ):
            start = time.perf_counter()
            action()
            page.evaluate("new Promise(r => requestAnimationFrame(() => setTimeout(r)))")
            yield Figure(f"  it {name} in", time.perf_counter() - start, "s", target)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        figures = [
            *_scaling(folder, "Screen and neighbours", 100_000, 60, "--no-rating", "--no-loss"),
            *_scaling(folder, "Portfolio loss", 10_000, 300, "--no-rating"),
            *_page(folder),
        ]
    sys.exit(report(figures))
