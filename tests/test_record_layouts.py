"""Free-form headers, counts above the samples, wrapped series and columns of other quantities."""

import json
from contextlib import suppress
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shaking import gals, in_columns, in_lines, integral, loaded, shaking, warned

import sismica
from sismica import Channel, InputError
from sismica.formats.sheets import to_workbook

A, B, C = shaking(1), shaking(2), shaking(3)
T = np.arange(len(A)) * 0.02
V, D = integral(A), integral(integral(A))
ONE = in_lines(A, form=".3f")
TYPED = {"units": "cm/s2", "dt": 0.02}


@pytest.fixture
def read(tmp_path):
    return partial(loaded, tmp_path)


def assert_is(record, *channels):
    assert record.dt == pytest.approx(0.02)
    np.testing.assert_allclose(gals(record), np.array(channels), rtol=0, atol=1e-3, strict=True)


STEPS = [
    "# Sample rate (Hz): 50",
    "#SampleRate(Hz): 50",
    "SAMPLING_INTERVAL_S: 0.020000",
    "SAMPLING INTERVAL (sec) : 0.02",
    "dt=0.02",
    "dt = 0,02 s",
    "% Δt = 0.02 s",
    "delta_t: 2.0E-02",
    "DT 20 ms",
    "dt (ms): 20",
    "dt = 1/50 s",
    "dt,0.02",
    '"Paso de tiempo";"0,02";"s"',
    "Intervalo de muestreo: 0.02 seg",
    "Intervalo de tiempo (s)\t0.02",
    "Incremento = .02",
    "Frecuencia de muestreo: 50 Hz",
    "Frec. de muestreo [Hz] ....... 50",
    "Velocidad de muestreo: 50 muestras/s",
    "Muestras por segundo: 50",
    "50 muestras por segundo",
    "Muestreo: 50 mps",
    "Registro muestreado a 50 Hz",
    "Un dato cada 0.02 segundos",
    "Time step is 0.02 seconds",
    "Sampling rate: 0.02 s",
    "Sampling frequency = 50.0",
    "fs=50Hz",
    "// samples per second - 50",
    "50 sps",
    "Values equally spaced at .020 sec",
    "0.02 dt",
    "0.02 s ! time step",
    "0.02 = intervalo de muestreo",
    "Original sampling rate: 200 Hz, resampled to 50 Hz",
    "Filtro pasa banda 0.1 - 25 Hz; dt = 0.02",
    "Time step:|0.02",
    "Station dt npts|SCT 0.02 240",
    "NPTS DT|240 0.02",
    "# npts, dt|# 240, 0.02",
    "Número de puntos|240|Delta t (s)|0.02",
    "NPTS= 240, DT= 20 MSEC",
    "240 puntos a 50 muestras/s",
    "* Sampling rate of channel 1: 50 Hz",
    "La frecuencia de muestreo del equipo es de 50 Hz",
    "<dt>0.02</dt>",
]


@pytest.mark.parametrize("header", STEPS)
def test_a_header_states_the_step(read, header):
    text = header.replace("|", "\n") + "\n" + ONE
    record = read(text, units="gal")
    assert_is(record, A)
    assert warned(record) == ""
    with pytest.raises(InputError, match=r"step of 0\.02 s, not 0\.01"):
        read(text, units="gal", dt=0.01)


UNITS = [
    "# Amplitude unit: gal",
    "#AmplitudeUnit:  gal. DCoffset(corr)",
    "UNITS: cm/s^2",
    "Units = CM/SEC/SEC",
    "units,cm/s**2",
    "Unidades;gales",
    "Unidades de los datos : Gal (cm/s/s)",
    "Unidades de aceleración: cm/seg²",
    "Aceleraciones en cm/s2",
    "Los valores están en centímetros por segundo al cuadrado",
    "Ground acceleration [cm s-2] at the free field",
    "SCT 1985, E-W, gal",
    "Registro SCT 1985 cm/s2",
    "Units: s, cm/s2",
    "Time units: s|Acceleration units: cm/s2",
    "Original units: counts|Units: gal",
    "Converted from g to cm/s2",
    "PGA = 0.087 g|Data in gal",
    "Full scale (g): 2|Unit: gal",
    "Unidades:|gal",
    "acc_cm_s2",
    "accel_cmps2",
    "Acel. corregida (cm/s2) del canal 2",
    "Units: 0.01 m/s2",
    "Units: 10^-2 m/s2",
]


