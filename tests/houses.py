"""Masonry houses for the tests: plain geometry, written out as a building file's dictionary."""

from math import cos, radians, sin

import numpy as np
import shapely
from support import EXAMPLE, read_csv, read_toml

HOUSE = EXAMPLE.parents[1] / "masonry-house" / "building.toml"


def place(point):
    return f"{point[0]:.10f} m, {point[1]:.10f} m"


def wall(name, start, end, section="M14", **keys):
    return {"name": name, "from": place(start), "to": place(end), "section": section, **keys}


def house(outline, storeys, openings=(), **changes):
    """The example's site and materials, with a list of walls for each storey."""
    description = {
        k: v for k, v in read_toml(HOUSE).items() if k not in ("tables", "regularity_cfe")
    }
    description["storeys"] = [
        {
            "height": "2.6 m",
            "dead": "330 kgf/m2",
            "use": "dwelling",
            "outline": [place(corner) for corner in outline],
            "openings": [[place(corner) for corner in opening] for opening in openings],
            "walls": list(walls),
        }
        for walls in storeys
    ]
    return description | changes


def box(storeys=1, x=6.0, y=4.0, more=(), **changes):
    """Walls S, E, N and W round one room."""
    corners = [(0, 0), (x, 0), (x, y), (0, y)]
    walls = [wall(name, corners[i], corners[(i + 1) % 4]) for i, name in enumerate("SENW")]
    return house(corners, [[dict(w) for w in (*walls, *more)] for _ in range(storeys)], **changes)


def tapachula(*, areas):
    """The example with its walls in the file."""
    description = read_toml(HOUSE)
    rows = read_csv(HOUSE.parent / description.pop("tables")["walls"])
    for number, storey in enumerate(description["storeys"], 1):
        storey["walls"] = [
            {
                "name": row["name"],
                "section": row["section"],
                "at": f"{row['x (m)']} m, {row['y (m)']} m",
                "length": f"{row['length (m)']} m",
                "along": row["direction"].lower(),
                **({"tributary_area": f"{row['tributary area (m2)']} m2"} if areas else {}),
            }
            for row in rows
            if row["storey"] == str(number)
        ]
    return description


def mover(angle=0.0, *, mirror=False, shift=(0.0, 0.0)):
    c, s = cos(radians(angle)), sin(radians(angle))

    def move(point):
        x, y = -point[0] if mirror else point[0], point[1]
        return c * x - s * y + shift[0], s * x + c * y + shift[1]

    return move


def random_house(seed, move=lambda point: point):
    """An L of rooms with stair openings, doors, walls that stop short, and in some a skew wall."""
    rng = np.random.default_rng(seed)
    x, y = (np.cumsum([0, *rng.uniform(2.5, 4.5, rng.integers(3, 5))]).round(2) for _ in "xy")
    i, j = rng.integers(1, len(x) - 1), rng.integers(1, len(y) - 1)
    outline = [(0, 0), (x[-1], 0), (x[-1], y[j]), (x[i], y[j]), (x[i], y[-1]), (0, y[-1])]
    openings = [
        shapely.box(
            x[k] + 0.3, 0.4, x[k] + rng.uniform(1, 2.2), rng.uniform(1.2, 2.2)
        ).exterior.coords[:-1]
        for k in (0, len(x) - 2)
    ]
    sides = [((x[a], y[b]), (x[a + 1], y[b])) for a in range(len(x) - 1) for b in range(len(y))]
    sides += [((x[a], y[b]), (x[a], y[b + 1])) for a in range(len(x)) for b in range(len(y) - 1)]
    sides = [side for side in sides if shapely.Polygon(outline).covers(shapely.LineString(side))]
    storeys = []
    for _ in range(rng.integers(1, 4)):
        walls = []
        for number, (start, end) in enumerate(sides):
            if rng.random() < 0.75:
                short = np.add(start, np.subtract(end, start) * rng.choice([1, 1, 0.7, 0.3]))
                walls.append(wall(f"W{number}", move(start), move(short)))
        if seed % 3 == 0:
            walls.append(wall("Skew", move((x[1] + 0.3, 0.3)), move((x[2] - 0.3, y[1] - 0.7))))
        storeys.append(walls)
    description = house(
        list(map(move, outline)), storeys, [list(map(move, each)) for each in openings]
    )
    description["storeys"][-1]["point_loads"] = [{"at": place(move((1.1, 2.3))), "dead": "1.2 tf"}]
    return description
