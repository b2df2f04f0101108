"""Surveys as people type them: their titles, their cells and their words for a structure."""

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

import sismica
from sismica.formats.inventory.reader import read_inventory
from sismica.formats.inventory.structures import frame_in
from sismica.formats.inventory.titles import TITLES, _spellings, likely_key

CELLS = {
    "id": "a",
    "year": "1972",
    "storeys": "6",
    "bays": "3",
    "column (cm)": "35",
    "soft": "yes",
    "zone": "IIIb",
    "structure": "marco",
    "value": "12500000",
    "lon": "-99.15",
    "lat": "19.4",
}
STRONG = {"year": "2010", "column (cm)": "90", "zone": "I"}  # light, as a plain frame

FRAMES = """marco|frame.|MARCOS|Marcos de concreto reforzado|Marco de concreto armado|Marcos de CR|
Marcos rígidos de concreto|Concreto reforzado|Reinforced concrete frame|RC frame|R.C. frames|
Marcos con muros diafragma|Marcos de C.R.|Pórticos de hormigón armado|Non-ductile concrete frame|
Marcos de concreto con muros de mampostería|RC frame with masonry infill walls|CR/LFINF+DUL/H4/RES|
Infilled RC frame|Columnas y trabes de concreto|Estructura de concreto|C1|
Trabes y columnas|C3M|concrete|MCR|
Marcos de concreto sin muros|Sistema aporticado|Moment-resisting frame|marcos_concreto|
Marcos de concreto y losa maciza|Marcos dúctiles de concreto con acero de refuerzo|CR/LFM/H:5"""
OTHERS = """Marcos de acero|Muros de mampostería|acero|masonry|Steel moment frame|Adobe|URM|
Mampostería sin confinar|Mampostería confinada con castillos y dalas de concreto|Muros de carga|
Muros de concreto reforzado|Reinforced concrete shear walls|Estructura metálica|Madera|S1|C2|S/LFM|
Marcos de acero con losa de concreto|Muros de block de concreto|Steel braced frame|Wood frame|
MUR+ADO/LWAL+DNO/H1/RES|MCF/LWAL+DUL/H2/RES|CR/LWAL+DUH/H8|Mampostería no reforzada|
Muros de tabique rojo recocido|Unreinforced masonry|Marcos de acero con muros de mampostería"""
DOUBTFUL = """Losa plana|Losa reticular|Flat slab|Mampostería sobre planta baja libre|Mixto|otro|?|
Marcos con muros de concreto|Acero y concreto|n/d|#N/A|Tipo 4|7|no es de acero|¿Mampostería?|
Marcso con muros de tabique|Mampostería y columnas|Concreto prefabricado|Acero o concreto|
Marcos de concreto con contraventeos de acero|Mampostería sobre marcos de concreto|Dual|
Mampostería con estacionamiento en PB|Marcos encamisados en acero|Marcos y muros|
Masonry over open parking|Concreto y mampostería|CR/LDUAL+DUH/H8|Steel on columns|desconocido"""


def each(wordings):
    return wordings.replace("\n", "").split("|")


def said(messages):
    return " ".join(map(str, messages))


def lines(cells):
    return ",".join(f'"{t}"' for t in cells), ",".join(f'"{c}"' for c in cells.values())


def test_each_wording_of_a_structure_has_its_kind():
    kinds = {"yes": FRAMES, "no": OTHERS, "doubtful": DOUBTFUL}
    expected = {text: kind for kind, texts in kinds.items() for text in each(texts)}
    assert {text: frame_in(text) for text in expected} == expected


def test_only_a_structure_that_is_understood_clears_a_soft_storey(table):
    def standing(structure):
        found = table(*lines(CELLS | STRONG | {"structure": structure}))
        return found.buildings[0].outcome, found.buildings[0].category, said(found.warnings)

    assert standing("Marcos de CR") == ("screened", "light", "")
    for wording in ("Losa plana", "tipo Z", "n/d"):
        *verdict, warning = standing(wording)
        assert (verdict, wording in warning) == (["data-needed", "intense"], True)
    *verdict, warning = standing("Marcos de acero")
    assert (verdict, "not a pass" in warning) == (["not-applicable", None], True)


@given(
    st.sampled_from(each(FRAMES)), st.sampled_from(each(OTHERS)), st.sampled_from([" y ", " / "])
)
def test_a_wording_that_names_a_concrete_frame_is_never_set_aside(frame, other, between):
    assert frame_in(f"Marcos de concreto, {frame}{between}{other}") != "no"


@given(st.sampled_from([*CELLS][1:]), st.sampled_from(["0x", "#REF!", "ver nota", "-5", "9" * 400]))
def test_no_odd_cell_drops_a_building_from_the_ranking(table, title, text):
    (row,) = table(*lines(CELLS | {title: text})).buildings
    assert (row.rank, row.category) == (1, "intense")
    assert "unknown" in said(row.notes) or "not understood" in said(row.notes)


