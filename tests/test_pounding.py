"""Two neighbours, as a user describes them."""

import json
from copy import deepcopy
from typing import get_args

import numpy as np
import pytest
from houses import random_house
from hypothesis import given
from hypothesis import strategies as st
from neighbours import load_pair, setups_of, small_pair, write_pair
from support import CM, grid

import sismica
from sismica.building.settings import ContactKind
from sismica.methods.pounding import runs
from sismica.methods.pounding.histories import ground_of

BOX = {"type": "box", "depth": "2 m"}


@pytest.fixture(scope="module")
def record():
    both = sismica.simulate(sismica.spectrum("ntc-2004-a", site_period=0.8), duration=6).record
    return sismica.process_record(both, channels=["1"])


@pytest.fixture
def pound(tmp_path, record):
    def running(first=None, second=None, *, gap="1 cm", placement=None, **options):
        low, tall = small_pair()
        placed = ({"gap": gap} if gap else {}) | (placement or {})
        building = load_pair(first or low, second or tall, tmp_path, **placed)
        return sismica.pounding(building, **{"records": [record], "workers": 1} | options)

    return running


def figures(result, senses=(1, -1)):
    by_sense = {run.sense: run for run in result.runs}
    return [
        value
        for run in map(by_sense.get, senses)
        for value in (
            run.required_gap,
            run.together.force,
            run.together.impacts,
            *sorted(max(b.drifts) for b in run.together.buildings),
        )
    ]


def test_slabs_meet_slabs_and_columns(pound):
    result = pound()
    assert [(link.height, link.parts) for link in result.links] == [
        (3, ("slab", "slab")),
        (6, ("slab", "column")),
        (7.2, ("column", "slab")),
        (9, ("slab", "column")),
    ]
    assert (result.outcome, result.required_gap > result.gap) == ("pounds", True)
    for run in result.runs:
        assert (
            run.step
            <= min(np.pi * np.sqrt(link.reduced_mass / link.stiffness) for link in result.links)
            / 10
        )
        assert run.together.links[-1].column_shear > run.apart.links[-1].column_shear
        assert run.rules.abs >= run.required_gap


def test_the_other_side_is_the_reversed_record(pound):
    assert figures(pound(side="-x"), (-1, 1)) == pytest.approx(figures(pound()), rel=1e-5)


def test_either_building_may_name_the_other(pound):
    low, tall = small_pair()
    assert figures(pound(tall, low, side="-x")) == pytest.approx(figures(pound()), rel=1e-5)


@pytest.mark.parametrize("sign", "+-")
def test_along_y_as_along_x(pound, sign):
    straight, turned = small_pair(), small_pair()
    turned[1]["grid"] = grid((5, 5), (6,))
    for pair, axis in zip((straight, turned), "xy", strict=True):
        pair[0]["nonlinear"] = {"tilt": {axis: 0.0005}}
        pair[1]["foundation"] = BOX
        pair[0]["site"] |= {"soil_depth": "30 m"}
        pair[1]["site"] |= {"soil_depth": "30 m"}
    along_x, along_y = pound(*straight, side=f"{sign}x"), pound(*turned, side=f"{sign}y")
    assert figures(along_y) == pytest.approx(figures(along_x), rel=1e-5)
    assert along_y.separation.required_gap == pytest.approx(along_x.separation.required_gap)
    assert (along_y.direction, along_y.frames[1].interaction.direction) == ("y", "y")


@pytest.mark.parametrize("base", ["fixed", "1"])
@pytest.mark.parametrize("frames", ["one", "all"])
def test_the_fast_path_is_the_general_solver(tmp_path, record, monkeypatch, base, frames):
    low, tall = small_pair()
    low["site"] |= {"soil_depth": "30 m"}
    building = load_pair(low | {"foundation": BOX}, tall, tmp_path)
    setup = setups_of(building, frames=frames).build(base, (0.0004, -0.0002))

    def run():
        found = runs.run_record(setup, ground_of(record, "x"), 1, 1 * CM)
        links = [
            (k.force, k.impacts, k.contact_time, k.column_moment or 0, k.column_shear or 0)
            for k in found.together.links
        ]
        assert found.together.impacts > 3
        return [
            found.required_gap,
            *np.ravel(links),
            *(d for b in found.together.buildings for d in b.drifts),
        ]

    quick = run()
    monkeypatch.setattr(runs, "has_fast_path", lambda _: False)
    assert quick == pytest.approx(run(), rel=1e-4)


