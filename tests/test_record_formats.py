"""The formats in which networks publish, written here from their descriptions."""

import gzip
import json
import struct
from contextlib import suppress
from functools import partial

import numpy as np
import pymseed
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shaking import gals, in_lines, integral, loaded, shaking, warned

from sismica import InputError
from sismica.formats.building_file.pounding import RecordKeys
from sismica.motion.green import Earthquake, Summation

A, B = shaking(1, 400), shaking(2, 400)
GAL = 980.665


@pytest.fixture
def read(tmp_path):
    return partial(loaded, tmp_path)


def sac_header(count, quantity=5, azimuth=-12345, code="HNE"):
    reals, integers = [-12345.0] * 70, [-12345] * 40
    reals[0], reals[5], reals[57] = 0.01, 0, azimuth
    integers[:7] = 2020, 1, 0, 0, 0, 0, 6
    integers[9], integers[15], integers[16], integers[35] = count, 1, quantity, 1
    words = ["INV1", *["-12345"] * 19, code, "XX", "-12345", "-12345"]
    return reals, integers, "".join(word.ljust(8) for word in words)


def sac(values=A, order="<", **header):
    reals, integers, text = sac_header(len(values), **header)
    head = struct.pack(f"{order}70f40i192s", *reals, *integers, text.encode())
    return head + np.asarray(values, f"{order}f4").tobytes()


def sac_text():
    reals, integers, text = sac_header(len(A))
    words = "".join(text[i : i + 24] + "\n" for i in range(0, 192, 24))
    return in_lines(reals, 5, "15.7g") + in_lines(integers, 5, "10d") + words + in_lines(A, 5)


def knet(direction="E-W", seconds=4):
    counts = (A * 8388608 / 2000).round().astype(int) + 1500
    return f"""Origin Time       2020/01/01 00:00:00
Station Code      INV001
Sampling Freq(Hz) 100Hz
Duration Time(s)  {seconds}
Dir.              {direction}
Scale Factor      2000(gal)/8388608
Max. Acc. (gal)   {np.abs(A - A.mean()).max():.3f}
Memo.
{in_lines(counts, 8, "9d")}"""


def esm(kind="ACCELERATION", unit="cm/s^2"):
    return f"""EVENT_NAME: INVENTED
SAMPLING_INTERVAL_S: 0.010000
NDATA: 400
STREAM: HNE
UNITS: {unit}
PGA_CM/S^2: -85.000000
DATA_TYPE: {kind}
USER5:
{in_lines(A, form=".6f")}"""


def cosmos(values=A, azimuth=90, quantity=1, unit=4, form=(8, "10.5f"), reals=()):
    integers, floats = [-999] * 100, [-999.0] * 100
    integers[:3], integers[53] = (0 if unit == 50 else 2, quantity, unit), azimuth
    floats[33], floats[61], floats[63] = 0.005, 10.0, np.abs(values).max()
    for place, value in dict(reals).items():
        floats[place - 1] = value
    word = ("acceleration", "velocity")[quantity - 1]
    return (
        f"Corrected {word}    (Format v01.20 with 13 text lines)\n"
        + "Invented\n" * 11
        + "Values used when parameter or data value is unknown/unspecified:   -999, -999.0\n"
        + f" 100 Integer-header values follow on  10 lines, Format= (10I8)\n{in_lines(integers, 10, '8d')}"  # noqa: E501
        + f" 100 Real-header values follow on  17 lines, Format= (6F13.6)\n{in_lines(floats, 6, '13.6f')}"  # noqa: E501
        + '   1 Comment line(s) follow, each starting with a "|":\n| Invented\n'
        + f"{len(values):8} {word} pts, approx 4 secs, units=x({unit:02}),"
        + f"Format=({form[0]}F{form[1][:-1]})\n{in_lines(values, *form)}End-of-data for Chan 1\n"
    )


