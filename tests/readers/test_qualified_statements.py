"""Words and marks that change what a file's numbers mean are applied, refused or warned of."""

import re
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from shaking import gals, loaded, warned

import sismica
from sismica import InputError
from sismica.formats.capacity import read_capacity
from sismica.formats.spectrum_table import read_spectrum
from sismica.formats.tables import read_table
from sismica.formats.titled import Titled
from sismica.formats.vulnerability import read_vulnerability
from sismica.units import LENGTH, G

WAVE = np.sin(0.3 * np.arange(60)).round(4)
SAMPLES = "".join(f"{each:.4f}\n" for each in WAVE)


@pytest.fixture
def record(tmp_path):
    read = partial(loaded, tmp_path)
    return lambda header, **options: read(f"{header}\n{SAMPLES}", **options)


@pytest.fixture
def saved(tmp_path):
    def saving(text, name="table.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return saving


@pytest.mark.parametrize(
    ("header", "units", "size"),
    [
        ("Unidades: milésimas de g", None, 0.980665),
        ("Unidades: milésimas de g", "mg", 0.980665),
        ("Unidades: mg (milésimas de g)", None, 0.980665),
        ("Aceleración en décimas de gal", None, 0.1),
        ("Aceleración en décimas de gal", "gal", 0.1),
        ("Acel (centésimas de m/s2)", None, 1),
        ("Acceleration in hundredths of a g", None, 9.80665),
        ("Units: tens of gal", None, 10),
        ("Units: milli g", None, 0.980665),
    ],
)
def test_words_that_scale_a_unit_are_applied(record, header, units, size):
    found = record(header, dt=0.01, units=units)
    assert gals(found)[0] == pytest.approx(size * WAVE)
    assert not found.warnings


@pytest.mark.parametrize(
    "header",
    [
        *("Unidades: cuartos de gal", "Aceleración en medios gal", "Acel x 1000 (gal)"),
        *("Unidades: gal (milésimas)", "Unidades: gal, multiplicados por cien", "Units: gal E-02"),
        *("Unidades: gal\nValores en centésimas", "Unidades: gal\nFactor: 0.01", "Escala 1:10"),
        *("Units: 100 x gal", "Acceleration in 0.01 gal", "Aceleración en gal por 4"),
    ],
)
def test_other_words_beside_a_unit_are_never_silent(record, header):
    assert "not understood" in warned(record(header, dt=0.01, units="gal"))


def test_a_factor_in_an_at2_file(record):
    heading = "PEER\nA test\nACCELERATION TIME SERIES IN UNITS OF G X 100\nNPTS= 60, DT= .01 SEC"
    assert "not understood" in warned(record(heading))


@pytest.mark.parametrize("remark", ["Decimado por 2", "Downsampled", "Decimado a 100 Hz"])
def test_a_resampling_puts_the_step_in_doubt(record, remark):
    header = f"Muestreo: 200 sps\n{remark}\nUnidades: gal"
    assert "before resampling" in warned(record(header))
    assert record(header, dt=0.01).dt == 0.01


@pytest.mark.parametrize("remark", ["Sin decimar", "Decimation: 1", "Decimado a 200 Hz"])
def test_a_resampling_that_leaves_no_doubt(record, remark):
    found = record(f"Muestreo: 200 sps\n{remark}\nUnidades: gal")
    assert (found.dt, found.warnings) == (0.005, ())


@pytest.mark.parametrize("header", ["Datos en nm/s", "Canal: HHZ", "Sismómetro STS-2", "[µm/s]"])
def test_a_seismometer_gives_no_accelerations(record, header):
    with pytest.raises(InputError, match="not hold accelerations"):
        record(header, units="gal", dt=0.01)


def test_a_duration_checks_the_step(record):
    header = "Duración: 6 s\nPuntos: 60\nCanal: HNZ\nUnidades: gal"
    assert not record(header, dt=0.1).warnings
    with pytest.raises(InputError, match=r"60 samples at 0\.2 s last 12 s"):
        record(header, dt=0.2)
    assert "last 12 s" in warned(record("Duration (s): 6\ndt = 0.2", units="gal"))
    assert not record("Duración significativa: 6 s", units="gal", dt=0.2).warnings


@pytest.mark.parametrize(
    "rows",
    [
        *("3;900|5;1.700", "3;1.100|5;1.700", "3\t1.100|5\t1.700", "2.5,900|5,1.700"),
        "3;900 kN|5;1.725 kN",
    ],
)
def test_a_mark_that_may_part_thousands_is_ambiguous(saved, rows):
    mark = next(each for each in ";\t," if each in rows)
    text = f"D (cm){mark}V (kN)|0{mark}0|{rows}|".replace("|", "\n")
    with pytest.raises(InputError, match="is ambiguous"):
        read_capacity(saved(text))


@pytest.mark.parametrize(
    ("text", "peak"),
    [
        ("D (cm);V (kN)|0;0|2,5;90.000|5;170.000", 170_000),
        ("D (cm);V (kN)|0;0.000|3;1.100|5;1.700", 1.7),
        ("D (cm);V (kN)|0;0|2.5;1.100|5;1.700", 1.7),
        ("D (cm),V (kN)|0,0|3,90.500|5,170.250", 170.25),
    ],
)
def test_a_mark_that_its_table_settles(saved, text, peak):
    (curve,) = read_capacity(saved(text.replace("|", "\n")))
    assert curve.shears.max() == pytest.approx(1000 * peak)


def test_what_is_plausible_settles_a_mark(saved):
    assert read_spectrum(saved("T;Sa (g)\n0;1\n1;1.250\n")).ordinates[1] == pytest.approx(1.25 * G)
    with pytest.raises(InputError, match="is ambiguous"):
        read_spectrum(saved("T;Sa (gal)\n0;300\n1;1.250\n"))
    table = Titled(read_table(saved("id;x (m)\na;3\nb;4.500\n")), {"x": ""}, ["x"])
    assert table.numbers("x", 0, 100, LENGTH).tolist() == [3, 4.5]
    with pytest.raises(InputError, match="is ambiguous"):
        table.numbers("x", 0, 10_000, LENGTH)


@pytest.mark.parametrize(
    ("titles", "warning"),
    [
        ("Despl (mm),Cortante nivel 3 (t)", "taken as the base shear"),
        ("Despl (mm),Story3 Shear (t)", "taken as the base shear"),
        ("Despl (mm),Cortante azotea (t)", "taken as the base shear"),
        ("Cortante del tercer piso\nD (mm),V (t)", "taken as the base shear"),
        ("Desplazamiento piso 2 (mm),V (t)", "taken as the roof's"),
        ("Despl. base (mm),V (t)", "taken as the roof's"),
        ("D (mm),Cortante x 1000 (t)", "no factor is applied"),
        ("Despl. azotea N3 (mm),Cortante nivel 1 (t)", ""),
        ("Edificio de 3 niveles\nCortante basal - desplazamiento de azotea\nD (mm),V (t)", ""),
    ],
)
def test_a_curve_of_another_place(saved, titles, warning):
    (curve,) = read_capacity(saved(f"{titles}\n0,0\n25,90\n50,170\n"))
    assert warning in warned(curve) if warning else not curve.warnings


@pytest.mark.parametrize(
    ("heading", "is_doubtful"),
    [
        ("Función de vulnerabilidad humana (fallecidos)", True),
        ("Pérdida de vidas", True),
        ("Probabilidad de colapso", True),
        ("Función de vulnerabilidad de marcos de concreto", False),
    ],
)
def test_a_function_of_another_loss(saved, heading, is_doubtful):
    path = saved(f"{heading}\nSa (g),Media,Sigma,T (s)\n0.1,0,0,1\n1.1,0.5,0,1\n")
    assert (heading in warned(read_vulnerability(path))) == is_doubtful


ORDINATES = "\n0,0.2\n1,0.8\n5,0.1\n"


@pytest.mark.parametrize(
    "heading",
    [
        "Factor de comportamiento sísmico: 3\nT,Sa (g)",
        "Factor de comportamiento sísmico (Q),3\nT,Sa (g)",
        "Response modification factor = 8\nT,Sa (g)",
        "Incluye sobrerresistencia\nT,Sa (g)",
        "T,Coeficiente modificado por sobrerresistencia (g)",
    ],
)
def test_a_reduction_in_words_is_refused(saved, heading):
    with pytest.raises(InputError, match="already reduced"):
        read_spectrum(saved(heading + ORDINATES))


@pytest.mark.parametrize(
    ("heading", "warning"),
    [
        ("Espectro de servicio\nT,Sa (g)", "design earthquake"),
        ("Amortiguamiento 10 %\nT,Sa (g)", "for 10 % damping"),
        ("2% damped, 10% in 50 years\nT,Sa (g)", "for 2 % damping"),
        ("ζ = 0.03\nT,Sa (g)", "for 3 % damping"),
        ("T,Sa 7% (g)", "for 7 % damping"),
        ("5% de amortiguamiento, 2% en 50 años\nT,Sa (g)", ""),
        ("Factor de comportamiento sísmico: 1\nDamping ratio: 0.05\nT,Sa (g)", ""),
        ("No incluye sobrerresistencia\nT,Sa (g)", ""),
    ],
)
def test_a_spectrum_for_something_else(saved, heading, warning):
    table = read_spectrum(saved(heading + ORDINATES))
    assert warning in warned(table) if warning else not table.warnings


def test_the_warnings_on_a_spectrum_reach_the_result(saved):
    path = saved("Espectro de servicio\nT,Sa (g)" + ORDINATES)
    assert "de servicio" in warned(sismica.spectrum(source=path, q=3, periods=[1.2]))
    stored = (Path(__file__).parents[1] / "stored" / "format-1.toml").read_text(encoding="utf-8")
    typed = f'spectrum = {{ code = "ntc-2020", file = "{path.name}" }}'
    building = saved(re.sub(r"(?m)^spectrum = .*", typed, stored), "building.toml")
    assert "de servicio" in warned(sismica.load(building))
