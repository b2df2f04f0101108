"""What users and their programs rely on. These lists may grow, but never lose an entry."""

from pathlib import Path

import numpy as np
import pytest
from surface import json_keys, surface

import sismica

STORED = Path(__file__).parent / "stored"
ROOT = Path(__file__).parents[1]


def test_the_public_surface_is_the_listed_one():
    assert set(surface()) == set((STORED / "keys.txt").read_text(encoding="utf-8").splitlines())


def paths(value, path):
    if isinstance(value, dict):
        for key, child in value.items():
            yield f"{path}.{key}"
            yield from paths(child, f"{path}.{key}")
    elif isinstance(value, list):
        for child in value:
            yield from paths(child, path)


def test_json_has_the_keys_that_its_types_declare(assessed):
    written = sismica.to_dict(assessed)
    assert (written.pop("format"), written.pop("sismica")) == (1, sismica.__version__)
    declared = {line.split()[0] for line in json_keys(type(assessed), "assess", whole=True)}
    assert set(paths(written, "assess")) <= declared


@pytest.mark.parametrize(
    "name",
    [
        "check",
        "assess",
        "soft_storey",
        "masonry",
        "analyse",
        "pounding",
        "separation",
        "hazard",
        "risk",
        "design",
        "process_record",
        "measure_record",
        "to_dict",
    ],
)
def test_a_file_name_in_place_of_its_content_is_named(name):
    with pytest.raises(
        sismica.InputError, match=r"takes what sismica\.\w+.* returns, and not a str"
    ):
        getattr(sismica, name)("building.toml")


def test_what_has_no_json_keeps_the_attributes_that_the_manual_names(tmp_path):
    building = sismica.load(STORED / "format-1.toml")
    section = building.storeys[0].columns[0].section
    curve = sismica.moment_curvature(section)
    (table := tmp_path / "curve.csv").write_text("displacement (cm),shear (tf)\n0,0\n5,100\n20,120")
    record = sismica.load_record(STORED / "format-1-record.csv")
    points = curve.first_yield, curve.ultimate, curve.bilinear_knee(), curve.plastic_knee()
    for found, names in (
        (building, "name sections"),
        (curve, "curvature moment brittle"),
        *((point, "curvature moment") for point in points),
        (sismica.interaction_diagram(section), "axial moment"),
        (sismica.load_capacity(table)[0], "name direction displacements shears"),
        (sismica.measure_record(record, periods=[1]), "record"),
        (sismica.run_batch(int, ["1"], workers=1)[0], "value error"),
        (sismica.InputError(), "problems"),
    ):
        assert set(names.split()) <= set(dir(found))


def test_a_record_of_format_1_has_the_same_samples():
    record = sismica.load_record(STORED / "format-1-record.csv")
    last = (STORED / "format-1-record.csv").read_text(encoding="utf-8").splitlines()[-2].split(",")
    assert (record.dt, record.synthetic) == (0.02, True)
    assert [each.accelerations[-2] for each in record.channels] == [float(v) for v in last[1:]]


def test_a_file_of_format_1_describes_the_same_building():
    building = sismica.load(STORED / "format-1.toml")
    found = sismica.check(building)
    assert [storey.name for storey in building.storeys] == ["PB", "Tipo 2", "Tipo 3"]
    assert (found.columns, found.beams, found.walls, found.height) == (27, 36, 11, 9.5)
    # As first released: a change here changes what users' files mean.
    assert (found.weight, found.period_x, found.period_y) == pytest.approx(
        (2772107, 0.42242, 0.59219), rel=1e-4
    )


def test_the_nonlinear_keys_of_format_1_describe_the_same_model():
    found = sismica.analyse(sismica.load(STORED / "format-1-nonlinear.toml"), pushover=True)
    runs = (*found.nonlinear.pushovers, *found.nonlinear.opposite_pushovers)
    positive = sorted((p for p in runs if p.sense == "positive"), key=lambda p: p.direction)
    limits = [(p.limit.roof_displacement, p.limit.base_shear) for p in positive]
    # As first released: a change here changes what users' files mean.
    assert sum(limits, ()) == pytest.approx((0.050452, 842551, 0.080392, 332428), rel=1e-3)


def test_the_masonry_keys_of_format_1_describe_the_same_house():
    found = sismica.masonry(sismica.load(STORED / "format-1-masonry.toml"))
    ratios = [verdict.demand_over_capacity for verdict in found.verdicts[1:]]
    # As first released: a change here changes what users' files mean.
    assert (found.weight, found.level_1.score, *ratios) == pytest.approx(
        (906282, 10, 3.6891, 2.2383, 1.6341, 3.3937, 5.0120, float("inf")), rel=1e-4
    )


def test_the_pounding_keys_of_format_1_describe_the_same_pair():
    record = sismica.Record("pulse", 0.02, (sismica.Channel("X", np.sin(np.arange(200) / 6)),))
    found = sismica.pounding(sismica.load(STORED / "format-1-pounding.toml"), records=[record])
    steel = sismica.flexural_strength(found.building.storeys[0].beams[0].section, sense=-1)
    # As first released: a change here changes what users' files mean.
    assert (
        found.runs[0].apart.buildings[0].displacement,
        found.separation.required_gap,
        found.links[0].stiffness,
        found.frames[0].period,
        steel,
    ) == pytest.approx((0.0062577, 0.108888, 147099750, 0.359461, 59801), rel=1e-3)


def test_the_risk_keys_and_the_event_set_of_format_1_mean_the_same():
    found = sismica.risk(sismica.load(STORED / "format-1-risk.toml"))
    stored = sismica.hazard(
        model={key: str(STORED / f"format-1-{key}.csv") for key in ("events", "motions")}
    )
    # As first released: a change here changes what users' files mean.
    assert (
        found.loss.annual_loss,
        found.retrofit.benefit_cost,
        *stored.spectra[0].sa,
    ) == pytest.approx((0.0074075, 0.96626, 0.92849), rel=1e-3)


def test_the_design_keys_and_the_study_of_format_1_mean_the_same():
    (frame,) = sismica.design(
        sismica.load(STORED / "format-1-design.toml"), validation=False
    ).frames
    (spectrum,) = sismica.uniform_rate(STORED / "format-1-rates.toml", workers=1).spectra
    # As first released: a change here changes what users' files mean.
    assert (*(each.drifts.max() for each in frame.states), *spectrum.strength) == pytest.approx(
        (0.00021446, 0.0024069, 0.35736), rel=1e-3
    )
