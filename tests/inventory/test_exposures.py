"""OpenQuake's exposures and taxonomy mappings, and the losses that may be shown."""

import gzip
import json
from pathlib import Path

import numpy as np
import pytest

import sismica
from sismica.building.risk import LossTable
from sismica.city.mixture import Mixture
from sismica.formats.inventory.taxonomies import read_taxonomy_mapping
from sismica.methods.risk.vulnerability import Tabulated

TITLES = "id,lon,lat,ts,taxonomy,value"
STRUCTURAL = '<costType name="structural" type="{}" unit="MXN"/>'


def functions(path, category="structural", **tops):
    """Write functions that rise in a straight line, each to its loss at an Sa in g."""
    listed = "".join(
        f'<vulnerabilityFunction id="{name}" dist="BT"><imls imt="SA(1.0)">{sa / 41} {sa}</imls>'
        f"<meanLRs>0 {loss}</meanLRs><covLRs>0 0</covLRs></vulnerabilityFunction>"
        for name, (sa, loss) in tops.items()
    )
    model = f'<vulnerabilityModel id="m" assetCategory="buildings" lossCategory="{category}">'
    root = '<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">'
    path.write_text(f"{root}{model}{listed}</vulnerabilityModel></nrml>")
    return path


@pytest.fixture
def exposure(tmp_path, listing):
    def reading(costs, assets, fields=""):
        if not assets.startswith("<"):
            (tmp_path / "a.csv.gz").write_bytes(gzip.compress(assets.encode()))
            assets = "a.csv.gz"
        (path := tmp_path / "e.xml").write_text(
            f"<nrml><exposureModel><conversions><costTypes>{costs}</costTypes></conversions>"
            f"<exposureFields>{fields}</exposureFields><assets>{assets}</assets>"
            "</exposureModel></nrml>"
        )
        return listing(path)

    return reading


def test_an_area_declared_as_a_cost_type_is_that_of_each_building(exposure):
    costs = STRUCTURAL.format("per_area") + '<costType name="area" type="per_asset" unit="SQM"/>'
    (row,) = exposure(costs, "id,value-number,value-area,value-structural\na,136,98,207").buildings
    assert row.value == 136 * 98 * 207


@pytest.mark.parametrize(
    ("fields", "titles", "value"),
    [
        (['"value" type="structural" input="S"', '"value" type="contents" input="N"'], "S,N", 300),
        (['"value" type="nonstructural" input="N"'], "S,N", None),
        (['"nonstructural" input="value"'], "S,value", None),
        (['"structural" input="S"', '"contents" input="S"'], "S,N", 300),
        (['"contents" input="structural"'], "structural,N", 300),
        (['"structural" input="N"'], "structural,N", 21),
        (['"structural" input="N"'], "value,N", 21),
    ],
)
def test_only_the_structural_cost_is_the_value(exposure, fields, titles, value):
    declared = "".join(f"<field oq={each}/>" for each in fields)
    found = exposure(STRUCTURAL.format("per_asset"), f"id,number,{titles}\na,3,100,7", declared)
    assert found.buildings[0].value == value
    assert set(titles.split(",")) <= {each.name for each in found.unused}


def test_an_inline_asset_is_one_building_unless_it_says_otherwise(exposure):
    asset = (
        '<asset id="a"><location lon="-99" lat="19"/><cost type="structural" value="9"/></asset>'
    )
    assert exposure(STRUCTURAL.format("per_asset"), asset).buildings[0].value == 9


def test_a_taxonomy_mapping_weighs_its_functions(table, tmp_path):
    (mapping := tmp_path / "mapping.csv").write_text(
        "taxonomy,conversion,weight\nCR/H:5,frame,1\nMIX,frame,0.5\nMIX,walls,0.5\nX,lost,1"
    )
    rows = {"A": ("frame", 10), "B": ("CR/H:5", 20), "C": ("MIX", 10), "D": ("X", 5)}
    found = table(
        TITLES,
        *(f"{name},-99.15,19.4,1.5,{kind},{value}" for name, (kind, value) in rows.items()),
        loss=True,
        vulnerability=functions(tmp_path / "f.xml", frame=(1.025, 0.8), walls=(1.025, 0.4)),
        taxonomy_mapping=mapping,
        workers=1,
    )
    a, b, c, d = (row.annual_loss for row in found.buildings)
    assert (b / a, c / a, found.portfolio.annual_loss / a) == pytest.approx((1, 0.75, 0.9375))
    assert (found.portfolio.value, d, found.unused) == (40, None, ())
    assert 'No function is named "lost"' in str(found.buildings[-1].notes[-1])


