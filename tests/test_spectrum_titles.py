"""What stands above a spectrum's numbers is read, and its options are used or reported."""

import pytest
from support import G

import sismica
from sismica.formats.spectrum_table import read_spectrum
from sismica.unused import gathering_unused

ONE, TWO = "0,0.2\n1,0.8\n", "0,0.1,0.2\n1,0.3,0.8\n"


@pytest.fixture
def read(tmp_path):
    def reading(text, **options):
        (tmp_path / "s").write_text(text, encoding="utf-8")
        return [each / G for each in read_spectrum(tmp_path / "s", **options).ordinates]

    return reading


@pytest.mark.parametrize(
    "title",
    [
        *("ED(Q=2)", "ED (Q=1.0)", "ED Q2", "Sa (Q=3)", "Sa Q'=2", "Sa/Q'", "a/(Q'R)", "Sa/R"),
        *("Sa reducida", "Reduced (g)", "Inelástico", "Sa μ=4", "Diseño", "Design ordinate"),
        *("Sa_red", "Elástico reducido", "Sa (R=8)", "Sad"),
    ],
)
@pytest.mark.parametrize("named", [False, True])
def test_a_reduced_column_is_refused_however_it_is_chosen(read, title, named):
    column = title.removesuffix(" (g)") if named else None
    with pytest.raises(sismica.InputError, match="already reduced"):
        read(f"T,{title}\n{ONE}", units="g", column=column)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Espectro reducido por ductilidad\nT,Sa (g)\n" + ONE, "already reduced"),
        ("# Zona III, Q = 2\nT,Sa (g)\n" + ONE, "already reduced"),
        ("Espectro de diseño Q=3\n" + ONE, "already reduced"),
        ("# T,ED(Q=2)\n" + ONE, "already reduced"),
        ("T Sa reducida\n0 0.2\n1 0.8\n", "already reduced"),
        ("Espectro reducido\nT,Sd (cm),Sa (g)\n" + TWO, "already reduced"),
        ("T,Q=2 (g),Q=1 (g)\n" + TWO, "already reduced"),
        ("T,ED(Q=2),R\n" + TWO, "which column"),
        ("T,Sa (g)\n" + ONE + "# Reducido por Q = 2\n", "already reduced"),
        ("T,PSV\n" + ONE, "not the elastic acceleration"),
        ("Unidades: cm/s2\nT,Sa\n" + ONE, "in cm/s2, not in g"),
        ("Aceleraciones en gal\n" + ONE, "in gal, not in g"),
        ("# T (s)  Sa (m/s2)\n0 0.2\n1 0.8\n", "in m/s2, not in g"),
        ("Número de puntos: 50\nT,Sa\n" + ONE, "states 50 points"),
        ("T Sa elástico Sa reducido\n0 0.2 0.1\n1 0.8 0.3\n", "more titles than columns"),
        ("<nrml><uniformHazardSpectra/></nrml>", "uniformHazardSpectra"),
    ],
)
def test_a_heading_that_contradicts_the_reading_is_refused(read, text, message):
    with pytest.raises(sismica.InputError, match=message):
        read(text, units="g")


@pytest.mark.parametrize(
    "text",
    [
        "Period (sec),Sa (g)\n" + ONE,
        "T,Sa/g\n" + ONE,
        "T,Sa sin reducir (g)\n" + ONE,
        "T,Unreduced (g)\n" + ONE,
        "T,Espectro de diseño elástico (g)\n" + ONE,
        "Espectro de diseño, Q = 1, r = 2, Tr = 475, R = 300 km\nT,Sa (g)\n" + ONE,
        "Espectro elástico\nFactor de reducción Q = 2\nT,Sa (g)\n" + ONE,
        "Units: g\na0 (cm/s2) = 196\nNPTS = 2\nT,Sa(T)\n" + ONE,
        "T,Sa (g)\n2\n" + ONE,
        "Q = 2\nT,Sa/Q' (g),Sa (g)\n" + TWO,
        ",Reducido,Elástico\nT,Sa (g),Sa (g)\n" + TWO,
        "T (s)  Sa reducido (g)  Sa elástico (g)\n0 0.1 0.2\n1 0.3 0.8\n",
        "T (s) Sa reducido (g) Sa elástico (g)\n0 0.1 0.2\n1 0.3 0.8\n",
    ],
)
def test_an_elastic_spectrum_reads(read, text):
    assert read(text) == pytest.approx([0.2, 0.8])


def test_the_other_columns_are_reported(read):
    with gathering_unused() as notes:
        read("T,ED(Q=2),Elástico (g)\n" + TWO)
    assert [each.name for each in notes] == ["ED(Q=2)"]


LAKE = {"a0": "0.3 g", "c": "1 g", "ta": 0.8, "tb": 1.7, "k": 0.45}


@pytest.mark.parametrize(
    ("codes", "used", "idle"),
    [
        (["rcdf-1987"], {"zone": "III", "q": 2, "group": "B"}, {"site_period": 2, "k1": 0.8}),
        (["ntc-2004"], {"zone": "II", "irregularity": 1}, {"overstrength": 2, "a0r": "0.2 g"}),
        (["ntc-2020"], LAKE | {"k1": 1, "damping": 0.05}, {"zone": "II", "r0": 2}),
        ([], {"a0r": "0.2 g", "soil": "II", "r0": 2}, {"k1": 0.8, "zone": "I"}),
    ],
)
def test_an_option_is_reported_only_if_no_value_of_it_matters(codes, used, idle):
    found = sismica.spectrum(*codes, **used, **idle, periods=[1])
    assert {each.name for each in found.unused} == idle.keys()
    assert (
        found.spectra[0].design == sismica.spectrum(*codes, **used, periods=[1]).spectra[0].design
    )
