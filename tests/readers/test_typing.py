"""Choices, names and places in building files, member tables and options, as people type them."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import G, bare_frame

import sismica
from sismica.building.geometry import Grid
from sismica.formats.building_file.keys import read_keys
from sismica.formats.building_file.member_tables import read_members
from sismica.formats.building_file.members import BeamKeys, ColumnKeys, WallKeys
from sismica.formats.building_file.pounding import NeighbourKeys
from sismica.formats.building_file.sections import SectionKeys
from sismica.formats.building_file.spectrum_options import SpectrumOptions
from sismica.formats.building_file.values import Names
from sismica.formats.tables import parse_table
from sismica.formats.text import decode
from sismica.formats.titled import Titled
from sismica.units import LENGTH
from sismica.unused import gathering_unused

NAMES = Names(Grid({"A": 0, "B": 5}, {"1": 0, "2": 4}), {"C30": False, "M15": True})


def place(text):
    return ColumnKeys.model_validate({"section": "C30", "at": text}, context=NAMES).at[0]


@pytest.fixture
def members(tmp_path):
    def reading(text, keys=ColumnKeys):
        (tmp_path / "m.csv").write_text(text, encoding="utf-8")
        return read_members(tmp_path / "m.csv", keys, NAMES, ["PB", "1º"])

    return reading


@settings(max_examples=20)
@given(
    st.sampled_from([str.upper, str.lower, str.title]),
    st.sampled_from(["-", " ", "_", "", "\N{EN DASH}"]),
    st.sampled_from(["{}", "{}.", " {} ", "({})"]),
)
def test_a_choice_in_any_case_and_punctuation(case, dash, form):
    def options(spell):
        return read_keys(
            SpectrumOptions,
            codes=[spell("ntc-2004-a"), spell("ntc-2004")],
            site={"zone": spell("IIIb"), "soil_class": spell("D")},
            system={"type": spell("infilled-frame")},
            group=spell("A+"),
        )

    assert options(lambda word: form.format(case(word).replace("-", dash))) == options(str)


def test_a_choice_keeps_its_sign_and_may_follow_its_heading():
    sides = [read_keys(NeighbourKeys, side=s, file="a", gap="1 cm").side for s in ("-X", "x+")]
    assert sides == ["-x", "+x"]
    assert read_keys(SpectrumOptions, group="Grupo A", site={"zone": "Zona III"}).group == "A"
    for group in ("A-", "A3", "grupo"):
        with pytest.raises(sismica.InputError, match="is not allowed here"):
            read_keys(SpectrumOptions, group=group)


def test_a_building_typed_loosely_is_the_same_building(load):
    clean, loose = bare_frame(), bare_frame()
    for storey in loose["storeys"]:
        storey |= {"height": "3 Mts.", "dead": "0,5 Ton/m²", "use": "Dwelling", "columns": "c40"}
    assert load(loose).storeys == load(clean).storeys
    assert read_keys(SectionKeys, size="30 x 40 cms.").size == pytest.approx((0.3, 0.4))


def test_options_in_any_case(run):
    options = ("--zone", "iii", "--code", "RCDF 1987", "--group", "b", "--lang", "EN")
    status, output, _ = run("spectrum", *options, "--periods", "1sec", "--json")
    assert status == 0
    assert json.loads(output)["spectra"][0]["sa"] == pytest.approx([0.4 * G])


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("3,5 m, 0 m", (3.5, 0)),
        ("3,5 m; 0 m", (3.5, 0)),
        ("3,5m,2,25m", (3.5, 2.25)),
        ("(3,5 mts; -0,5 mts)", (3.5, -0.5)),
        ("b + 1,5 m, 2", (6.5, 4)),
        ("2, 1,5 m", (1.5, 4)),
        ("2,3.5 m", (3.5, 4)),
        ("b-2", (5, 4)),
    ],
)
def test_a_place(text, point):
    assert place(text) == pytest.approx(point)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2,3,5 m", "which comma parts X from Y"),
        ("1,250 m, 0 m", "is ambiguous"),
        ("1 m, 2 m, 3 m", "is not a place"),
        ("A'-1", "no grid line"),
    ],
)
def test_a_doubtful_place_is_refused(members, text, message):
    with pytest.raises(sismica.InputError, match=message):
        members(f'storey,section,at\nPB,C30,"{text}"\n')


@given(
    st.tuples(*[st.integers(-9999, 9999)] * 2),
    st.sampled_from(".,"),
    st.sampled_from([", ", "; ", ";", ",", " , "]),
    st.sampled_from([" m", "m", " mts", " Metros"]),
)
def test_any_place_with_any_marks(centimetres, decimal, between, unit):
    text = between.join(f"{each / 100:.2f}".replace(".", decimal) + unit for each in centimetres)
    assert place(text) == pytest.approx([each / 100 for each in centimetres])


@pytest.mark.parametrize(
    "text",
    [
        'storey,section,at\n1º,C30,"3,5 m, 2 m"\n',
        "storey,section,at\n1º,C30,3.5 m; 2 m\n",
        'Nivel;Sección;En\n1º;c30;"3,5 m; 2 m"\n',
        "Nivel;Sección;X;Y\n1º;C30;3,5 m;2 m\n",
        'storey,section,at (m)\n1º,C30,"3.5, 2"\n',
        ",storey,section,x (mts),y (mts)\n0,1º,C30,3.5,2\n",
        "Sección\nNivel:;Sección:;X (mm);Y (mm)\n1º;C30;3 500;2.000,0\n",
    ],
)
def test_a_column_in_a_table(members, text):
    ground, (entry,) = members(text)
    assert (ground, entry.section, *entry.at[0]) == ([], "C30", 3.5, 2)


def test_words_in_a_table(members):
    (entry,), _ = members("nivel,sección,en,posición\npb,C30.,b-2,Esquina\n")
    assert (entry.section, entry.at, entry.position) == ("C30", [(5, 4)], "corner")
    text = "nivel,sección,eje,muro (clave),borde libre\nTodos.,m15,a,7,Sí.\n"
    (wall,), _ = members(text, WallKeys)
    assert (wall.section, wall.line, wall.name, wall.free_top) == ("M15", [(0, 0)], "7", True)


def test_columns_that_change_nothing_are_listed(members):
    text = "#,Storey,Section,Line,Name,Costo,Notas,Observaciones\n1,PB,C30,A,V1,9,old,\n"
    with gathering_unused() as notes:
        found = members(text, BeamKeys)
    assert found == members("storey,section,line\nPB,C30,A\n", BeamKeys)
    assert [(n.name, n.file) for n in notes] == [
        (name, "m.csv") for name in ("#", "Name", "Costo", "Notas")
    ]


def test_numbers_and_answers_in_quotes(load):
    loose = load(bare_frame(year="1985", system={"Q": "1,5"}, analysis={"p_delta": "No"}))
    assert (loose.year, loose.systems[0].q, loose.modelling.p_delta) == (1985, 1.5, False)
    with pytest.raises(sismica.InputError, match="true or false"):
        load(bare_frame(analysis={"p_delta": "maybe"}))


@pytest.mark.parametrize("encoding", ["cp850", "mac-roman", "cp1252", "utf-16-be"])
def test_the_accents_of_each_kind_of_csv_that_excel_saves(encoding):
    text = "Sección,Año,Área\nPeñón,1972,3\n"
    assert decode(text.encode(encoding), "a") == text


def test_the_dashes_and_quotes_of_windows_are_no_accents():
    text = "at,note\na\N{EN DASH}b,f\N{RIGHT SINGLE QUOTATION MARK}c\N{NO-BREAK SPACE}ok\n"
    assert decode(text.encode("cp1252"), "a") == text


def test_a_cell_may_hold_its_own_unit():
    def column(key, *more):
        content = b"d (mm),share,bare\n30,5 %,1 m\n6 cm,0.1,2\n"
        table = Titled(parse_table(content, Path("t")), {key: ""}, [key])
        return table.numbers(key, 0, 9, *more).tolist()

    assert column("d", LENGTH) == pytest.approx([0.03, 0.06])
    assert column("share") == pytest.approx([0.05, 0.1])
    with pytest.raises(sismica.InputError, match="Give its unit in the title"):
        column("bare", LENGTH)
    with pytest.raises(sismica.InputError, match='"6 cm" is not a number'):
        column("d")
