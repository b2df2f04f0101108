"""Hazard curves and vulnerability functions as other programs write them, and idle arguments."""

from math import expm1
from pathlib import Path

import pytest
from support import G

import sismica
from sismica.formats.vulnerability import read_vulnerability

LEVELS = (0.05, 0.1, 0.2, 0.4, 0.8, 1.6)
IMLS = " ".join(map(str, LEVELS))
SA_475 = 0.4 * 0.475**0.4  # in g, since the rate is (Sa/0.4 g)^-2.5/1000


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def chances(years=50, scale=1):
    return [f"{-expm1(-years * (x / scale / 0.4) ** -2.5 / 1000):.8e}" for x in LEVELS]


def site(place="-99.15 19.4", **changes):
    point = f"<gml:Point><gml:pos>{place}</gml:pos></gml:Point>"
    return f"<hazardCurve>{point}<poEs>{' '.join(chances(**changes))}</poEs></hazardCurve>"


def curves(sites=None, attributes='IMT="SA" saPeriod="1.0"', years=50):
    body = f"<IMLs>{IMLS}</IMLs>{sites or site(years=years)}"
    return f'<hazardCurves {attributes} investigationTime="{years}">{body}</hazardCurves>'


def nrml(body, version="0.5"):
    spaces = f'xmlns="http://openquake.org/xmlns/nrml/{version}" xmlns:gml="urn:gml"'
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<nrml {spaces}>{body}</nrml>'


def csv(*rows, kind="mean"):
    titles = ",".join(f"poe-{each}" for each in LEVELS)
    run = f"kind='{kind}', investigation_time=50.0, imt='SA(1.0)'"
    return f'#,"{run}"\nlon,lat,{titles}\n' + "\n".join(rows or [GOOD])


def gra(*names, heading=""):
    rows = "".join(f"{x} {(x / 0.4) ** -2.5 / 1000:.6e}\n" for x in LEVELS)
    sites = (f"Site: -99.{i} 19.4  {n}\nIntensity 1 T=1.0\n{rows}" for i, n in enumerate(names))
    return heading + "".join(sites)


GOOD = "-99.15,19.4," + ",".join(chances())
OLD = f"""<hazardResult><config>
<hazardProcessing investigationTimeSpan="50" saPeriod="1" saDamping="0.05"/></config>
<hazardCurveField><IML IMT="SA">{IMLS}</IML><HCNode><site><gml:Point>
<gml:pos>-99.15 19.4</gml:pos></gml:Point></site><hazardCurve><poE>{" ".join(chances())}</poE>
</hazardCurve></HCNode></hazardCurveField></hazardResult>"""
QUANTILE = curves(site(scale=2), 'IMT="SA(1.0)" statistics="quantile" quantileValue="0.85"')
MEAN = curves(attributes='IMT="SA(1.0)" statistics="mean"')
HERE = {"latitude": 19.4, "longitude": -99.15}


def hazard(*texts, model=None, encoding="utf-8", **options):
    names = [f"curves-{count}" for count in range(len(texts))]
    for name, text in zip(names, texts, strict=True):
        Path(name).write_text(text, encoding=encoding)
    model = {"curves": names} | (model or {})
    return sismica.hazard(model=model, periods=[1], return_periods=[475], **options)


