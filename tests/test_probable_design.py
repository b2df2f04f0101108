"""Reinforcement assumed from the code of the year."""

import pytest
from neighbours import BUILDINGS, FOLDER
from support import TF, bare_frame, example

import sismica


def without_drawings(year, storeys=5, **design):
    description = bare_frame(storeys, year=year, probable_design=design)
    description["sections"] = {"C40": {"size": "55 x 55 cm"}, "V20x40": {"size": "30 x 55 cm"}}
    description["site"]["zone"] = "IIIb"
    return description


def hogging(storey):
    return sismica.flexural_strength(storey.beams[0].section, sense=-1)


def test_later_codes_ask_for_more(load):
    buildings = [load(without_drawings(year)) for year in (1960, 1980, 1995, 2010)]
    for building, code in zip(buildings, ("1957", "1976", "1987", "2004"), strict=True):
        assert f"a probable design by the code of {code}" in str(building.warnings[0])
        assert hogging(building.storeys[0]) >= hogging(building.storeys[-1])
    assert hogging(buildings[2].storeys[0]) > 1.5 * hogging(buildings[1].storeys[0])
    spacings = [each.storeys[0].columns[0].section.ties.spacing for each in buildings]
    assert spacings[2] < spacings[0] or spacings[2] <= 0.275


def test_it_passes_the_check_of_its_own_code_and_is_labelled(load, tmp_path):
    result = sismica.assess(load(without_drawings(1980)))
    assert result.soft_storey.x.ratings
    sismica.save(result, tmp_path / "r.html", lang="en")
    text = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "The reinforcement is ASSUMED" in text[: text.index("Contents")]
    for each in (result.soft_storey, result.analysis, sismica.check(result.analysis.building)):
        assert any("ASSUMED" in warning for warning in sismica.to_dict(each, lang="en")["warnings"])


def test_known_steel_stays_and_unknown_steel_is_never_assumed_unasked(load):
    assert not any("ASSUMED" in str(w) for w in load(example() | {"probable_design": {}}).warnings)
    description = without_drawings(1980)
    del description["probable_design"]
    assert not load(description).storeys[0].columns[0].section.bars


def test_a_section_too_small_is_named(load):
    description = without_drawings(2010, 8)
    description["sections"]["C40"]["size"] = "25 x 25 cm"
    assert "C40" in next(str(w) for w in load(description).warnings if "is too small" in str(w))


def test_the_added_storeys_of_286_repeat_the_fourth():
    storeys = sismica.load(FOLDER / "286.toml").storeys
    assert {storey.beams[0].section for storey in storeys[3:]} == {storeys[3].beams[0].section}
    printed = BUILDINGS["AO286"]["beam_strength_tf_m"]
    assert (
        printed["design_negative"][0] <= hogging(storeys[0]) / TF <= printed["actual_negative"][0]
    )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"year": 2010, "site": {"zone": "III"}}, "from IIIa to IIId"),
        ({"year": None}, "Give the building's year"),
        ({"probable_design": {"storeys": 9}}, "has only 5"),
    ],
)
def test_refusals(load, changes, expected):
    description = {k: v for k, v in (without_drawings(1980) | changes).items() if v is not None}
    with pytest.raises(sismica.InputError, match=expected):
        load(description)