@pytest.mark.parametrize("law", get_args(ContactKind))
def test_every_law_keeps_them_apart_alike(pound, law):
    linear, found = pound(), pound(law=law)
    assert (found.outcome, found.complete, found.runs[0].law) == ("pounds", True, law)
    assert found.required_gap == pytest.approx(linear.required_gap, rel=0.01)
    drifts = [[max(b.drifts) for b in each.runs[0].together.buildings] for each in (found, linear)]
    assert drifts[0] == pytest.approx(drifts[1], rel=0.25)


def test_frames_that_do_not_yield_are_the_elastic_ones(pound, record):
    faint = sismica.process_record(record, scale=0.02)
    elastic, hinged = (
        pound(gap="0.2 mm", records=[faint], law="linear", inelastic=i) for i in (False, True)
    )
    assert not any(b.hinges for run in hinged.runs for b in run.together.buildings)
    assert (hinged.outcome, hinged.required_gap) == (
        "pounds",
        pytest.approx(elastic.required_gap, rel=0.03),
    )


def test_tilt_takes_its_share_of_the_gap(pound):
    low, tall = small_pair()
    plumb, leaning = pound(), pound(low | {"nonlinear": {"tilt": {"x": 0.001}}}, tall)
    # A little more than the lean itself, since the weight pushes it further.
    assert 0.009 < leaning.required_gap - plumb.required_gap < 0.0105
    assert leaning.separation.gap == pytest.approx(0.001)


def test_a_storey_that_stands_back_needs_less(pound):
    low, tall = small_pair()
    back = deepcopy(low)
    back["storeys"][2] |= {"outline": ["A-1", "B-1", "B-3", "A-3"]}
    found = pound(back, tall)
    assert [link.clearance for link in found.links] == pytest.approx([0, 0, 5, 5])
    assert found.required_gap < pound().required_gap


def test_walls_and_part_of_a_front_take_every_frame(pound):
    found = pound(random_house(2), placement={"offset": "2 m"}, gap="0 cm")
    assert ([frame.line for frame in found.frames], found.outcome) == ([None, None], "pounds")
    assert all(
        frame.periods[0] == pytest.approx(frame.model_periods[0], rel=1e-3)
        for frame in found.frames
    )


def test_typed_springs_lengthen_the_period(pound):
    low, tall = small_pair()
    low["foundation"] = {"sway_stiffness": "20000 tf/m", "rocking_stiffness": "600000 tf*m/rad"}
    found = pound(low, tall)
    frame = found.frames[0]
    assert (found.runs[0].base, frame.period) == (
        "springs",
        pytest.approx(frame.interaction.period, rel=0.03),
    )
    assert frame.period > 1.03 * frame.periods[0]
    assert "Tall has no [foundation], so its base is fixed." in map(str, found.warnings)


def test_what_is_missing_is_never_a_pass(pound):
    no_gap, no_record = pound(gap=None), pound(records=[], gap="2 m")
    assert (no_gap.outcome, no_gap.separation.outcome, no_gap.required_gap > 0) == (
        "data-needed",
        "data-needed",
        True,
    )
    assert (no_record.outcome, no_record.required_gap, no_record.separation.outcome) == (
        "data-needed",
        None,
        "passes",
    )


def test_a_collapse_gives_no_required_gap(pound, record):
    found = pound(records=[sismica.process_record(record, scale=12)], inelastic=True, gap="15 m")
    assert (found.outcome, found.required_gap) == ("collapsed", None)


def test_the_twelve_forensic_configurations(pound):
    low, tall = small_pair()
    soils = [{"name": "soft", "depth": "30 m"}, {"name": "firm", "depth": "60 m"}]
    low |= {"soils": soils, "foundation": BOX, "pounding": {"forensic_lean": "0.4 cm"}}
    found = pound(low, tall | {"soils": soils, "foundation": BOX}, forensic=True)
    assert [(run.base, run.tilted) for run in found.forensic] == [
        (b, t) for b in ("fixed", "soft", "firm") for t in (False, True)
    ]
    assert found.complete
    assert all(
        run.law == "bilinear" and run.together.impacts and not run.apart.impacts
        for run in found.forensic
    )


def test_the_study_is_the_same_on_two_workers(pound):
    low, tall = small_pair()
    low["pounding"] = {"study_factors": [0.5, 1], "study_step": "2 cm"}
    one, two = (sismica.to_dict(pound(low, tall, study=True, workers=n))["study"] for n in (1, 2))
    assert (one, [each["factors"] for each in one]) == (two, [[0.5, 1], [1, 1], [1, 0.5]])