@pytest.mark.parametrize("header", UNITS)
def test_a_header_states_the_unit(read, header):
    text = header.replace("|", "\n") + "\n" + ONE
    record = read(text, dt=0.02)
    assert_is(record, A)
    assert warned(record) == ""
    with pytest.raises(InputError, match="not in g"):
        read(text, units="g", dt=0.02)


@pytest.mark.parametrize(
    ("header", "size"),
    [
        ("Acceleration in g", 980.665),
        ("Aceleración en fracción de g", 980.665),
        ("ACCELERATION IN UNITS OF G.", 980.665),
        ("Values in g's", 980.665),
        ("# accel (g), g = 9.81 m/s2", 980.665),
        ("Units: g/10", 98.0665),
        ("Unidades: % g", 9.80665),
        ("Units: mg", 0.980665),
        ("Units: in/s2", 2.54),
        ("# en m/s²", 100),
    ],
)
def test_a_header_in_another_unit(read, header, size):
    assert_is(read(f"{header}\n{in_lines(A / size, form='.8e')}", dt=0.02), A)


ASIDES = [
    "Sismo de prueba|1985 Michoacán, México",
    "2017-09-19",
    "Estación: GAL",
    "Unidad Xochimilco",
    "Sismo de prueba|3 canales en la estación",
    "Vs30 (m/s): 75|Shear wave velocity: 75 m/s",
    "PGV = 12 cm/s, PGD = 3 cm|Peak velocity 12 cm/s at 3.5 s",
    "Velocidad máxima: 12 cm/s",
    "Profundidad: 15 km|Elevation (m): 2240|Depth units: m",
    "Low-pass filter at 25 Hz|High cut frequency (Hz): 25|Filtro paso alto 0.1 Hz",
    "Natural frequency: 50 Hz|Frecuencia natural del sensor: 200 Hz",
    "Rango: 2 g|Sensitivity: 1.25 V/g|Umbral de disparo (gal): 2",
    "Pre-event samples: 100|8 values per line",
    "Delta: 3.5 deg|Paso 1|Step 2 of 3",
    "Latitude N: 19|Date: 19/09/1985 13:17:47",
    "Units: cm, s",
    "Periodo dominante: 0.1 s|Frequency step: 0.01 Hz",
    "Acceleration, corrected so that the velocity ends at zero",
    "Spectrum-compatible record|Response spectrum matched to the code",
    "Sensitivity: 1000 counts/g",
    "Prepared by G. Pérez",
]


@pytest.mark.parametrize("header", ASIDES)
def test_what_a_header_says_of_other_things_states_nothing(read, header):
    text = header.replace("|", "\n") + "\n" + ONE
    assert_is(read(text, **TYPED), A)
    with pytest.raises(InputError, match=r"(?s)state its units.*state its time step"):
        read(text)


@pytest.mark.parametrize(
    "header",
    [
        "DATA_TYPE: VELOCITY",
        "Tipo de dato: desplazamiento",
        "# Units: cm/s",
        "Unidades: cm",
        "Registro de velocidades de la estación SCT",
        "# Velocity, integrated from the acceleration",
        "Ground displacement time history",
        "Datos en cm/seg",
        "Acelerógrafo Etna\nHistoria de velocidad",
        "Veloc",
        "Velocity time series, PGV = 12 cm/s",
        "Velocity (cm/s)\ndt=0.02",
        "Acceleration\nUnits: cm/s",
        "Acelerograma SCT\nSerie: velocidad",
        "Velocity record",
        "Espectro de respuesta",
    ],
)
@pytest.mark.parametrize("samples", [ONE, in_columns(T, A)], ids=["alone", "timed"])
def test_another_quantity_is_refused(read, header, samples):
    with pytest.raises(InputError, match="not hold accelerations"):
        read(f"{header}\n{samples}", **TYPED)


