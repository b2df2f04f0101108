"""Spectrum tables and member tables, as people and spreadsheets save them."""

import pytest
from support import G, bare_frame

import sismica
from sismica.formats.sheets import to_workbook
from sismica.formats.spectrum_table import read_spectrum

PERIODS, ORDINATES = (0, 0.5, 1.25, 4), (0.2, 0.8, 1.125, 0.1)


def rows(pattern, decimal=".", scale=1):
    return "".join(
        pattern.format(*(f"{v:g}".replace(".", decimal) for v in (t, a * scale)))
        for t, a in zip(PERIODS, ORDINATES, strict=True)
    )


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Espectro, sitio ñ\n\nPERÍODO [s];Aceleración [g]\r\n" + rows("{};{};\r\n\r\n", ","), {}),
        (
            "sep=;\nT;Sa\ns;cm/s²\n"
            + rows("{};{}\n", scale=100 * G).replace("1103.25", "1103.248"),
            {},
        ),
        ("T (s)   Sa (g)\n" + rows("  {}   {}\n"), {}),
        (rows("{} {}\n", ","), {"units": "g"}),
        ('"T","Sa (g)"\n' + rows('"{}","{}"\n', ","), {}),
        ("n,Periodo natural,Sa (g)\n" + rows("0,{},{}\n"), {"column": "Sa"}),
        (",T,other,Sa (g)\n" + rows(",{},9,{}\n"), {"column": "sa"}),
    ],
)
def test_the_layouts_of_a_spectrum_read_the_same(tmp_path, content, options):
    (tmp_path / "s.csv").write_bytes(content.encode())
    table = read_spectrum(tmp_path / "s.csv", **options)
    assert table.periods == PERIODS
    assert [a / G for a in table.ordinates] == pytest.approx(ORDINATES, rel=1e-5)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (rows("{},{}\n"), {}, "no unit"),
        ("T,Sa (g)\n" + rows("{},{}\n"), {"units": "cm/s2"}, "is in g, not in cm/s2"),
        (rows("{},{}\n"), {"units": "cm/s2"}, "not plausible"),
        (rows("{},{}\n", scale=981), {"units": "g"}, "line 1: .*not plausible"),
        ("T,A (g),B (g)\n" + rows("{0},{1},{1}\n"), {}, "which column.*A, B"),
        ("T,Sa (g)\n0,0.2\n1,0.5\n1,0.4\n", {}, "line 4: The periods must increase"),
        ("T,Sa (g)\n0,0.2\n1,O.5\n2,0.4\n", {}, 'line 3: "O.5" is not a number'),
        ("T,Sa (g)\n0,O.2\n0.1,0.5\n2,0.4\n", {}, 'line 2: "O.2" is not a number'),
        ("T,Sa (g)\nO,0.2\n0.1,0.5\n2,0.4\n", {}, 'line 2: "O" is not a number'),
        ("T,Sa (g)\n0,0.2\n#DIV/0!,0.5\n2,0.4\n", {}, 'line 3: "#DIV/0!" is not a number'),
        ("T,Sa (g)\n0,0.2\n#N/A,0.5\n2,0.4\n", {}, 'line 3: "#N/A" is not a number'),
        ("T,Sa (g)\n0,0.2\n1,\n2,0.4\n", {}, "line 3"),
        ("T,Sa (g)\n0,0,2\n0,5,0,8\n1,0,9\n", {}, "line 2: .*under no title"),
        ("T;Sa (cm/s2)\n0;250\n1;1,009\n", {}, "line 3: .*ambiguous"),
        ("T,Sa (g)\n0.5,0.2\n1,0.5\n", {}, "starting at 0.1 s"),
        (
            "T,EPU,Elástico,ED(Q=2)\n0,99,99,50\n1,99,99,50\n",
            {"column": "ED(Q=2)"},
            "already reduced",
        ),
        ("Frecuencia,Sa (g)\n0.1,0.2\n1,0.5\n", {}, "by frequency"),
        ("T;Sa (cm/s2)\n0;250\n1;10³\n", {}, r'line 3: "10\^3" is not a number'),
        ("", {}, "empty"),
        ("PK\x03\x04 broken", {}, "cannot be read"),
        ("\0\1\2", {}, "not text"),
    ],
)
def test_a_doubtful_spectrum_is_refused(tmp_path, content, options, message):
    (tmp_path / "s.csv").write_text(content, encoding="utf-8")
    with pytest.raises(sismica.InputError, match=message):
        read_spectrum(tmp_path / "s.csv", **options)


