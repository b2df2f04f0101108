"""The code spectra against real site tables, which are read from SISMICA_DATA."""

import numpy as np
import pytest
from support import CM, G, example, read_csv

import sismica

CODE_TABLES = ("Copilco.txt", "EspectrosDis145.txt", "EspectrosDis995.txt")
DESIGN_COLUMNS = {1: 3, 1.5: 4, 2: 5, 3: 6, 4: 7}


@pytest.mark.parametrize("code", ["ntc-2017", "ntc-2020", "ntc-2023"])
@pytest.mark.parametrize("name", CODE_TABLES)
def test_sasid_tables_to_a_tenth_of_a_gal(compare, data, name, code):
    """Only the elastic column is read; the five design columns follow from the code's formulas."""
    path = data / "sites" / "sasid" / name
    table = np.loadtxt(path, skiprows=1, encoding="utf-8")
    for q, column in DESIGN_COLUMNS.items():
        (found,) = sismica.spectrum(
            code, source=path, q=q, k1=0.8, periods=table[:, 0].tolist()
        ).spectra
        # The elastic column is the input, so it tests only the fit of the code's shape to it.
        assert np.array(found.sa) / CM == pytest.approx(table[:, 2], abs=0.1)
        design = np.array(found.design) / CM
        compare("program.sasid", design, table[:, column], abs=0.1, unit="cm/s²")


def test_the_uniform_hazard_table_is_read_by_its_own_titles(data):
    """Its first row of titles belongs to the other layout."""
    path = data / "sites" / "sasid" / "Epu995.txt"
    table = np.loadtxt(path, skiprows=4, encoding="utf-8")
    for column, index in (
        (None, 1),
        ("total ef3", 4),
        ("Subducción ACT", 5),
        ("PROFUNDIDAD INTERMEDIA EF2", 11),
    ):
        (found,) = sismica.spectrum(
            source=path, column=column, periods=table[:, 0].tolist()
        ).spectra
        assert np.array(found.sa) / CM == pytest.approx(table[:, index])


@pytest.mark.parametrize("name", [*CODE_TABLES, "Epu995.txt"])
def test_the_example_runs_with_each_real_spectrum(data, load, tmp_path, name):
    path, description = data / "sites" / "sasid" / name, example()
    description["site"]["spectrum"] = {"code": "ntc-2020", "file": str(path)}
    result = sismica.assess(load(description))
    table = np.loadtxt(path, skiprows=4 if "Epu" in name else 1, encoding="utf-8")
    for rating in result.soft_storey.x.ratings:
        tabled = np.interp(rating.period, table[:, 0], table[:, 1 if "Epu" in name else 2])
        # Between rows, a straight line cuts the corners of the code's shape.
        assert rating.sa / CM == pytest.approx(tabled, rel=0.01)
    sismica.save(result, tmp_path / "report.html")
    assert name in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("zone", ["I", "II", "IIIa", "IIIb", "IIIc", "IIId"])
def test_zone_spectra_of_2004(compare, data, zone):
    rows = [row for row in read_csv(data / "sites" / "ntc2004_body_spectra.csv") if row["T(s)"]]
    (found,) = sismica.spectrum(
        "ntc-2004", zone=zone, periods=[float(row["T(s)"]) for row in rows]
    ).spectra
    expected = [float(row[f"Zone {zone} (overstrength 2)"]) for row in rows]
    compare("program.spectra_2004", np.array(found.sa) / G, expected, abs=1e-8, unit="g")
