from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from support import CM, G

import sismica
from sismica import Channel, InputError, Record
from sismica.formats.sheets import to_workbook
from sismica.motion.record import bearing

VALUES = np.random.default_rng(1).normal(0, 30, (60, 3)).round(4)


@pytest.fixture
def read(tmp_path):
    def reading(content, **options):
        path = tmp_path / "estación 1.191"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return sismica.load_record(path, **options)

    return reading


def samples(record):
    return np.array([channel.accelerations for channel in record.channels]).T


def fixed(values, form="10.4f"):
    return "\n".join("".join(f"{value:{form}}" for value in row) for row in values)


def asa(values=VALUES, *, peaks=None, count=None, titles="  V  N00E  N90E"):
    peaks = np.abs(values).max(axis=0) if peaks is None else peaks
    return f"""\tRED DE PRUEBA
ARCHIVO ESTANDAR DE ACELERACION:
NOMBRE DE LA ESTACION                  : CAÑADA
COORDENADAS DE LA ESTACION             : 19.3 LAT. N
                                       : -99.1 LONG. W
ORIENTACION C1-C6 (rumbo;orientacion)  : /V/N00E/N90E
ORIENTACION C7-C12 (rumbo;orientacion) :
VEL. DE MUESTREO, C1-C6 (muestras/s)   : /200/200/200
Intervalo De Muestreo, C1-C6, (s)      : /0.005/0.005/0.005
FECHA DEL SISMO [GMT]                  : 31 de BRUMARIO
HORA EPICENTRO (GMT)                   : 18:14:40
NUM. TOTAL DE MUESTRAS, C1-C6          : {f"/{count or len(values)}" * 3}
ACEL. MAX. (Gal), C1-C6                : {"".join(f"/{peak:.4f}" for peak in peaks)}
ACEL. MAX., C1-C6, EN LA MUESTRA       : /7/7/7
UNIDADES DE LOS DATOS                  : Gal (cm/s/s)
FORMATO DATOS (FORTRAN,10 campos/dato) : 3F10.4
DATOS DE ACELERACION:
---------+---------+
{titles}
{fixed(values)}
"""


def at2(
    values, counting="NPTS= {n}, DT= .01000 SEC", third="ACCELERATION TIME SERIES IN UNITS OF G"
):
    rows = (values[i : i + 5] for i in range(0, len(values), 5))
    heading = f"PEER\nEvent, 1/1/2000, Station, 90\n{third}\n{counting.format(n=len(values))}\n"
    return heading + fixed(rows, "14.7E")


def table(titles="t (s),NS (cm/s2),EW (cm/s2),V (cm/s2)", separator=","):
    rows = (separator.join(f"{v:.4f}" for v in (i / 100, *row)) for i, row in enumerate(VALUES))
    return "\n".join((titles, *rows))


def without_line(text, number, put=()):
    lines = text.split("\n")
    return "\n".join((*lines[: number - 1], *put, *lines[number:]))


def gals(columns):
    # From -9999 to 99999 a value fills its field, and touches the one before it.
    whole = st.integers(-40_000_000, 40_000_000)
    return arrays(np.int64, st.tuples(st.integers(2, 30), st.just(columns)), elements=whole).map(
        lambda values: values / 1e4
    )


@given(gals(3), st.sampled_from(["utf-8", "utf-8-sig", "latin-1", "utf-16"]), st.booleans())
def test_asa_gives_back_its_samples(read, values, encoding, windows):
    record = read(asa(values).replace("\n", "\r\n" if windows else "\n").encode(encoding))
    assert (record.dt, record.warnings) == (0.005, ())
    assert samples(record) == pytest.approx(values * CM, abs=1e-12)
    assert str(record.notes[0]) == "Station: CAÑADA, 19.3 LAT. N -99.1 LONG. W"


@given(gals(1), st.sampled_from(["NPTS= {n}, DT= .01000 SEC", "  {n}   0.0100   NPTS, DT"]))
def test_at2_gives_back_its_samples(read, values, counting):
    record = read(at2(values[:, 0] / 1000, counting) + "\n*** End Data ***\n")
    assert (record.dt, record.channels[0].azimuth) == (0.01, np.pi / 2)
    assert samples(record) == pytest.approx(values / 1000 * G, abs=1e-12)


