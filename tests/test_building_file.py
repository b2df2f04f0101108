"""What a building file may say, and what each slip in it gets for an answer."""

import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from readers.damage import with_one_change
from support import EXAMPLE, KGF, TF, bare_frame, example

import sismica

TEXT = EXAMPLE.read_text(encoding="utf-8")


def edited(tmp_path, *changes):
    text = TEXT
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    (tmp_path / "b.toml").write_text(text, encoding="utf-8")
    return tmp_path / "b.toml"


SLIPS = [
    ('height = "3.5 m"', "height = 3.5", r'storeys\[1\]\.height: 3.5 has no unit.*"3.5 m"'),
    (
        'height = "3.5 m"',
        'heigth = "3.5 m"',
        r'storeys\[1\]\.heigth: Unknown key. Did you mean "height"',
    ),
    ('height = "3.5 m"', "height = 3.5 m", r"line \d+: this is not valid TOML.*height = 3.5 m"),
    ('height = "3.5 m"', 'height = "350 m"', r"not plausible here: expected 1.m to 15.m"),
    ('height = "3.5 m"', "", r'storeys\[1\]: The key "height" is required'),
    ('"250 kgf/cm2"', '"250 MPa"', r'materials.concrete: "250 MPa" is not plausible'),
    ('"600 kgf/m2"', '"1,250 kgf/m2"', r"storeys\[1\]\.dead: .*ambiguous. Write 1250 or 1.250"),
    (
        '["A", "D"]',
        '["A", "E"]',
        r'storeys\[1\]\.walls\[1\]\.line\[2\]: There is no grid line "E".*A, B, C, D',
    ),
    ('"B-3"', '"B-7"', r'storeys\[2\]\.walls\[2\]\.from: There is no grid line "7".*1, 2, 3, 4, 5'),
    (
        'columns = "C30"',
        'columns = "C3O"',
        r'storeys\[1\]\.columns: There is no section "C3O".*C30',
    ),
    ('columns = "C30"', 'columns = "M15"', "is a wall section"),
    (
        'line = ["A", "D"]',
        'from = "A-1", to = "A, 2 m"',
        r"storey 1: Infill wall A-1/\(A, 2 m\) needs a column",
    ),
    ('"30 x 30 cm"', '"30 x 30"', r'sections.C30.size: "30 x 30" has no unit'),
    ('"8 #6"', '"6 #6"', r'sections.C30: 6 bars can stand two ways.*"3 x 2"'),
    ('"8 #6"', '"80 #6"', "over 10 %"),
    ('"8 #6"', '"ocho"', 'Write it like "8 #6"'),
    (
        'role = "infill"',
        'role = "infill"\nbars = "4 #4"',
        "sections.M15: This kind of section does not take bars",
    ),
    ('steel = "4200 kgf/cm2"', "", r"sections.C30: Its material is not given. Add steel"),
    ("Q = 2", "Q = nan", "system.Q: .*not plausible"),
    ("Q = 2", "Q = { x = 2, z = 3 }", "system.Q.z: Unknown key"),
    ('zone = "III"', 'zone = "3"', r"site.zone: .*Use one of: I, II, III"),
    ('use = "dwelling"', 'use = "casa"', r"storeys\[1\]\.use: .*dwelling"),
    ('C = "10 m"', 'C = "5 m"', 'Lines "B" and "C" are in the same place'),
    ("format = 1", "format = 2", "reads format 1, not 2"),
    ("format = 1", "", 'The key "format" is required'),
    (", k = 0.5", "", "needs a0, c, Ta, Tb and k"),
    (
        'a0 = "0.22 g", c = "0.80 g"',
        'file = "lost.txt"',
        "site.spectrum: .*lost.txt: The file does not exist",
    ),
    ('"9 m, 12 m"', '"19 m, 12 m"', "storey 1: An opening lies outside the slab"),
    (
        '{ line = ["A", "D"], section = "M15" }',
        '{ line = ["A", "A"], section = "M15" }',
        "Walls A-1/A-2 and A-1/A-2 overlap",
    ),
    (
        "[soft_storey]",
        '[supplied]\nfloor_weights = ["300 tf"]\n[soft_storey]',
        "1 values for 5 storeys",
    ),
    (
        "[soft_storey]",
        '[[supplied.columns]]\nat = "2 m, 2 m"\n[soft_storey]',
        r"no column at \(2 m, 2 m\)",
    ),
    ("[soft_storey]", "[regularity]\nc14 = true\n[soft_storey]", "c1 to c13"),
    ("repeat = 3", "repeat = 120", "over the limits of 120 storeys"),
]