@pytest.mark.parametrize(
    ("changes", "options", "expected"),
    [
        ({}, {"offset": "12 m"}, "Low and Tall do not face each other.*from 12"),
        ({}, {"side": "+y", "offset": "-9 m"}, "do not face each other.*from -9"),
        ({"nonlinear": {"tilt": {"x": 0.002}}}, {}, "already overlap: at 6.* their tilts take 1.2"),
        ({"pounding": {"forensic_lean": "1 cm"}}, {"forensic": True}, "already overlap"),
        ({}, {"base": "rock"}, 'no base "rock"'),
        ({}, {"law": "hertzz"}, "law"),
        ({}, {"records": [], "study": True}, "needs a record"),
        ({}, {"gap": None, "forensic": True}, "need the gap"),
        ({}, {"gap": "-1 cm"}, "gap"),
        ({}, {"gap": "5"}, "unit"),
        ({"foundation": BOX}, {}, "A box needs its soil"),
        ({"pounding": {"records": ["none.csv"]}}, {}, "none.csv"),
        ({}, {"placement": {"file": "missing.toml"}}, "missing.toml"),
    ],
)
def test_refusals(pound, changes, options, expected):
    with pytest.raises(sismica.InputError, match=expected):
        pound(small_pair()[0] | changes, **options)


@given(
    st.tuples(*[st.floats(0, 2)] * 2),
    st.tuples(*[st.floats(0.05, 6)] * 2),
    st.tuples(*[st.floats(0.005, 0.3)] * 2),
)
def test_the_rules_keep_their_order_whichever_comes_first(displacements, periods, dampings):
    found, swapped = (
        sismica.separation(
            displacements=displacements[::s], periods=periods[::s], dampings=dampings[::s]
        ).rules
        for s in (1, -1)
    )
    least = abs(displacements[0] - displacements[1])
    assert least - 1e-7 <= found.ddc <= found.srss + 1e-12 <= found.abs + 2e-12
    assert (0 <= found.correlation <= 1 + 1e-12, found.design >= max(least - 1e-9, 0.15)) == (
        True,
        True,
    )
    assert swapped.sabs_cc == pytest.approx(found.sabs_cc, abs=1e-9)


def test_the_codes_gap_may_govern():
    def judged(gap):
        found = sismica.separation(
            displacements=[0.1, 0.1], periods=[1, 1], height=20, zone="III", edition="2004", gap=gap
        )
        return found.outcome, found.required_gap

    assert (judged(0.43), judged(0.44)) == (
        ("fails", pytest.approx(0.44)),
        ("passes", pytest.approx(0.44)),
    )
    assert (
        sismica.separation(displacements=[0.1, 0.1], periods=[1, 1], edition="2004", gap=1).outcome
        == "data-needed"
    )


def test_neighbours_may_name_each_other_and_assess_takes_each(tmp_path, record):
    low, tall = small_pair()
    sismica.save(sismica.measure_record(record), tmp_path / "motion.csv")
    tall["neighbours"] = [{"file": "building.toml", "side": "-x"}]
    path = write_pair(low | {"pounding": {"records": "motion.csv"}}, tall, tmp_path, gap="1 cm")
    path.write_text(
        path.read_text(encoding="utf-8")
        + '\n[[neighbours]]\nfile = "other.toml"\nside = "-y"\ngap = "2 m"\n',
        encoding="utf-8",
    )
    building = sismica.load(path)
    found = sismica.assess(building)
    assert [(each.direction, each.outcome) for each in found.pounding] == [
        ("x", "pounds"),
        ("y", "clear"),
    ]
    assert sismica.pounding(building, side="-y").outcome == "clear"
    with pytest.raises(sismica.InputError, match="Name one neighbour"):
        sismica.pounding(building)
    with pytest.raises(sismica.InputError):
        sismica.save(found.pounding[0], tmp_path / "motion.csv")


def test_the_commands(run, data):
    assert run("example", "neighbours")[0] == 0
    sct = data / "records" / "columns" / "sct190985.txt"
    command = (
        "pounding",
        "neighbours/building.toml",
        "--record",
        sct,
        "--units",
        "g",
        "--names",
        "NS,EW,V",
        "--json",
    )
    by_name, turned = (
        json.loads(run(*command, *extra)[1]) for extra in (["--channel", "EW"], ["--azimuth", "90"])
    )
    assert (by_name["outcome"], by_name["required_gap"]) == (
        "pounds",
        pytest.approx(turned["required_gap"]),
    )
    for name in ("runs.csv", "runs.xlsx"):
        assert run("pounding", "neighbours/building.toml", "-o", name)[0] == 0
    code, out, _ = run(
        "separation", "--displacements", "20cm,12cm", "--periods", "1,1", "--gap", "10cm"
    )
    assert (code, "it has 10 cm, and needs 15 cm" in out.replace("\u00a0", " ")) == (0, True)
    assert run("separation")[0] == run("separation", "neighbours/286.toml")[0] == 2