def csmip(values=A, direction=" 90 Deg"):
    spaced = " 400 points of {} data equally spaced at  .010 sec, in {}. (8f10.6)\n"
    return (
        f"Corrected accelerogram\nChan  1: {direction}\nPeak acceleration =  85.000 cm/sec/sec\n"
        + spaced.format("accel", "cm/sec2")
        + in_lines(values, 8, "10.6f")
        + spaced.format("veloc", "cm/sec")
        + in_lines(integral(values), 8, "10.6f")
        + "/&  End of data for channel 1\n"
    )


def smc(first="2 CORRECTED ACCELEROGRAM"):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[12:17], reals[1] = (90, 90, 101, 1, 400), 100
    numbers = in_lines(integers, 8, "10d") + in_lines(reals, 5, "15.7E")
    return first + "\n*" * 10 + f"\n{numbers}| Invented\n{in_lines(A, 8, '10.6f')}"


def mseed(values=A, code="HNE", start=0.0, version=2, rate=100, station="INV1", offset=0):
    record = pymseed.MS3Record()
    record.sourceid = pymseed.nslc2sourceid("XX", station, "", code)
    record.formatversion, record.reclen, record.samprate = version, 512, rate
    record.encoding = pymseed.DataEncoding.STEIM2
    record.starttime = round((1577836800 + start) * 1000) * 10**6
    counts = ((1000 * values).round() + offset).astype(np.int32)
    return b"".join(record.generate(counts, "i"))


def station_xml(unit="M/S**2", code="HNE", azimuth=90):
    channel = """<Channel code="{}" locationCode="" startDate="{}-01-01T00:00:00Z" {}>
<Azimuth>{}</Azimuth><Dip>0</Dip><Response><InstrumentSensitivity><Value>{}</Value>
<InputUnits><Name>{}</Name></InputUnits></InstrumentSensitivity></Response></Channel>"""
    old = channel.format(code, 2010, 'endDate="2015-01-01T00:00:00"', 0, 7, unit)
    return f"""<FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1"><Network code="XX">
<Station code="INV1">{old}{channel.format(code, 2015, "", azimuth, 1e5, unit)}</Station>
</Network></FDSNStationXML>"""


RESP = """B050F03     Station:     INV1
B050F16     Network:     XX
B052F03     Location:    ??
B052F04     Channel:     HNE
B052F22     Start date:  2015,071,00:00:00.0000
B052F23     End date:    No Ending Time
B053F05     Response in units lookup:   M/S**2 - Acceleration
B058F03     Stage sequence number:      1
B058F04     Gain:                       2.0E+00
B058F03     Stage sequence number:      0
B058F04     Sensitivity:                1.0E+05
"""
POLES = """* NETWORK   (KNETWK): XX
* STATION    (KSTNM): INV1
* LOCATION   (KHOLE):
* CHANNEL   (KCMPNM): HNE
* SENSITIVITY       : 1.0e+05 (M/S**2)
ZEROS 2
"""
STATION_TEXT = "XX|INV1||HNE|19|-99|2240|0|90|0|Sensor|1E5|1|M/S**2|100|2015-01-01T00:00:00|\n"
IN_GAL, COUNTED = {"units": "gal"}, {"units": "gal", "sensitivity": 1000}
FILES = {
    "SAC": (sac(), IN_GAL),
    "SAC, big-endian": (sac(order=">"), IN_GAL),
    "SAC, text": (sac_text(), IN_GAL),
    "SAC, counts": (sac((1000 * A).round()), COUNTED),
    "K-NET": (knet(), {}),
    "KiK-net": (knet("5"), {}),
    "ESM": (esm(), {}),
    "COSMOS": (cosmos(), {}),
    "COSMOS, touching": (cosmos(form=(8, "9.5f")), {}),
    "COSMOS, in g": (cosmos(A / GAL, unit=2, form=(5, "15.9f")), {}),
    "COSMOS, with velocity": (cosmos() + cosmos(integral(A), quantity=2), {}),
    "COSMOS, counts": (
        cosmos((A / GAL * 5e6).round() + 700, unit=50, form=(8, "10.0f"), reals={22: 0.5, 42: 2.5}),
        {},
    ),
    "COSMOS, the recorder's step": (cosmos(reals={34: 0.01, 62: -999}), {}),
    "CSMIP": (csmip(), {}),
    "SMC": (smc(), {}),
    "miniSEED": (mseed(), COUNTED),
    "miniSEED 3": (mseed(version=3), COUNTED),
    "miniSEED, offset": (mseed(offset=40_000), COUNTED),
    "miniSEED, disordered": (mseed(A[200:], start=2) + 2 * mseed(A[:200]), COUNTED),
}