@pytest.mark.parametrize(("old", "new", "message"), SLIPS)
def test_a_slip_is_named_with_its_place_and_mend(tmp_path, old, new, message):
    with pytest.raises(sismica.InputError, match=message) as caught:
        sismica.load(edited(tmp_path, (old, new)))
    assert str(caught.value).startswith(str(tmp_path / "b.toml"))


def test_errors_come_all_at_once(tmp_path):
    slips = (
        ('dead = "600 kgf/m2"', "dead = 600"),
        ("legs = 3", "lgs = 3"),
        ('"B-3"', '"F-3"'),
        ("year =", "yaer ="),
    )
    with pytest.raises(sismica.InputError) as caught:
        sismica.load(edited(tmp_path, *slips))
    assert len(caught.value.problems) == 4


def test_a_floating_column_is_a_mechanism(load):
    description = bare_frame()
    description["storeys"][1]["columns"] = ["C40", {"at": "2 m, 2 m", "section": "C40"}]
    with pytest.raises(
        sismica.InputError, match=r"storey 2: Column \(2 m, 2 m\) stands on no .* mechanism"
    ):
        load(description)


def test_the_engine_names_a_mechanism_that_geometry_hides(load):
    description = bare_frame(1, analysis={"base": "pinned"})
    description["storeys"][0]["beams"] = {"along": "x", "section": "V20x40"}
    with pytest.raises(
        sismica.InputError, match="nothing keeps the floor on top of storey 1 from moving along Y"
    ):
        sismica.check(load(description))

    description = bare_frame(1)
    description["storeys"][0]["beams"] = [
        "V20x40",
        {"from": "1 m, 1 m", "to": "3 m, 2 m", "section": "V20x40"},
    ]
    with pytest.raises(
        sismica.InputError, match=r"nothing keeps joint \(\d m, \d m\) on top of storey 1 from"
    ):
        sismica.check(load(description))


def test_walls_in_one_direction_alone_are_a_mechanism(load):
    description = bare_frame(2)
    description["sections"]["M15"]["role"] = "bearing"
    for storey in description["storeys"]:
        storey |= {"columns": [], "beams": [], "walls": {"line": ["A", "D"], "section": "M15"}}
    with pytest.raises(
        sismica.InputError, match="1: No wall resists along X: walls A-1/A-4, D-1/D-4"
    ):
        load(description)


def test_slips_that_may_be_meant_get_a_warning(load):
    description = bare_frame(1)
    description["grid"]["x"] = {"A": "0 m", "B": "6 m", "C": "4 m", "D": "10 m"}
    description["sections"]["R"] = {"size": "30 x 70 cm"}
    description["storeys"][0] |= {
        "outline": ["A-1", "16 m, 4"],
        "columns": ["C40", {"at": "2 m, 0.3 m", "section": "R"}],
    }
    warnings = " ".join(map(str, load(description).warnings))
    assert re.search("out of order.*passes beside column.*reaches 6", warnings)


def test_later_entries_change_earlier_ones(load):
    description = bare_frame(1, (4, 4), (5, 5))
    description["storeys"][0] |= {
        "outline": ["A-1", "C-1", "C-2", "B-2", "B-3", "A-3"],
        "columns": ["C40", {"line": "A", "section": "C30"}, {"at": "1-B", "section": "none"}],
        "beams": [
            "V20x40",
            {"along": "y", "section": "C30"},
            {"from": "B-3", "to": "A-3", "section": "none"},
        ],
    }
    (storey,) = load(description).storeys
    assert {c.name: c.section.name for c in storey.columns} == dict.fromkeys(
        ["A-1", "A-2", "A-3"], "C30"
    ) | dict.fromkeys(["B-2", "B-3", "C-1", "C-2"], "C40")
    assert {b.name for b in storey.beams if b.section.name == "V20x40"} == {
        "A-1/C-1",
        "A-2/B-2",
        "B-2/C-2",
    }
    assert storey.slab.surface.area == 60