@pytest.mark.parametrize(
    "header",
    [
        "NDATA: 300",
        "# npts=300",
        "No. de muestras: 300",
        "Número total de puntos = 300",
        "NUMBER OF DATA : 300",
        "Samples,300",
        "300 samples, 50 sps",
        "N = 300",
        "Puntos\n300",
        "300",
        "300 0.02",
        "0.02\n300",
        "1\n300\n0.02",
    ],
)
def test_a_count_that_disagrees_is_never_silent(read, header):
    with pytest.raises(InputError, match="declares 300 samples, but the file has 240"):
        read(f"{header}\n{ONE}", **TYPED)
    record = read(f"{header.replace('300', '241')}\n{ONE}", **TYPED)
    assert_is(record, A)
    assert "declares 241 samples" in warned(record)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (f"dt = 0.01\n{in_columns(T, A)}", {"units": "gal"}, "has a step of 0.02 s"),
        (f"Units: g\nt,a (gal)\n{in_columns(T, A, separator=',')}", {}, "but the titles"),
        (f"dt = 0.01\nSample rate: 50 Hz\n{ONE}", {"units": "gal"}, "several time steps"),
        (f"Datos en gal\nValues in m/s2\n{ONE}", {"dt": 0.02}, "several units"),
        (f"SCT, 100 Hz\n{ONE}", TYPED, '(?s)"SCT, 100 Hz".*step of 0.01 s.*--force'),
        (f"Units: counts\n{ONE}", TYPED, "in counts.*--sensitivity"),
        (f"Periodo (s),Sa (g)\n{in_columns(T, A / 100, separator=',')}", {}, "spectra are not"),
        (f"# Unidades: gal\nNPTS= 240, DT= .02\n{in_lines(A / 100, 5)}", {"units": "g"}, "in gal"),
    ],
    ids=["step", "unit", "two steps", "two units", "in passing", "counts", "spectrum", "AT2"],
)
def test_a_contradiction_is_refused(read, text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


@pytest.mark.parametrize(
    ("header", "warning"),
    [
        ("Scale factor: 0.001", "not understood"),
        ("Units: furlongs", "not understood"),
        ("dt = 20", "not understood"),
        ("PGA = 0.85 g", "Check the units"),
        ("Acelerograma SCT\nPara un estudio de desplazamientos", "also says"),
    ],
)
def test_a_doubt_in_a_header_is_a_warning(read, header, warning):
    record = read(f"{header}\n{ONE}", **TYPED)
    assert_is(record, A)
    assert warning in warned(record)


def test_headers_in_workbooks_comments_and_columns(read):
    rows = [["Unidades", "gal"], ["dt", 0.02], ["Puntos", 240.0], *([a] for a in A.tolist())]
    assert_is(read(to_workbook(rows)), A)
    assert_is(read(f"{ONE}# units: gal, dt: 0.02"), A)
    assert_is(read(f"NPTS=240, DT=0.02\n{in_columns(T, A)}", units="gal"), A)
    assert_is(read(f"t (ms),a (gal)\n{in_columns(T * 1000, A, separator=',')}"), A)
    beside = "".join(f"{t:.2f},{a},gal\n" for t, a in zip(T, A, strict=True))
    assert_is(read(f"Tiempo,Valor,Unidad\n{beside}"), A)
    assert read(f"Componente: vertical\n{ONE}", **TYPED).channels[0].vertical
    titled = read(f"#Unit: gal\n#DataSequence: Time U(+); N(+); E(+)\n{in_columns(T, A, B, C)}")
    assert [channel.name for channel in titled.channels] == ["U", "N", "E"]


@pytest.mark.parametrize(
    "above",
    [
        "240",
        "240.000",
        "2.400000e+02",
        "240 0.02",
        "0.02,240",
        "240\n0.02",
        "0.020\n240",
        "240 0.02 1",
        "Sismo\n240",
        "240\nAcel",
        "1\n240\n0.02",
        "240 puntos",
    ],
)
@pytest.mark.parametrize(
    ("samples", "channels"),
    [(ONE, [A]), (in_columns(T, A), [A]), (in_columns(A, B), [A, B]), (in_lines(A, 7), [A])],
    ids=["alone", "timed", "two channels", "wrapped"],
)
def test_numbers_above_the_samples_describe_them(read, above, samples, channels):
    assert_is(read(f"{above}\n{samples}", **TYPED), *channels)


def test_a_step_above_the_samples(read):
    assert_is(read(f"0.02\n{ONE}", units="gal"), A)
    with pytest.raises(InputError, match=r"step of 0\.02 s, not 0\.01"):
        read(f"240 0.02\n{ONE}", units="gal", dt=0.01)
    assert "unlike those that follow" in warned(read(f"300.000\n{ONE}", **TYPED))


@settings(max_examples=15)
@given(st.integers(0, 1000), st.integers(60, 170), st.sampled_from([".3f", ".0f", "g", ".4e"]))
def test_a_record_that_starts_in_mid_motion_keeps_its_first_sample(read, seed, start, form):
    text = in_lines(shaking(seed)[start:], form=form)
    assert gals(read(text, **TYPED))[0] == pytest.approx(list(map(float, text.split())))


@settings(max_examples=15)
@given(
    st.integers(0, 1000),
    st.integers(2, 10),
    st.integers(200, 240),
    st.sampled_from([("10.3f", ""), (".3f", ","), (".3f", "\t"), ("11.4E", "")]),
)
def test_a_series_of_several_values_to_a_line(read, seed, per_line, count, layout):
    series = shaking(seed, count)
    text = in_lines(series, per_line, *layout)
    told = read(text, wrapped=True, **TYPED)
    assert_is(told, series)
    assert told.warnings == told.unused == ()
    try:
        unaided = read(text, **TYPED)
    except InputError as error:
        assert "--wrapped" in str(error)  # noqa: PT017
    else:
        assert_is(unaided, series)
        assert "one series" in warned(unaided)


@settings(max_examples=15)
@given(st.integers(0, 1000), st.integers(2, 3), st.floats(0, 0.95), st.floats(0, 1))
def test_channels_side_by_side_stay_so_however_alike(read, seed, count, smoothness, share):
    own = [shaking(seed + i, smoothness=smoothness) for i in range(count)]
    channels = [(share * own[0] + (1 - share) * each).round(3) for each in own]
    record = read(in_columns(*channels), **TYPED)
    assert_is(record, *channels)
    assert record.warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        in_lines(np.column_stack([T, A]), 8),
        in_lines(np.column_stack([T, A]), 14),
        in_lines(np.append(np.column_stack([T, A]), [0] * 10), 14),
        "t a t a\n" + in_lines(np.column_stack([T, A]), 4),
        in_columns(T[::4], *A.reshape(-1, 4).T),
        "Acelerograma SCT\n" + in_lines(A, 2),
        in_lines(A, 240, ".3f", ","),
        "NPTS: 240\n" + in_lines(np.append(A, [0] * 5), 7),
        in_lines(A, 5, ".3f", ";").replace(".", ","),
    ],
    ids=["pairs", "short", "padded", "titled", "timed", "prose", "one line", "zeros", "commas"],
)
def test_other_ways_to_wrap_a_series(read, text):
    assert_is(read(text, **TYPED), A)