@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_back_its_samples(read, name):
    content, options = FILES[name]
    record = read(content, **options)
    assert (record.dt, record.warnings, record.unused) == (0.01, (), ())
    assert record.channels[0].azimuth == pytest.approx(np.pi / 2)
    is_centred = any("mean was removed" in str(note) for note in record.notes)
    assert gals(record)[0] == pytest.approx(A - is_centred * A.mean(), abs=1e-3)
    with pytest.raises(InputError, match=r"step of 0\.01 s, not 0\.02"):
        read(content, dt=0.02, **options)


@pytest.mark.parametrize("name", [name for name in FILES if isinstance(FILES[name][0], str)])
def test_text_formats_as_windows_saves_them(read, name):
    text, options = FILES[name]
    saved = (text.replace("\n", " \r\n") + "\r\n").encode("utf-16")
    assert (gals(read(saved, **options)) == gals(read(text, **options))).all()


@pytest.mark.parametrize("response", [station_xml(), RESP, POLES, STATION_TEXT])
@pytest.mark.parametrize("content", [mseed(), sac((1000 * A).round())], ids=["miniSEED", "SAC"])
def test_a_response_turns_counts_into_accelerations(read, tmp_path, content, response):
    (path := tmp_path / "response").write_text(response)
    record = read(content, response=path)
    assert gals(record)[0] == pytest.approx(A, abs=abs(A.mean()) + 1e-3)
    assert record.files[1] == str(path)


def test_counts_by_the_command_line_and_by_keys(run, tmp_path):
    (tmp_path / "r").write_bytes(mseed(code="HN1"))
    (tmp_path / "x").write_text(station_xml(code="HN1", azimuth=30))
    _, out, _ = run("record", tmp_path / "r", "--response", tmp_path / "x", "--json")
    (channel,) = json.loads(out)["channels"]
    assert (channel["name"], channel["pga"]) == ("N30E", pytest.approx(0.85))
    assert RecordKeys(file="r", response="x").build(tmp_path).channels[0].name == "N30E"
    (tmp_path / "w").write_text(in_lines(A, 8))
    keys = RecordKeys(file="w", units="gal", dt="0.01 s", wrapped=True, response="x")
    with pytest.raises(InputError, match="Only miniSEED and SAC"):
        keys.build(tmp_path)
    record = RecordKeys(file="w", units="gal", dt="0.01 s", wrapped=True).build(tmp_path)
    assert (record.samples, record.warnings) == (400, ())


def test_samples_that_may_be_converted_already_are_doubted(read):
    assert "not already converted" in warned(read(sac(), **COUNTED))


def test_channels_are_set_side_by_side_in_time(read):
    content = mseed() + mseed(B[10:], "HNZ", start=0.1) + mseed(B, "HHZ") + mseed(B, "BNE", rate=20)
    record = read(content, **COUNTED)
    assert [channel.name for channel in record.channels] == ["HNE", "HNZ"]
    assert np.diff(gals(record)) == pytest.approx(np.diff([A[10:], B[10:]]))
    assert [each.name for each in record.unused] == ["XX.INV1..HHZ", "XX.INV1..BNE"]
    assert "Only the 390 samples" in warned(record)
    for text in (cosmos() + cosmos(B, azimuth=400), csmip() + csmip(B, "Up")):
        assert gals(record := read(text)) == pytest.approx(np.array([A, B]))
        assert [channel.vertical for channel in record.channels] == [False, True]