def test_a_storey_takes_from_the_one_below_only_what_it_leaves_out():
    storeys = sismica.load(EXAMPLE).storeys
    assert [s.name for s in storeys] == list("12345")
    assert [s.height for s in storeys] == [3.5, 3, 3, 3, 3]
    assert [round(s.live.maximum / KGF) for s in storeys] == [190] * 4 + [100]
    assert [len(s.walls) for s in storeys] == [8, 30, 30, 30, 30]


def test_units_do_not_change_the_building(tmp_path, assessed):
    changes = (
        ('"3.5 m"', '"350 cm"'),
        ('"600 kgf/m2"', '"5.88399 kPa"'),
        ('"250 kgf/cm2"', '"24.516625 MPa"'),
        ('"30 x 30 cm"', '"0.3 m x 300 mm"'),
    )
    found = sismica.check(sismica.load(edited(tmp_path, *changes)))
    assert (found.weight, found.period_x) == pytest.approx(
        (assessed.analysis.weight, assessed.analysis.x.period)
    )


def test_weights_by_hand(load):
    description = bare_frame(2, (6,), (4,))
    description["storeys"][0] |= {
        "slab_thickness": "10 cm",
        "point_loads": [{"at": "B-2", "dead": "2 tf", "live": "1 tf"}],
        "line_loads": [{"from": "A-1", "to": "B-1", "dead": "500 kgf/m"}],
    }
    description["storeys"][1]["walls"] = [{"line": "A", "section": "M15", "openings": 0.25}]
    floor = sismica.check(load(description)).floors[0]
    beams, wall = 2.4 * 0.2 * 0.3 * 2 * (5.6 + 3.6), 1.8 * 0.15 * 3.6 * 2.6 * 0.75 / 2
    # Each part: weight, x, y, and its own squared radius of gyration.
    parts = [
        (24 * 0.6, 3, 2, 52 / 12),
        (4 * 1.152, 3, 2, 13),
        (wall, 0, 2, 16 / 12),
        (3, 6, 4, 0),
        (3, 3, 0, 3),
    ]
    parts += [(beams * 5.6 / 9.2, 3, 2, 3 + 4), (beams * 3.6 / 9.2, 3, 2, 16 / 12 + 9)]
    weight = sum(part[0] for part in parts)
    x, y = (sum(part[0] * part[i] for part in parts) / weight for i in (1, 2))
    inertia = 1000 * sum(w * (r2 + (px - x) ** 2 + (py - y) ** 2) for w, px, py, r2 in parts)
    assert (floor.weight / TF, *floor.mass_centre, floor.inertia) == pytest.approx(
        (weight, x, y, inertia)
    )


@settings(max_examples=400)
@given(description=with_one_change(example()))
def test_any_one_change_gives_a_building_or_an_input_error(load, description):
    with suppress(sismica.SismicaError):
        assert sismica.check(load(description)).weight > 0


def test_beams_follow_columns_that_are_a_little_off_their_line(load):
    description = bare_frame(1)
    moved = [f"A + 5 cm, {line}" for line in "1234"]
    description["storeys"][0]["columns"] = [
        "C40",
        {"line": "A", "section": "none"},
        {"at": moved, "section": "C40"},
    ]
    building = load(description)
    assert (len(building.storeys[0].beams), building.warnings) == (24, ())


def test_beams_reach_a_bearing_wall(load):
    description = bare_frame(1)
    description["sections"]["M15"]["role"] = "bearing"
    description["storeys"][0] |= {
        "columns": ["C40", {"line": "A", "section": "none"}],
        "walls": {"line": "A", "section": "M15"},
    }
    assert {"A-2/B-2", "A-3/B-3"} <= {beam.name for beam in load(description).storeys[0].beams}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"outline": ["A-1", "C-4"], "walls": {"line": "D", "section": "M15"}},
            "no bay on the slab",
        ),
        (
            {"columns": ["C40", {"at": "1 m, 1 m", "section": "none"}]},
            "columns: .* removes nothing",
        ),
        (
            {"beams": ["V20x40", {"from": "A-1", "to": "B-2", "section": "none"}]},
            "beams: .* removes nothing",
        ),
    ],
)
def test_an_entry_that_does_nothing_is_a_slip(load, keys, message):
    description = bare_frame(1)
    description["sections"]["M15"]["role"] = "partition"
    description["storeys"][0] |= keys
    with pytest.raises(sismica.InputError, match=message):
        load(description)