def test_a_mixture_takes_each_function_at_its_own_period():
    levels, none = np.array([0.0, 10.0]), np.zeros(2)
    short, long = (Tabulated(LossTable("", t, levels, levels / 10, none)) for t in (0.3, 1.0))
    mixture = Mixture([(long, 0.25), (short, 0.75)])
    means, variances = mixture.moments([np.log([2.0]), np.log([6.0])])
    assert mixture.periods == (0.3, 1.0)
    assert (*means, *variances) == pytest.approx((0.3, 0.25 * 0.75 * 0.4**2))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("taxonomy,risk_id\nT,a", {"a": 1}),
        ("Taxonomía;Función;Peso\nT;a;0,25\nT;b;0,5\nT;a;0,25\nT;c;0", {"a": 0.5, "b": 0.5}),
        ("loss_type,taxonomy,conversion\ncontents,T,b\nstructural,T,a\n*,T,c", {"a": 1}),
        ("country,peril,taxonomy,risk_id\nCOL,*,T,b\nMEX,landslide,T,c\nMEX,*,T,a", {"a": 1}),
        ("taxonomy,conversion,weight\nT,a,0.5\nT,b,0.3", "add up to 0.8"),
        ("taxonomy,conversion\nT,a\nT,b", "add up to 2"),
        ("taxonomy,conversion,weight\nT,a,1.5\nT,b,-0.5", "not plausible"),
        ("loss_type,taxonomy,conversion\noccupants,T,a", "no structural loss"),
    ],
)
def test_a_mapping_is_read_in_each_of_its_forms(tmp_path, text, expected):
    (path := tmp_path / "m.csv").write_text(text, "utf-8")
    if isinstance(expected, dict):
        assert dict(read_taxonomy_mapping(path, {"T"})["T"]) == expected
    else:
        with pytest.raises(sismica.InputError, match=expected):
            read_taxonomy_mapping(path, {"T"})


@pytest.mark.parametrize(("weak_value", "credible"), [(1, True), (10**6, False)])
def test_a_loss_that_is_not_credible_gets_no_figure(run, weak_value, credible):
    functions(Path("f.xml"), sound=(2, 0.5), weak=(0.02, 1))
    rows = "sound,-99.15,19.4,1.5,sound,1000000", f"weak,-99.15,19.4,1.5,weak,{weak_value}"
    Path("a.csv").write_text("\n".join((TITLES, *rows)))
    command = "inventory", "a.csv", "--vulnerability", "f.xml", "--workers", "1"
    shown = " ".join(run(*command, "-o", "a.json")[1].split())
    found = json.loads(Path("a.json").read_text())
    assert [(r["credible"], r["annual_loss"] > 0.05) for r in found["buildings"]] == [
        (True, False),
        (False, True),
    ]
    loss = found["portfolio"]
    figure = f"{loss['annual_loss'] * loss['value']:,.0f} a year"
    assert (loss["credible"], figure in shown, "Once in" in shown) == (credible,) * 3
    assert "verified against observed losses" in shown
    assert "more than 5 % of the value a year" in shown


def test_a_function_of_deaths_prices_no_building(table, tmp_path):
    deaths = functions(tmp_path / "f.xml", "occupants", frame=(1.025, 0.004))
    with pytest.raises(sismica.InputError, match="occupants"):
        table(TITLES, "a,-99.15,19.4,1.5,frame,10", loss=True, vulnerability=deaths)


def test_a_function_of_part_of_the_cost_is_named_on_the_first_page(table, tmp_path):
    part = functions(tmp_path / "f.xml", "nonstructural", frame=(1.025, 0.4))
    found = table(TITLES, "a,-99.15,19.4,1.5,frame,10", loss=True, vulnerability=part, workers=1)
    assert "nonstructural" in str(found.warnings[0])