def test_a_table_is_never_extrapolated(tmp_path):
    (tmp_path / "s.csv").write_text("T,Sa (g)\n" + rows("{},{}\n"))
    assert sismica.spectrum(source=tmp_path / "s.csv", periods=[0.25]).spectra[0].sa[
        0
    ] == pytest.approx(0.5 * G)
    with pytest.raises(sismica.InputError, match=r"past the end of s\.csv"):
        sismica.spectrum(source=tmp_path / "s.csv", periods=[4.1])


def with_table(load, tmp_path, key, content):
    (tmp_path / "m.csv").write_bytes(
        content if isinstance(content, bytes) else content.encode("cp1252")
    )
    return load(bare_frame(tables={key: "m.csv"}))


@pytest.mark.parametrize(
    "content",
    [
        "storey,section,from,to\n2..3,M15,A-1,B-1\n",
        "storey,section,from,to,remarks\n-,-,-,-,-\n2.0,M15,A-1,B-1,old\n3.0,M15,A-1,B-1\n",
        "Muros\n\nEntrepiso;Sección;X1;Y1;X2;Y2;Notas\n;;cm;m;m;m\n2;M15;0;0;5,0;0;a\n3;M15;500;0;0;0\n",
        to_workbook(
            [
                ("Nivel", "sección", "x1 (m)", "y1 (m)", "x2 (m)", "y2 (m)"),
                (2, "M15", 0, 0, 5, 0),
                (3, "M15", "A", 0, "B", 0),
            ]
        ),
    ],
    ids=["plain", "data frame", "spanish", "workbook"],
)
def test_walls_from_a_table(load, tmp_path, content):
    storeys = with_table(load, tmp_path, "walls", content).storeys
    assert [[wall.name for wall in storey.walls] for storey in storeys] == [
        [],
        ["A-1/B-1"],
        ["A-1/B-1"],
    ]


def test_columns_and_beams_from_tables(load, tmp_path):
    building = with_table(
        load, tmp_path, "columns", "storey,at,section,angle (deg),name\nall,B-2,C30,90,K1\n"
    )
    assert [
        (c.name, round(c.angle, 3)) for s in building.storeys for c in s.columns if c.angle
    ] == [("K1", 1.571)] * 3
    building = with_table(load, tmp_path, "beams", "storey,line,section\n1,B,none\n")
    assert [len(storey.beams) for storey in building.storeys] == [21, 24, 24]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "storey,section,from,to\n2,M15,A-1,B-9\n7,M15,A-1,B-1\n",
            r'(?s)line 2: to: .*grid line "9".*line 3: There is no storey "7"',
        ),
        ("storey,section,x1,y1,x2,y2\n2,M15,0,0,5,0\n", 'Title it "x1 \\(m\\)"'),
        ("storey,section,from,to\n", "The table is empty"),
        ("name,storey,section,from,to\n#1,7,M15,A-1,B-1\n", 'There is no storey "7"'),
        ("storey,section,from,to\n#¡REF!,M15,A-1,B-1\n", "line 2: There is no storey"),
        ("storey,section,form,to\n", 'Unknown column "form". Did you mean "from"'),
        ("storey,section,from,to\n2,M15,A-1,B-1,C-1\n", "line 2: .*under no title"),
    ],
)
def test_a_bad_row_is_named(load, tmp_path, content, message):
    with pytest.raises(sismica.InputError, match=message):
        with_table(load, tmp_path, "walls", content)
