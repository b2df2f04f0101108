"""The short cuts that large buildings need give what the plain way gives."""

import numpy as np
import pytest
from support import bare_frame, random_building

from sismica.building.framing import ALIGNED, Framing
from sismica.modelling.elastic import elastic_model


@pytest.mark.parametrize("seed", range(4))
def test_the_next_column_is_that_of_a_search_through_all(load, seed):
    rng = np.random.default_rng(seed)
    description = bare_frame(1, rng.choice([1, 2, 9], 7), rng.choice([1, 2, 9], 7))
    crossings = [f"{x}-{y}" for x in description["grid"]["x"] for y in description["grid"]["y"]]
    places = [str(each) for each in rng.choice(crossings, 40, replace=False)]
    description["storeys"][0]["columns"] = [{"at": places, "section": "C40"}]
    framing = Framing(load(description).storeys[0])
    for point in framing.columns:
        for way in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            offsets = [np.subtract(other, point) for other in framing.columns]
            ahead = [each for each in offsets if each @ way > ALIGNED * np.linalg.norm(each)]
            expected = min(ahead, key=np.linalg.norm, default=None)
            assert np.array_equal(framing._to_next_column(point, way), expected)


def test_gravity_does_not_depend_on_how_many_loads_are_taken_at_once(load, monkeypatch):
    building = load(random_building(1))
    whole = elastic_model(building).gravity.dead
    monkeypatch.setattr("sismica.engine.bars._LOADS_AT_ONCE", len(whole.spans.bar) // 7)
    assert np.array_equal(elastic_model(building).gravity.dead.forces, whole.forces)