@given(gals(2), st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("  ", "."), (";", ".")]))
def test_columns_give_back_their_samples(read, values, marks):
    rows = ((0.02 * (i + 1), *row) for i, row in enumerate(values))
    text = "\n".join(marks[0].join(f"{v:.4f}".replace(".", marks[1]) for v in row) for row in rows)
    record = read(text, units="gal", force=True)
    assert record.dt == 0.02
    assert samples(record) == pytest.approx(values * CM, abs=1e-12)


@given(
    arrays(np.float64, (25, 2), elements=st.floats(-40, 40), unique=True),
    st.floats(0.001, 0.1),
    st.sampled_from(["+V", "N90E;", "a, b", "Ñ (1)", "=1+1", "t"]),
)
def test_our_own_csv_reads_back_exactly(tmp_path, values, dt, name):
    values[::2] *= np.sign(values[::2])  # a channel that only rises would be refused
    values[1::2] *= -np.sign(values[1::2])
    channels = Channel.named(name, values[:, 0]), Channel.named("N30E", values[:, 1])
    record = Record("=sismo, 1", dt, channels, synthetic=True, notes=("a; b",))
    sismica.save(sismica.measure_record(record, periods=[0]), tmp_path / "r.csv")
    again = sismica.load_record(tmp_path / "r.csv")
    assert (again.name, again.dt, again.synthetic, again.notes) == (
        "=sismo, 1",
        dt,
        True,
        ("a; b",),
    )
    assert (samples(again) == values).all()
    for old, new in zip(channels, again.channels, strict=True):
        assert (new.name, new.vertical, new.azimuth) == (old.name, old.vertical, old.azimuth)


@settings(max_examples=300)
@given(
    st.sampled_from([asa(), at2(VALUES[:, 0] / 100), table(), fixed(VALUES)]),
    st.floats(0, 1),
    st.integers(0, 200),
    st.text('0123456789.,;:/-+eE#"( \n\t²٣', max_size=6),
)
def test_a_damaged_file_gives_a_record_or_an_input_error(read, text, where, cut, put):
    start = int(where * len(text))
    for options in ({}, {"units": "gal", "dt": 0.01}):
        with suppress(InputError):
            assert np.isfinite(
                samples(read(text[:start] + put + text[start + cut :], **options))
            ).all()


@given(st.integers(0, 59), st.sampled_from(["nan", "#N/A", "1.0 2.0", "1.0 x 2.0", "*" * 30]))
def test_no_row_is_skipped(read, row, damage):
    with pytest.raises(InputError, match=f"line {row + 1}:"):
        read(without_line(fixed(VALUES), row + 1, [damage]), units="gal", dt=0.01)
    with pytest.raises(InputError, match=f"line {row + 20}:"):
        read(without_line(asa(), row + 20, [damage]))


def test_fields_that_touch_with_or_without_a_sign(read):
    values = VALUES.copy()
    values[0], values[30] = (2.5, -21.4, -100.15181), (999.1, 1000.12345, 1200.5)
    record = read(fixed(values, "10.5f"), units="cm/s2", dt=0.01)
    assert samples(record) == pytest.approx(values * CM)


