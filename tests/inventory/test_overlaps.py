"""Outlines that share ground."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from sismica.city import neighbours


@pytest.fixture
def block(table):
    """Read plots given as their name, their storeys and their box in metres."""

    def reading(*plots, angle=0):
        lines = []
        for name, storeys, *box in plots:
            turned = shapely.affinity.rotate(shapely.box(*box), angle, (0, 0))
            shape = shapely.transform(turned, lambda p: p / (105_038, 110_697) + (-99.15, 19.4))
            lines.append(f'{name},{storeys},IIIb,"{shape.wkt}"')
        found = table("id,storeys,zone,footprint", *lines)
        return {row.id: row for row in found.buildings}, " ".join(map(str, found.warnings))

    return reading


def beside(row):
    return [each.id for each in row.neighbours]


@settings(max_examples=15)
@given(st.floats(0, 360), st.sampled_from([0, 0.03, 1.2, 4]), st.booleans())
def test_a_repeated_outline_is_named_and_faces_its_neighbour_once(block, angle, shift, backwards):
    plots = [
        ("A", 5, 0, 0, 15, 15),
        ("again", 8, 0, shift, 15, 15 + shift),
        ("B", 9, 15.2, 0, 30, 15),
    ]
    rows, warning = block(*(plots[::-1] if backwards else plots), angle=angle)
    assert [beside(rows[name]) for name in ("A", "again", "B")] == [["B"], ["B"], ["again"]]
    assert rows["B"].tightest.required_gap == pytest.approx(2 * 0.012 * 24)
    assert [rows[name].overlaps for name in ("A", "again", "B")] == [1, 1, 0]
    assert "overlaps that of again" in str(rows["A"].notes[-1])
    assert ("again" in warning, "B" in warning) == (True, False)


def test_towers_pound_each_other_and_not_their_podium(block):
    rows, _ = block(
        ("podium", 2, 0, 0, 40, 30), ("T1", 12, 5, 5, 18, 20), ("T2", 12, 18.3, 5, 30, 20)
    )
    assert [beside(rows[name]) for name in ("podium", "T1", "T2")] == [[], ["T2"], ["T1"]]
    assert [rows[name].overlaps for name in ("podium", "T1", "T2")] == [2, 1, 1]


@settings(max_examples=15)
@given(st.floats(0, 360), st.sampled_from([0, 0.05, 0.25, 0.5, 4]))
def test_a_party_wall_is_no_overlap_and_an_overlap_clears_no_gap(block, angle, depth):
    rows, warning = block(("A", 5, 0, 0, 15, 15), ("B", 5, 15 - depth, 0, 30, 15), angle=angle)
    assert (beside(rows["A"]), rows["A"].tightest.gap) == (["B"], 0)
    assert (rows["A"].overlaps, bool(warning)) == (depth > 0.3, depth > 0.3)


def test_the_nearer_of_two_versions_of_an_outline_gives_the_gap(block):
    rows, _ = block(("A", 6, 0, 0, 15, 15), ("wider", 5, 0, 0, 15.9, 15), ("B", 5, 16, 0, 30, 15))
    assert (beside(rows["B"]), rows["B"].tightest.gap) == (["wider"], pytest.approx(0.1, abs=0.002))


@pytest.mark.parametrize("jitter", [0, 0.2])
def test_the_flats_of_a_building_are_not_compared_in_pairs(block, monkeypatch, jitter):
    compared, facing = [], neighbours._facing
    monkeypatch.setattr(
        neighbours, "_facing", lambda *given: compared.append(len(given[1])) or facing(*given)
    )
    moves = np.random.default_rng(1).uniform(-jitter, jitter, (500, 4))
    flats = [(f"f{i}", 5, *move + np.array([0, 0, 16, 16])) for i, move in enumerate(moves)]
    rows, _ = block(*flats, ("B", 5, 16.3, 0, 30, 16))
    assert max(compared) < 10 * len(flats)
    assert {(row.overlaps, len(row.neighbours)) for row in rows.values()} == {(499, 1), (0, 1)}
    assert "and 494 more" in str(rows["f7"].notes[-1])