def test_wrapping_hides_no_damage_and_names_overrule_it(read):
    lines = in_lines(A, 4).split("\n")
    for damage, cause in ((lines[9][:30], "line 10: The row has 3"), ("", "line 10: An empty")):
        with pytest.raises(InputError, match=cause):
            read("\n".join([*lines[:9], damage, *lines[10:]]), wrapped=True, **TYPED)
    with pytest.raises(InputError, match="line 240: The row has 2"):
        read(in_columns(A, B, C).rsplit(" ", 1)[0], **TYPED)
    named = read(in_lines(A, 2), names=["NS", "EW"], **TYPED)
    assert_is(named, A[::2], A[1::2])
    assert "--wrapped" in warned(named)


@pytest.mark.parametrize(
    "titles",
    [
        "Tiempo,Acel,Veloc,Despl",
        "t,a,v,d",
        "t,A(t),V(t),D(t)",
        "t,Acel,Velocidad a partir de la aceleración,PGD",
        "Acceleration, velocity and displacement",
        "T,A,V,U",
        "time,accX,velX,dispX",
        "t,ag,vg,ug",
        "Time,Ground acceleration,Ground velocity,Relative displacement",
        "Tiempo,Aceleración,Rapidez,Corrimiento",
        "t,NS_acc,NS_vel,NS_dis",
        "t,NS cm/s2,NS cm/s,NS cm",
        "t,NS,NS,NS\ns,gal,cm/seg,cm",
        ",Aceleración,Velocidad,Desplazamiento\nt,NS,NS,NS",
        "t,Acel,Arias (%),Temperatura",
        "# time, acc, vel, disp",
        "# Column 1: time\n# Column 2: acceleration\n# Column 3: velocity\n# Column 4: displ",
    ],
)
def test_a_title_shows_another_quantity(read, titles):
    # Other records stand in for the velocity and the displacement, so only the titles can tell.
    record = read(f"{titles}\n{in_columns(T, A, B, C, separator=',')}", units="gal")
    assert_is(record, A)
    assert "not accelerations" in warned(record)
    assert [each.kind for each in record.unused].count("column") == 2