def test_one_column_with_decimal_commas_is_not_two(read):
    record = read(fixed(VALUES[:, :1], ".3f").replace(".", ","), units="gal", dt=0.01)
    assert samples(record) == pytest.approx(VALUES[:, :1] * CM, abs=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        table("Sismo de 1985\n\nTIEMPO;Aceleración NS;EW;V\n[s];gal;gal;gal", ";"),
        table("Tiempo (s)  Acel NS (cm/s²)  Acel EW (cm/s²)  Acel V (cm/s²)", "  "),
        table("t_s,NS_gal,EW_gal,V_gal"),
        "\n".join(f",,{line}" for line in table().split("\n")),
        "\n".join(",".join(np.roll(line.split(","), -1)) for line in table().split("\n")),
        to_workbook(
            [["n", "t (s)", "NS (gal)", "EW (gal)", "V (gal)"]]
            + [[i + 1.0, i / 100, *row] for i, row in enumerate(VALUES.tolist())]
        ),
    ],
    ids=["units row", "aligned", "suffixes", "margin", "time last", "numbered workbook"],
)
def test_titles_state_units_and_directions(read, text):
    record = read(text)
    assert record.dt == 0.01
    assert samples(record) == pytest.approx(VALUES * CM)
    directions = [(c.vertical, c.azimuth) for c in record.channels]
    assert directions == [(False, 0), (False, np.pi / 2), (True, None)]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (fixed(VALUES), {}, "(?s)--units.*--dt"),
        (fixed(VALUES), {"units": "g", "dt": 0.01}, "not plausible for a ground motion"),
        (fixed(VALUES), {"units": "gal", "dt": 100}, "not plausible"),
        (fixed(VALUES), {"units": "gal", "dt": 0.01, "names": ["NS"]}, "3 channels, but 1"),
        (fixed(VALUES.reshape(-1, 6)), {"units": "gal", "dt": 0.01}, "6 columns without titles"),
        (
            without_line(fixed(VALUES[:, :1]), 9, [""]),
            {"units": "gal", "dt": 0.01},
            "line 9: An empty",
        ),
        (table(), {"units": "g"}, "is in cm/s2, not in g"),
        (table(), {"dt": 0.02}, "step of 0.01 s, not 0.02"),
        (without_line(table(), 20), {}, "line 20: The time goes from 0.17 to 0.19"),
        (without_line(table(""), 20), {"units": "gal", "dt": 0.01}, "line 20: The time goes"),
        (table().replace(".", ","), {"units": "gal"}, "split at its comma"),
        (asa(), {"units": "g"}, "is in Gal, not in g"),
        (asa(peaks=[0.2, 0.2, 0.2]), {}, "(?s)declares 0.2 cm.*--force"),
        (asa(count=120), {}, "declares 120 samples, but the file has 60"),
        (asa().replace("/200/200/200", "/200/100/200"), {}, "different time steps"),
        (at2(VALUES[:, 0], third="VELOCITY TIME SERIES IN UNITS OF CM/S"), {}, "velocities"),
        (at2(VALUES[:, 0] / 100, third=""), {}, "--units"),
        (at2(VALUES[:, 0] / 100, "NPTS= 70, DT= .01"), {}, "declares 70 samples"),
        ("# sismica record format,2\n" + table(), {}, "format 2"),
        ("Estimado ingeniero:\nLe envío el registro.", {}, "No rows of samples"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) and "\n" not in value else "",
)
def test_bad_input_names_the_file_and_the_cause(read, text, options, cause):
    with pytest.raises(InputError, match=cause) as error:
        read(text, **options)
    assert "estación 1.191" in str(error.value)


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (asa(count=61), {}, "declares 61 samples"),
        (asa(peaks=-1.05 * np.abs(VALUES).max(axis=0)), {}, "but the header declares"),
        (asa(peaks=[0.2, 0.2, 0.2]), {"force": True}, "declares 0.2"),
        (asa(titles="N00E V N90E"), {}, "titled N00E, V, N90E"),
        (table("t (s),a (gal),v (cm/s),Desplazamiento"), {}, "not accelerations: v, Desp"),
        ("x 1.5\n" + fixed(VALUES[:, :1]), {"units": "gal", "dt": 0.01}, "taken for a title"),
    ],
    ids=["count", "peak", "forced", "titles", "velocity", "first line"],
)
def test_a_doubt_is_a_warning(read, text, options, warning):
    record = read(text, **options)
    assert record.samples == len(VALUES)
    assert warning in str(record.warnings[0])


@pytest.mark.parametrize(
    ("name", "degrees"),
    [
        ("N00E", 0),
        ("N90E;", 90),
        ("N90W", 270),
        ("S30O", 210),
        ("E-O", 90),
        ("HNN", 0),
        ("140", 140),
    ],
)
def test_directions(name, degrees):
    channel = Channel.named(name, np.zeros(2))
    assert (channel.vertical, channel.azimuth) == (False, pytest.approx(np.radians(degrees)))


@given(st.integers(0, 3599))
def test_a_bearing_names_its_azimuth(tenths):
    azimuth = np.radians(tenths / 10)
    assert Channel.named(bearing(azimuth), np.zeros(2)).azimuth == pytest.approx(azimuth)
