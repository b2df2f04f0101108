"""Units, numbers and words mean the same however they are typed."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sismica import InputError, units
from sismica.formats.sheets import to_workbook
from sismica.formats.tables import parse_table
from sismica.spelling import find_meaning, find_word
from sismica.units import is_number, is_unit, parse_number, parse_quantity, tidy, unit_size

G = 9.80665
SPELLINGS = [
    (units.TIME, 1, "s|sec|Sec.|SEG|segs|segundos|seconds|(s)|en segundos"),
    (units.LENGTH, 1, "m|mts|Mts.|mt|metros|meters|metres"),
    (units.LENGTH, 0.01, "cms|centímetros|CM."),
    (units.LENGTH, 0.0254, "in|pulg.|inches"),
    (units.AREA, 1, "m2|m^2|mts2|mts²|metros cuadrados|sq m|sqm|square metres|m**2"),
    (units.FORCE, 1000 * G, "Ton|tons|Tonf|ton-f|toneladas|tonelada fuerza|tonnes|metric tons"),
    (units.FORCE, G, "kgs|Kg.|kg-f|kilos|kilogramos-fuerza"),
    (units.FORCE, 4448.2216, "kip|Kips"),
    (units.MOMENT, 1000 * G, "ton-m|t.m|Ton*m|tonf m|m-ton|ton x m|toneladas-metro|tm"),
    (units.STRESS, G * 1e4, "kg/cm2|Kgs/cms2|kg cm-2|kgf·cm⁻²|kilos por centímetro cuadrado"),
    (units.STRESS, 1e6, "MPa|N/mm2|MN/m²|megapascales"),
    (units.UNIT_WEIGHT, 1000 * G, "Ton/m3|toneladas por metro cúbico"),
    (units.VELOCITY, 0.01, "cm/sec|cm/seg|cm s-1|cm.s^-1"),
    (units.ACCELERATION, 0.01, "cm/sec2|cm/seg2|cm/s/s|CM/SEC/SEC|cm/sec^2|cm/s**2|cm s^-2|Gal"),
    (units.ACCELERATION, 0.01, "gals|gales|cm/seg.²|cm/s^{2}|centímetros por segundo al cuadrado"),
    (units.ACCELERATION, 1, "m/sec2|m.s-2|m s⁻²|meters per second squared|m/s^(2)"),
    (units.ACCELERATION, G, "g|G|g's|fracción de g|units of g"),
    (units.ACCELERATION, G / 100, "%g|% g|% de g"),
    (units.ACCELERATION, G / 1000, "mg|milli-g"),
    (units.ANGLE, 0.01745329, "°|º|grados|degrees"),
]


@pytest.mark.parametrize(("kind", "size", "spellings"), SPELLINGS)
def test_every_usual_spelling_of_a_unit(kind, size, spellings):
    for unit in spellings.split("|"):
        assert unit_size(unit, kind) == pytest.approx(size, rel=1e-6), unit
        assert parse_quantity(f"2 {unit}", kind) == pytest.approx(2 * size, rel=1e-6), unit


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        (units.ACCELERATION, "cm/sec|cm/s3|cm s2|counts|g/s|cm|/g|g2|g-s|10 g|"),
        (units.TIME, "ms|min|1/s|s-1|s2|Hz"),
        (units.LENGTH, "m2|m/s|1/m|m-1|mil|m m m"),
        (units.STRESS, "ton/ft2|kg/cm|kg cm2"),
        (units.MOMENT, "ton/m|toneladas por metro"),
    ],
)
def test_another_unit_is_not_taken_for_one_of_these(kind, texts):
    assert [text for text in texts.split("|") if is_unit(text, kind)] == []


@given(
    st.integers(-(10**11), 10**11),
    st.sampled_from([",.", ".,", " .", " ,", "'.", "\u2019.", "\u00a0,", "\u202f,", "\u00b4."]),
    st.sampled_from(["{}", "${}", "$ {}", "{} €", "MXN {}", "${} M.N.", "US${}", "{} pesos"]),
)
def test_any_separators_and_currency_read_as_the_plain_number(cents, marks, form):
    number = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    text = tidy(form.format(number))
    assert is_number(text)
    assert parse_number(text) == cents / 100


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("$12,500,000", 12_500_000),
        ("12'500,000", 12_500_000),
        ("12.500.000", 12_500_000),
        ("-$1,250", -1250),
        ("1.250", 1.25),
        ("0,250", 0.25),
        ("1234,567", 1234.567),
    ],
)
def test_a_number_with_one_meaning(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["1,250", "$1.250", "1,25,000", "1.2.3", "12 50", "1,200,5", "$", "$5M", "1 200,000.5"]
)
def test_a_number_without_one_meaning_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def first_number(content):
    table = parse_table(content.encode() if isinstance(content, str) else content, Path("t"))
    return table.number(table.rows[1].cells[0])


@pytest.mark.parametrize(
    ("content", "value"),
    [
        ('a,b\n"1,250",1\n"2,500.5",2\n', 1250),
        ('a,b\n"1,250",0.5\n900,2\n', 1250),
        ("a;b\n1,250;0,5\n900;2\n", 1.25),
        ("a;b\n1.250;0,5\n900;2\n", 1250),
        ("a;b\n850,000;0,5\n12,500,000;2\n", 850_000),
        ("a;b\n850.000;1\n12.500.000;2\n", 850_000),
        ("a;b\n1.250;0,5\n900;2,5\n", 1250),
        ("a;b\n1.250;12.500.000\n0.5;2\n", 1.25),
        (to_workbook([("a",), ("1,250",), ("1,250,000",)]), 1250),
    ],
)
def test_the_column_or_the_table_settles_a_doubtful_number(content, value):
    assert first_number(content) == value


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('a,b\n"1,250",1\n900,2\n', "ambiguous"),
        ("a;b\n1,250;19.43\n900;19.44\n", "ambiguous"),
        ("a;b\n1,250;1\n2,5;1\n1,200,000;1\n", "ambiguous"),
        ("a;b\n1.250;1\n0,5;2\n", "has a point"),
        (to_workbook([("a",), ("1,250",), (0.5,)]), "ambiguous"),
        ("a;b\n100 USD;1\n100 MXN;2\n", "mixes currencies"),
    ],
)
def test_a_number_that_nothing_settles_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        first_number(content)


def test_a_word_is_found_without_case_accents_or_stray_punctuation():
    zones = ("I", "II", "III", "IIIb")
    assert [find_word(text, zones) for text in ("iii", " III-b.", "(ii)", "IV", ".")] == [
        *("III", "IIIb", "II", None, None)
    ]
    assert find_meaning("Rígido.", {"rigid": "rigido|rigida", "flexible": ""}) == "rigid"


def test_signs_and_marks_between_digits_tell_words_apart():
    assert [find_word(text, ("x", "12", "A")) for text in ("-x", "1.2", "1-2", "A+")] == [None] * 4
    assert find_word("a", ("A", "a")) == "a"
    assert find_word("c 1", ("C-1", "C1")) is None