@pytest.mark.parametrize("titles", ["", "Zeit Beschl Geschw Weg\n", "t x1 x2 x3\n"])
@pytest.mark.parametrize(("unit", "size"), [("gal", 1), ("g", 980.665)])
def test_values_show_a_velocity_and_a_displacement(read, titles, unit, size):
    record = read(titles + in_columns(T, A / size, V, D, form=".7f"), units=unit)
    assert_is(record, A)
    assert "not accelerations" in warned(record)


def test_values_show_a_displacement_without_its_velocity(read):
    assert_is(read("t a u\n" + in_columns(T, A, D, form=".6f"), units="gal"), A)


@pytest.mark.parametrize("phase", [-0.5 * np.pi, np.pi])
@pytest.mark.parametrize("frequency", [1.0, np.sqrt(9.80665), 10.0])
def test_harmonic_channels_are_not_each_other_s_integrals(read, phase, frequency):
    waves = 50 * np.sin(frequency * T), 50 * np.sin(frequency * T + phase)
    assert_is(read(in_columns(T, *waves), units="gal"), *waves)


@pytest.mark.parametrize("titles", ["t,NS,EW,V", "t,L,T,V", "t,Vela,Despacho,Sótano", "t,a,b,c"])
def test_channels_are_not_taken_for_other_quantities(read, titles):
    assert_is(read(f"{titles}\n{in_columns(T, A, B, C, separator=',')}", units="gal"), A, B, C)


@pytest.mark.parametrize("unit", ["cm/sec2", "cm/seg2", "cm/sec/sec", "CM/S**2", "gales"])
def test_spellings_of_units_in_titles(read, unit):
    assert_is(read(f"Time (sec),EW ({unit})\n{in_columns(T, A, separator=',')}"), A)


@pytest.mark.parametrize(
    "name", ["VRT", "V1", "-V", "Vertical", "U-D", "UD2", "DN", "HGZ", "Acel. vertical", "SCT_V"]
)
def test_names_of_verticals(read, name):
    assert Channel.named(name, A).vertical
    at2 = f"PEER\nEvent, 1/1/2000, Station, {name}\nIN UNITS OF G\nNPTS= 240, DT= .02 SEC\n"
    assert read(at2 + in_lines(A / 1000, 5)).channels[0].vertical


def test_numbered_columns_are_not_verticals(read):
    record = read(f"V1,V2\n{in_columns(A, B, separator=',')}", **TYPED)
    assert len(record.horizontals) == 2


@settings(max_examples=30)
@given(
    st.lists(st.sampled_from(STEPS + UNITS + ASIDES), max_size=4),
    st.integers(0, 200),
    st.text("0123456789.,;:=/-+eE#( \n\tg", max_size=5),
    st.integers(1, 4),
)
def test_any_header_gives_a_record_or_an_input_error(read, lines, where, put, per_line):
    text = "\n".join(lines).replace("|", "\n") + "\n" + in_lines(A[100:130], per_line)
    with suppress(InputError):
        assert np.isfinite(gals(read(text[:where] + put + text[where + 2 :], **TYPED))).all()


def test_options_that_change_nothing_are_listed(run, read, tmp_path):
    record = read(f"units: gal, dt: 0.02\n{ONE}", wrapped=True, force=True, sensitivity=9, **TYPED)
    idle = {"--units", "--dt", "--wrapped", "--force", "--sensitivity"}
    assert {each.name for each in sismica.measure_record(record, periods=[0]).unused} == idle
    _, out, _ = run("record", tmp_path / "registro", "--dt", "0.02", "--periods", "0", "--json")
    assert [each["name"] for each in json.loads(out)["unused"]] == ["--dt"]
    assert read(ONE, **TYPED).unused == ()
