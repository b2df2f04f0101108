import pytest
from hypothesis import given
from hypothesis import strategies as st

from sismica import InputError, units
from sismica.units import Display, Quantity, format_number, parse_quantity

KINDS = [kind for kind in vars(units).values() if isinstance(kind, units.Kind) and kind.mks]


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("2 t", units.FORCE, 19613.3),
        ("2 Ton", units.FORCE, 19613.3),
        ("10 kg", units.FORCE, 98.0665),
        ("250 kg/cm²", units.STRESS, 24.516625e6),
        ("250kgf/cm^2", units.STRESS, 24.516625e6),
        ("3000 psi", units.STRESS, 20.684272e6),
        ("0.6 t/m2", units.AREA_LOAD, 5883.99),
        ("9,1 tf-m", units.MOMENT, 89240.515),
        ("5 kN·m", units.MOMENT, 5000),
        ("−3,5\u00a0m", units.LENGTH, -3.5),
        ("1,250.5 m", units.LENGTH, 1250.5),
        ("2 100 000 kg/cm2", units.STRESS, 205.93965e9),
        ("0,250 m", units.LENGTH, 0.25),
        ("250 Gal", units.ACCELERATION, 2.5),
        ("0.5g", units.ACCELERATION, 4.903325),
        ("180°", units.ANGLE, 3.14159265),
    ],
)
def test_reads_what_engineers_type(text, kind, expected):
    assert parse_quantity(text, kind) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("1,250 m", "ambiguous"),
        ("12,50.5 m", "thousands"),
        (3.5, "no unit"),
        ("3.5", "no unit"),
        ("3.5 kg", "not a unit"),
        ("nan m", "not a number"),
        ("1e999 m", "not a number"),
        (True, "not a number"),
    ],
)
def test_refuses_what_it_would_have_to_guess(typed, message):
    with pytest.raises(InputError, match=message):
        parse_quantity(typed, units.LENGTH)


@given(st.sampled_from(KINDS), st.sampled_from(["mks", "si"]), st.floats(1e-3, 1e9))
def test_what_is_shown_reads_back(kind, system, value):
    assert parse_quantity(Display("en", system)(Quantity(value, kind)), kind) == pytest.approx(
        value, rel=5e-4
    )


@given(st.text(max_size=20))
def test_any_text_gives_a_number_or_an_input_error(text):
    try:
        assert abs(parse_quantity(text, units.STRESS)) < float("inf")
    except InputError as error:
        assert str(error)  # noqa: PT017


@pytest.mark.parametrize(
    ("value", "text"),
    [(1234567.8, "1234568"), (0.00123456, "0.001235"), (2.5, "2.5"), (100.0, "100")],
)
def test_numbers_keep_four_figures(value, text):
    assert format_number(value) == text