REFUSALS = {
    "in counts.*--response.*--sensitivity": (mseed(), IN_GAL),
    "Name that unit": (mseed(), {"sensitivity": 1000}),
    "gap or an overlap of 1 s": (mseed(A[:200]) + mseed(A[200:], start=3), COUNTED),
    "several stations": (mseed() + mseed(station="INV2"), COUNTED),
    "damaged or cut short": (mseed()[:-100], COUNTED),
    "SAC file does not state its units": (sac(quantity=8), {}),
    "IVEL": (sac(quantity=7), IN_GAL),
    "declares 400 samples, but the file has 300": (sac()[:-400], IN_GAL),
    "declares 800 samples": (knet(seconds=8), {}),
    "is in gal, not in g": (knet(), {"units": "g"}),
    "DATA_TYPE: VELOCITY": (esm("VELOCITY", "cm/s"), IN_GAL),
    "RESPONSE SPECTRUM": (esm("ACCELERATION RESPONSE SPECTRUM"), {}),
    "header declares 85": (esm(unit="m/s^2"), {}),
    "Corrected velocity": (cosmos(quantity=2, unit=5), {}),
    "in counts, not in a unit": (cosmos(unit=50), {}),
    "3 VELOCITY": (smc("3 VELOCITY"), {}),
    "gzip archive": (gzip.compress(b"0.1\n0.2\n"), {}),
    "Kinemetrics EVT": (b"K\x01" + bytes(14) + b"KMI" + bytes(700), {}),
    "GSE format": ("WID2 2020/01/01 00:00:00.000 INV1 HNE CM6 400 100.0\n1 2\n3 4", {}),
    "GeoNet": ("Corrected accelerogram 20200101 GNS Science\n1 2\n3 4", {}),
    "StationXML file.*--response": (station_xml(), {}),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_refusal_names_its_cause(read, cause):
    content, options = REFUSALS[cause]
    with pytest.raises(InputError, match=cause):
        read(content, **options)


@pytest.mark.parametrize(
    ("response", "cause"),
    [
        (station_xml("M/S"), "not an acceleration"),
        (station_xml(code="HNN"), r"no response for XX\.INV1\.\.HNE"),
        (station_xml().replace("2015-01-01T00:00:00Z", "2021-01-01T00:00:00Z"), "no response for"),
        ("hola", "No channel's response"),
    ],
    ids=["seismometer", "other channel", "other date", "no response"],
)
def test_a_response_must_be_that_of_the_accelerometer(read, tmp_path, response, cause):
    (tmp_path / "response").write_text(response)
    with pytest.raises(InputError, match=cause):
        read(mseed(), response=tmp_path / "response")


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (sac(A + 20), "--baseline"),
        (sac(A.round()), "may be in counts"),
        (sac(code="HHE"), "seismometer"),
        (knet("2"), "borehole"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_doubt_is_a_warning(read, content, warning):
    assert warning in warned(read(content, **IN_GAL))


@settings(max_examples=40)
@given(st.sampled_from(list(FILES)), st.floats(0, 1), st.integers(0, 9), st.binary(max_size=4))
def test_a_damaged_file_gives_a_record_or_an_input_error(read, name, where, cut, put):
    content, options = FILES[name]
    content = content.encode() if isinstance(content, str) else content
    start = int(where**3 * len(content))
    with suppress(InputError):
        record = read(content[:start] + put + content[start + cut :], **options)
        assert np.isfinite(gals(record)).all()


@pytest.mark.parametrize("magnitude", [7.13, 7.6])
def test_two_stages_keep_the_high_frequencies_for_any_number_of_copies(magnitude):
    summation = Summation(Earthquake(6.9, 150e5), Earthquake(magnitude, 100e5))
    generator = np.random.default_rng(1)
    trains = (summation.train(generator, 0.02, two_stages=True) for _ in range(400))
    squares = np.mean([np.abs(np.fft.rfft(train, 8192)[400:1600]) ** 2 for train in trains])
    # Above both corners, copies of one size add as the root of their number.
    assert np.sqrt(squares) == pytest.approx(summation.scale * summation.copies**0.5, rel=0.02)