@pytest.mark.parametrize(
    ("texts", "options"),
    [
        ([nrml(curves(), "0.4")], {}),
        ([nrml(curves(years=1))], {"encoding": "utf-16"}),
        ([nrml(OLD, "0.3")], {}),
        ([nrml(curves(site("-99 19", scale=3) + site()))], HERE),
        ([nrml(curves(site("-99 19", scale=3) + site()))], {"model": {"site": "2"}}),
        ([nrml(curves(site(scale=2), 'IMT="PGA"') + curves(None, 'IMT="PGV"') + curves())], {}),
        ([nrml(QUANTILE + MEAN)], {}),
        ([nrml(curves(site("-99 19") + site(scale=2), 'IMT="PGA"')), csv()], HERE),
        ([csv("-90,20,0.001,0,0,0,0,0", GOOD, "-99,17,1,1,1,1,1,1")], HERE),
        ([gra("a", heading="Units: g\n")], {}),
        (
            [csv("0,-90,20,0,0,0,0,0,0", f"7,{GOOD}").replace("lon,", "site_id,lon,")],
            {"model": {"site": "7"}},
        ),
    ],
)
def test_every_form_gives_the_same_sa(texts, options):
    found = hazard(*texts, **options)
    assert found.spectra[0].sa[0] / G == pytest.approx(SA_475, rel=1e-6)
    assert not found.warnings


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (nrml(curves(None, 'IMT="PGV"')), {}, 'not "PGV"'),
        (nrml(curves(None, 'IMT="SA"')), {}, 'not "SA"'),
        (nrml(curves(None, 'IMT="SA" saPeriod="1" saDamping="2"')), {}, "5 % damping"),
        (nrml(curves() + curves()), {}, "two curves at 1"),
        (nrml(curves().replace("0.05 ", "")), {}, "lists of one length"),
        (nrml(curves().replace(' investigationTime="50"', "")), {}, "investigationTime"),
        (nrml(curves(site("19.4 -99.15"))), {}, "not plausible"),
        (nrml("<hazardMap/>"), {}, "holds hazardMap"),
        (nrml(curves()), {"model": {"units": "cm/s2"}}, "in g, not in cm/s2"),
        (gra("a", heading="Units: g\n"), {"model": {"units": "m/s2"}}, "in g, not in m/s2"),
        (csv("-90,20,0.001,0,0,0,0,0", GOOD), {"model": {"site": "1"}}, "has no curve"),
        (csv(kind="std"), {}, "standard deviations"),
        ("#,investigation_time=50\nlon,lat,0.1~PGA\n-99,19,0.3", {}, "hazard map"),
    ],
)
def test_doubtful_curves_are_refused(text, options, message):
    with pytest.raises(sismica.InputError, match=message):
        hazard(text, **options)


@pytest.mark.parametrize("text", [nrml(QUANTILE), csv(kind="quantile-0.85")])
def test_a_quantile_does_not_pass_for_the_mean(text):
    assert "not the mean" in str(hazard(text).warnings[0])


def test_no_curve_is_interpolated_across_a_period_that_has_none():
    around = nrml(curves(None, 'IMT="SA(0.5)"') + curves(None, 'IMT="SA(2)"'))
    with pytest.raises(sismica.InputError, match=r"At 1.* s, site 1 .* no curve"):
        hazard(around, csv("-99.15,19.4,0.001,0,0,0,0,0"))


@pytest.mark.parametrize("typed", ["Ciudad Universitaria", "ciudad universitaria", "Ciudad"])
@pytest.mark.parametrize("after", ["", "  Roca firme", " Ciudad Universitaria"])
def test_a_site_of_crisis_keeps_its_whole_name(typed, after):
    found = hazard(
        gra("sct  sct", f"Ciudad Universitaria{after}"), model={"units": "g", "site": typed}
    )
    assert str(found.model).endswith("site Ciudad Universitaria")


def test_the_arguments_that_curves_leave_aside_are_reported():
    idle = {"site_period": 2, "disaggregate": 1}
    found = hazard(csv(), model={"units": "g", "site": "1"}, **idle, **HERE)
    assert {each.name for each in found.unused} == {"curve_units", *idle, *HERE}
    assert [each.name for each in hazard(csv(), latitude=19.4).unused] == ["latitude"]
    assert not hazard(csv(), **HERE).unused


def test_a_site_period_is_reported_on_rock_and_beside_ratios():
    Path("ratios.csv").write_text("period,ratio\n0,1\n2,3\n")
    for model, names in (
        ({"cell": 1}, []),
        ({"cell": 1, "route": "rock"}, ["site_period"]),
        ({"cell": 1, "ratios": "ratios.csv"}, ["site_period"]),
    ):
        found = sismica.hazard(**HERE, site_period=2, model=model, periods=[1])
        assert [each.name for each in found.unused] == names


def function(category="structural", dist="BT", means="0 1", covs="0 0", assets="buildings"):
    return f"""<vulnerabilityModel assetCategory="{assets}" lossCategory="{category}">
    <vulnerabilityFunction id="A" dist="{dist}"><imls imt="SA(1.0)">0.1 1.1</imls>
    <meanLRs>{means}</meanLRs><covLRs>{covs}</covLRs></vulnerabilityFunction></vulnerabilityModel>"""


