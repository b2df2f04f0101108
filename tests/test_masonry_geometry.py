"""What the masonry methods derive from a plan, and the slips that they refuse."""

import numpy as np
import pytest
import shapely
from houses import box, mover, random_house, tapachula, wall
from support import KGF, TF

import sismica
from sismica.formats.sheets import to_workbook

WALL_WEIGHT = 316.17 * KGF * 2.6  # for each metre


@pytest.fixture
def evaluate(load):
    return lambda description: sismica.masonry(load(description))


def named(result, storey="1"):
    return {each.name: each for each in result.walls if each.storey == storey}


@pytest.mark.parametrize("seed", range(25))
def test_tributary_areas_add_up_to_the_slab(evaluate, seed):
    description = random_house(seed, mover(17 * seed))
    result = evaluate(description)
    for typed, storey in zip(description["storeys"], result.storeys, strict=True):
        outline, *holes = (
            shapely.Polygon([[float(v) for v in p.replace(" m", "").split(",")] for p in corners])
            for corners in (typed["outline"], *typed["openings"])
        )
        areas = [each.tributary_area for each in named(result, storey.storey).values()]
        assert sum(areas) == pytest.approx(
            outline.area - sum(hole.area for hole in holes), rel=1e-7
        )
        assert min(areas) > 0