@pytest.mark.parametrize(
    ("title", "key", "value", "texts"),
    [
        ("value", "value", 12.5e6, "$12,500,000|12,500,000.00|12'500,000|12 500 000 MXN"),
        ("column (cm)", "column", 0.3, "30x40|40 X 30|30×40 cm|0.3 x 0.4 m|40cm x 300mm|0.3 m"),
        ("year", "year", 1972, "1972.0|1,972|1972-03-01|1972-03-01 00:00:00|01/03/1972"),
        ("year", "year", None, "0|9999|72|1970-1975|1905-05-25"),
        ("storeys", "storeys", 6, "6 niveles|PB+5|PB + 5 niveles|6.0"),
        ("storeys", "storeys", None, "5-6|0|6+1"),
        ("zone", "zone", "IIIb", "iiib|III-B|Zona III b|3b|IIIb (lago)"),
        ("zone", "zone", "III", "Lago|Zona del lago|Zona III - Lago"),
        ("zone", "zone", None, "1|B|I (lago)|II-III|III?"),
        ("soft", "soft", True, "SÍ|Sí.|sí (estacionamiento)|TRUE"),
        ("soft", "soft", None, "no se sabe|no?|parcial"),
        ("lon", "longitude", -99.15, "99°09'W|99º 09' 00″ O|-99.15°|99.15 W|W 99° 9.0'"),
        ("lon", "longitude", None, "99.15|99°09'"),
    ],
)
def test_a_cell_reads_as_its_writer_meant_it(tmp_path, title, key, value, texts):
    for text in texts.split("|"):
        (path := tmp_path / "a.csv").write_text("\n".join(lines(CELLS | {title: text})), "utf-8")
        (entry,), _ = read_inventory(path, {})
        assert (getattr(entry, key), bool(entry.unread)) == (pytest.approx(value), value is None), (
            text
        )


def test_the_thousands_of_an_unquoted_value_are_joined_again(table):
    found = table("id,value,soft,zone", "a,$12,500,000,yes,II", "b,1,250,yes,II")
    assert [(r.value, r.zone, r.rank) for r in found.buildings] == [
        (12.5e6, "II", 1),
        (None, None, 2),
    ]


def test_repeated_titles_and_totals_are_no_buildings(table):
    found = table("id,soft,value", "a,yes,5", "id,soft,value", "b,yes,7", "TOTAL,2,12")
    assert [row.id for row in found.buildings] == ["a", "b"]
    assert "totals, and were left out: 5" in said(found.warnings)


@pytest.mark.parametrize(
    "titles",
    [
        "Folio|Año construcción|Número de niveles|No. de crujías|Sección de columna (cm)|"
        "Planta baja libre|Zona geotécnica|Sistema estructural|Valor de reposición (MXN)|X|Y",
        "Building ID|YearBuilt|Number of stories|num_bays|Column size [cm]|Weak storey?|"
        "Seismic zone|Structural system|replacement_cost_usd|POINT_X|POINT_Y",
        "NOMBRE|anio_construccion|N° pisos|# crujías|columnas_cm|¿Tiene piso blando? (sí/no)|"
        "Zonificación|Tipo de estructura|Suma asegurada|coord_x|coord_y",
    ],
)
def test_the_usual_titles_are_read(table, titles):
    cells = dict(zip(titles.split("|"), CELLS.values(), strict=True))
    found, expected = (sismica.to_dict(table(*lines(own))) for own in (cells, CELLS))
    assert (found["buildings"], found["warnings"]) == (expected["buildings"], [])
    walls = table(*lines(cells | {titles.split("|")[7]: "muros de mampostería"}))
    assert walls.buildings[0].outcome == "not-applicable"


def test_no_title_stands_for_two_keys():
    assert [n for key in TITLES for n in _spellings(key) if likely_key(n)[0] != key] == []


def test_a_column_whose_cells_belie_its_title_is_left_unread(table):
    found = table("id,soft,Columnas,Zona sísmica,X,Y,Tipología", "a,yes,12,B,484000,2145000,dúplex")
    assert [str(note) for note in found.buildings[0].notes] == [
        "It lacks year, storeys, bays, column, site_period."
    ]
    assert [e.name for e in found.unused] == ["Columnas", "Zona sísmica", "X", "Y", "Tipología"]
    assert "left unread" in said(found.warnings)


def test_of_two_columns_for_one_key_the_first_page_says_which_was_read(table):
    found = table("id,Año,Año construcción,Zona,Zona geotécnica", "a,2024,1970,Norte,II")
    assert (found.buildings[0].year, found.buildings[0].zone) == (2024, "II")
    assert '"Año" was read as year' in said(found.warnings)
    assert [each.name for each in found.unused] == ["Año construcción", "Zona"]


def test_every_column_and_option_without_effect_is_listed(table):
    more = {"Uso": "Escuela", "bay (m)": "6", "taxonomy": "t", "number": "2", "ts": "2"}
    options = {"correlation": 0.5, "return_periods": [100], "model": {"route": "rock"}}
    found = table(*lines(CELLS | more), **options)
    reasons = {each.name: str(each.reason) for each in found.unused}
    assert reasons.keys() == {*more, "value", "correlation", "return_periods", "route"}
    assert ("--no-rating" in reasons["bay (m)"], "--no-loss" in reasons["number"]) == (True, True)
    screen = [0.2, 0.4, 2, 1, 0.3, 0.6, 2, 1]
    assert [e.name for e in table("id,soft", "a,yes", screen=screen).unused] == ["screen"]
    assert table(*lines({k: v for k, v in CELLS.items() if k != "value"})).unused == ()


def test_a_workbook_with_notes_merged_cells_and_a_stray_remark(tmp_path, listing):
    with xlsxwriter.Workbook(path := tmp_path / "censo.xlsx") as book:
        book.add_worksheet("Instrucciones").write(0, 0, "Llene una fila por edificio")
        sheet = book.add_worksheet("Censo")
        for row, cells in enumerate([["clave", "año", "valor", "pb débil"], "a  s", "b  s"]):
            sheet.write_row(row, 0, [cell.strip() for cell in cells])
        sheet.merge_range("B2:B3", 1972)
        sheet.merge_range("C2:C3", 900)
        sheet.write("F3", "revisar")
    found = listing(path)
    rows = [(r.year, r.value, r.rank) for r in found.buildings]
    assert rows == [(1972, 900, 1), (1972, None, 2)]
    assert 'only "Censo" was read' in said(found.warnings)
    assert "6" in [each.name for each in found.unused]