def old_function(category):
    return f"""<vulnerabilityModel><discreteVulnerabilitySet lossCategory="{category}">
    <IML IMT="SA(1.0)">0.1 1.1</IML>
    <discreteVulnerability vulnerabilityFunctionID="A" probabilisticDistribution="LN">
    <lossRatio>0 1</lossRatio><coefficientsVariation>0 0</coefficientsVariation>
    </discreteVulnerability></discreteVulnerabilitySet></vulnerabilityModel>"""


def loss_table(text):
    Path("function").write_text(text, encoding="utf-8")
    return read_vulnerability(Path("function"))


def risk(text, **settings):
    Path("function").write_text(text, encoding="utf-8")
    Path("curve").write_text(csv())
    return sismica.risk(
        model={"curves": "curve"}, settings={"vulnerability": "function"} | settings
    )


def inventory(text):
    Path("function").write_text(text, encoding="utf-8")
    Path("rows.csv").write_text("id,lon,lat,ts,value,taxonomy\n1,-99.15,19.4,1,1000,A\n")
    return sismica.inventory(
        "rows.csv", rating=False, vulnerability="function", model={"cell": 1}, workers=1
    )


TABLE = "sa (g),mean,sigma,period,loss type\n0.1,0,0,1,{0}\n1.1,1,0,1,{0}\n"


@pytest.mark.parametrize("command", [risk, inventory])
@pytest.mark.parametrize(
    ("text", "name"),
    [
        *(
            (nrml(function(c)), c)
            for c in ("occupants", "contents", "business_interruption", "area")
        ),
        (nrml(function("", assets="population")), "population"),
        (nrml(old_function("fatalities"), "0.4"), "fatalities"),
    ],
)
def test_a_function_of_another_loss_is_refused(command, text, name):
    with pytest.raises(sismica.InputError, match=f'Category is "{name}"'):
        command(text)


@pytest.mark.parametrize("command", [risk, inventory])
@pytest.mark.parametrize("category", ["nonstructural", "unheard of"])
def test_a_function_that_may_be_of_another_loss_is_warned_of(command, category):
    assert any(f'"{category}"' in str(each) for each in command(nrml(function(category))).warnings)


def test_a_table_may_say_what_is_lost():
    with pytest.raises(sismica.InputError, match="ocupantes"):
        loss_table(TABLE.format("ocupantes"))
    assert "Muertes" in str(loss_table("Muertes\n" + TABLE.format("")).warnings[0])


@pytest.mark.parametrize(
    "text",
    [
        nrml(function("occupants", means="0 0.1") + function()),
        nrml(old_function("economic_loss"), "0.4"),
        nrml(function(dist="LN", covs="0 0.001")),
        TABLE.format("structural") + "0.1,0,0,1,contents\n",
    ],
)
def test_the_repair_cost_is_read_in_any_form(text):
    table = loss_table(text)
    assert (table.period, *table.means, *table.deviations) == (1, 0, 1, 0, 0)
    assert not table.warnings


def test_a_lognormal_wider_than_any_beta_keeps_its_mean():
    wide, narrow = (
        risk(nrml(function(dist="LN", means="0 0.92", covs=f"0 {c}"))) for c in (0.6, 0)
    )
    assert wide.loss.annual_loss == pytest.approx(narrow.loss.annual_loss)
    assert any("narrowed" in str(each) for each in wide.warnings)
    with pytest.raises(sismica.InputError, match="No loss between 0 and 1"):
        loss_table(nrml(function(means="0 0.92", covs="0 0.6")))


def test_a_function_of_probabilities_gives_its_moments():
    masses = (
        '<probabilities lr="0">1 0.5</probabilities><probabilities lr="0.4">0 0.5</probabilities>'
    )
    table = loss_table(nrml(function(dist="PM").replace("<meanLRs>", masses + "<meanLRs>")))
    assert (*table.means, *table.deviations) == pytest.approx((0, 0.2, 0, 0.2))


def test_a_fragility_model_is_refused_by_its_name():
    with pytest.raises(sismica.InputError, match="holds fragilityModel"):
        loss_table(nrml("<fragilityModel/>"))


def test_the_settings_that_a_function_leaves_aside_are_reported():
    idle = {"life": 50, "park_ang_beta": 0.1, "height": "9 m", "dispersion": {"r": 4}}
    found = risk(nrml(function()), value=1e6, currency="USD", **idle)
    assert {each.name for each in found.unused} == idle.keys()