def test_a_room_is_split_at_45_degrees(evaluate):
    areas = {name: each.tributary_area for name, each in named(evaluate(box())).items()}
    assert areas == pytest.approx({"S": 8, "N": 8, "E": 4, "W": 4}, rel=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_every_factored_load_reaches_the_ground(evaluate, seed):
    result = evaluate(random_house(seed))
    areas = sum(each.tributary_area for each in result.walls)
    dead = areas * 330 * KGF + sum(each.length for each in result.walls) * WALL_WEIGHT + 1.2 * TF
    ground = sum(each.factored_load for each in named(result).values())
    assert ground == pytest.approx(1.3 * dead + 1.5 * 190 * KGF * areas)
    assert result.weight == pytest.approx(dead + 100 * KGF * areas)


def assert_alike(found, expected):
    """Tributary areas are drawn to the micrometre."""
    assert found == {
        key: pytest.approx(value, rel=1e-5, abs=1e-6) if isinstance(value, float) else value
        for key, value in expected.items()
    }


def numbers(result, *, swapped=False):
    """Everything but coordinates and signs, with X and Y changed back if need be."""
    rename = {"x": "y", "y": "x"} if swapped else {}
    placed = {"start", "end", "angle", "mass_centre", "shear_centre", "torsion_centre"}
    worded = {"warnings", "place", "coefficients"}  # the last is in each storey's demand

    def flat(value, path):
        if isinstance(value, dict):
            for key in value.keys() - placed - worded:
                yield from flat(value[key], (*path, rename.get(key, key)))
        elif isinstance(value, list):
            for index, item in enumerate(value):
                if (
                    isinstance(item, dict)
                    and {"storey", "direction"} <= item.keys()
                    and "name" not in item
                    and "method" not in item
                ):
                    index = item["storey"], rename.get(item["direction"], item["direction"])
                yield from flat(item, (*path, index))
        else:
            signed = "eccentricity" in path or "design_eccentricities" in path
            yield path, abs(value) if signed else rename.get(value, value)

    return dict(flat(sismica.to_dict(result), ()))


@pytest.mark.parametrize(
    ("angle", "mirror", "shift"),
    [
        (0, False, (412.345, -77.7)),
        (0, True, (0, 0)),
        (90, False, (0, 0)),
        (180, True, (3, 5)),
        (31.7, False, (0, 0)),
        (-112.4, True, (-50.05, 20)),
    ],
)
@pytest.mark.parametrize("seed", range(6))
def test_turning_mirroring_or_shifting_changes_nothing(evaluate, seed, angle, mirror, shift):
    move = mover(angle, mirror=mirror, shift=shift)
    first, second = evaluate(random_house(seed)), evaluate(random_house(seed, move))
    expected = numbers(first)
    assert len(expected) > 500
    assert_alike(numbers(second, swapped=45 < abs(angle) < 135), expected)
    for one, other in zip(first.storeys, second.storeys, strict=True):
        for name in ("mass_centre", "shear_centre", "torsion_centre"):
            assert getattr(other, name) == pytest.approx(move(getattr(one, name)), abs=1e-5)


@pytest.mark.parametrize("seed", [0, 3, 6])
def test_skew_walls_take_what_a_rigid_floor_gives_them(evaluate, seed):
    """Against the floor's 3 × 3 stiffness matrix, about the origin."""
    result = evaluate(random_house(seed))
    walls, storey = list(named(result).values()), result.storeys[0]
    ways = np.array(
        [np.subtract(w.end, w.start) / np.hypot(*np.subtract(w.end, w.start)) for w in walls]
    )
    rows = np.column_stack(
        [ways, [w.start[0] * v - w.start[1] * u for w, (u, v) in zip(walls, ways, strict=True)]]
    )
    k = np.array([w.stiffness for w in walls])
    (x, y), peaks = storey.torsion_centre, []
    for axis, forces in enumerate(result.static.forces[:2]):
        loads = [
            (0, 1, x + e) if axis else (1, 0, -y - e) for e in (0, *forces.design_eccentricities)
        ]
        moved = np.linalg.solve(rows.T @ (k[:, None] * rows), forces.shear * np.transpose(loads))
        assert moved[2, 0] == pytest.approx(0, abs=1e-12)
        peaks.append(np.abs(k[:, None] * (rows @ moved)))
    for index, each in enumerate(walls):
        own, cross = (
            peaks[each.direction == "y"][index].max(),
            peaks[each.direction == "x"][index].max(),
        )
        assert each.shear.demand == pytest.approx(1.1 * max(own + 0.3 * cross, 0.3 * own + cross))


def test_collinear_walls_that_touch_are_one(evaluate):
    whole, pieces = box(2), box(2)
    for storey in pieces["storeys"]:
        storey["walls"][:1] = [
            wall("a", (0, 0), (0.8, 0)),
            wall("c", (6, 0), (3.1, 0)),
            wall("b", (0.8, 0), (3.1, 0)),
        ]
    one, joined = named(evaluate(whole))["S"], named(evaluate(pieces))["a+c+b"]
    assert (joined.length, joined.load, joined.shear.demand) == pytest.approx(
        (6, one.load, one.shear.demand)
    )
    pieces["storeys"][0]["walls"][0]["separate"] = True
    result = evaluate(pieces)
    assert named(result, "2")["a+c+b"].bears_on == ("a", "c+b")
    assert named(result)["a"].length == pytest.approx(0.8)


def test_a_wall_keeps_its_typed_length_when_its_end_meets_another(evaluate):
    assert named(evaluate(tapachula(areas=False)))["Y1"].length == 8.61


def test_a_wall_bears_on_those_under_it_by_their_share(evaluate):
    description = box(2, more=[wall("M", (0, 2), (6, 2))])
    description["storeys"][0]["walls"][-1:] = [wall("A", (0, 2), (3, 2)), wall("B", (5, 2), (6, 2))]

    def passed_down():
        result = evaluate(description)
        ground, above = named(result), named(result, "2")["M"]
        return [(ground[n].load - ground[n].source.own_load) / above.load for n in "AB"], result

    assert passed_down()[0] == pytest.approx([0.75, 0.25])
    description["storeys"][0]["walls"][-2] = wall("A", (0, 2), (0.6, 2))
    shares, result = passed_down()
    assert shares == pytest.approx([0.1, 1 / 6])
    assert "Little or no wall stands under M" in str(result.warnings[-1])
    description["storeys"][1]["walls"][-1]["bears_on"] = "B"
    assert passed_down()[0] == pytest.approx([0, 1])
    description["storeys"][1]["walls"][-1]["bears_on"] = "none"
    assert passed_down()[0] == [0, 0]


def test_typed_values_override_the_derived_ones(evaluate):
    description = box()
    description["storeys"][0]["mass_centre"] = "4 m, 1 m"
    description["storeys"][0]["walls"][0] |= {"tributary_area": "12 m2", "position": "interior"}
    result = evaluate(description)
    walls = named(result)
    assert [walls[n].tributary_area for n in "SNEW"] == pytest.approx([12, 6, 3, 3])
    assert (walls["S"].position, walls["N"].position) == ("interior", "exterior")
    assert result.storeys[0].mass_centre == result.storeys[0].shear_centre == pytest.approx((4, 1))
    description["storeys"][0]["walls"][2]["tributary_area"] = "20 m2"
    assert "The tributary areas add up to 32" in str(evaluate(description).warnings[-1])


def test_columns_beams_and_partitions_carry_and_weigh(evaluate):
    description = box(2, 8, 4)
    description["materials"]["concrete"] = "200 kgf/cm2"
    description["sections"] |= {
        "C": {"size": "25 x 25 cm"},
        "V": {"size": "20 x 30 cm"},
        "P": {"thickness": "10 cm", "role": "partition", "weight": "100 kgf/m2"},
    }
    ground, upper = description["storeys"]
    ground["beams"] = [{"from": "4 m, 0 m", "to": "4 m, 4 m", "section": "V"}]
    upper["walls"].append(wall("P", (1, 1), (3, 1), "P"))
    result = evaluate(description)
    walls, beam, partition = named(result), 0.06 * 4 * 2400 * KGF, 2 * 2.6 * 100 * KGF
    # Each half is a square room, and the beam's 8 m² go to the walls at its ends.
    assert [walls[n].tributary_area for n in "SNEW"] == pytest.approx([12, 12, 4, 4], rel=0.01)
    assert sum(each.load for each in walls.values()) == pytest.approx(result.weight)
    assert result.weight - evaluate(box(2, 8, 4)).weight == pytest.approx(beam + partition)
    ground |= {"beams": [], "columns": [{"at": "4 m, 2 m", "section": "C"}]}
    result = evaluate(description)
    carried = sum(each.load for each in named(result).values())
    assert 0.9 * result.weight < carried < 0.99 * result.weight
    assert result.static.forces[0].stress == pytest.approx(carried / (24 * 0.14))


def test_a_spreadsheet_in_spanish_by_midpoints_or_by_ends(evaluate, tmp_path):
    rows = [
        [
            "Entrepiso",
            "Muro",
            "Sección",
            "Dirección",
            "x (m)",
            "y (m)",
            "Longitud (cm)",
            "x1 (m)",
            "y1 (m)",
            "x2 (m)",
            "y2 (m)",
            "Se apoya en",
            "Posición",
            "Separado",
        ],
        ["1..2", "S", "M14", "X", 3.0, 0.0, 600.0, "", "", "", "", "", "Exterior", "Sí"],
        ["todos", "E", "M14", "y", 6.0, 2.0, 400.0],
        ["1..2", "N", "M14", "", "", "", "", 6.0, 4.0, 0.0, 4.0],
        ["1", "W", "M14", "", "", "", "", 0.0, 4.0, 0.0, 0.0],
        ["2", "W", "M14", "", "", "", "", 0.0, 4.0, 0.0, 0.0, "W"],
    ]
    (tmp_path / "muros.xlsx").write_bytes(to_workbook(rows))
    description = box(2, tables={"walls": "muros.xlsx"})
    for storey in description["storeys"]:
        storey["walls"] = []
    assert_alike(numbers(evaluate(description)), numbers(evaluate(box(2))))


def test_a_wall_by_its_midpoint_and_angle(evaluate):
    skew = {"name": "K", "section": "M14", "at": "3 m, 2 m", "length": "2 m", "angle": "30 deg"}
    found = named(evaluate(box(more=[skew])))["K"]
    assert (*found.start, *found.end) == pytest.approx((3 - 0.75**0.5, 1.5, 3 + 0.75**0.5, 2.5))


def changed(walls, storey=0):
    description = box(2)
    description["storeys"][storey]["walls"] = walls
    return description


SOUTH, EAST, NORTH, WEST = box()["storeys"][0]["walls"]
ALL = [SOUTH, EAST, NORTH, WEST]


@pytest.mark.parametrize("command", [sismica.masonry, sismica.assess])
@pytest.mark.parametrize(
    ("description", "message"),
    [
        (changed([SOUTH, NORTH], 1), "storey 2: No wall resists along Y: walls S, N all run"),
        (changed([EAST, WEST]), "storey 1: No wall resists along X: walls E, W all run"),
        (changed([*ALL, wall("Out", (7, 0), (7, 4))]), "storey 1: Wall Out lies outside the slab"),
        (changed([*ALL, wall("Again", (2, 0), (3, 0))]), "storey 1: Walls S and Again overlap"),
        (changed([SOUTH, WEST]), "storey 1: Walls S, W all point at one place"),
        (
            changed([SOUTH | {"bears_on": "SS"}, EAST, NORTH, WEST], 1),
            'Wall S bears on "SS", but the storey below has 0',
        ),
        (changed([SOUTH | {"bears_on": "S"}, EAST, NORTH, WEST]), 'storey 1: Wall S bears on "S"'),
        (
            changed([*ALL, {"section": "M14", "at": "3 m, 2 m", "length": "2 m"}]),
            "Place the wall by",
        ),
        (
            changed([*ALL, {"section": "M14", "at": "3 m, 2 m", "length": "-2 m", "along": "x"}]),
            "not plausible",
        ),
    ],
)
def test_a_slip_in_the_walls_is_named(load, command, description, message):
    with pytest.raises(sismica.InputError, match=message):
        command(load(description))


def test_walls_that_overlap_through_their_thickness_stop_only_the_masonry_methods(load, tmp_path):
    building = load(box(more=[wall("Twin", (1, 0.05), (3, 0.05))]))
    with pytest.raises(sismica.InputError, match="Walls S and Twin overlap"):
        sismica.masonry(building)
    result = sismica.assess(building)
    assert (result.masonry, result.omitted[0].method) == (None, "masonry")
    sismica.save(result, tmp_path / "r.html", lang="en")
    assert "Walls S and Twin overlap" in (tmp_path / "r.html").read_text(encoding="utf-8")
