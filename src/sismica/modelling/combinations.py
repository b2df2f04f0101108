"""Factored forces in the members, under gravity alone and with an earthquake of either sign."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sismica.arrays import Floats
from sismica.codes.edition import ORTHOGONAL_SHARE, SEISMIC_LOAD_FACTOR
from sismica.engine.bars import AT_FACE, MOMENT_Y, SHEAR_Y
from sismica.modelling.elastic import ElasticModel


@dataclass(frozen=True, slots=True)
class LoadFactors:
    gravity: float = 1.4
    seismic: float = SEISMIC_LOAD_FACTOR
    across: float = ORTHOGONAL_SHARE


@dataclass(frozen=True, slots=True, eq=False)
class Combination:
    name: str
    gravity: Floats  # end forces
    weights: Floats  # on the spans
    quake: Floats  # unsigned end forces


class Combinations:
    """Peaks have no sign, so the twelve seismic combinations come down to two envelopes."""

    def __init__(self, model: ElasticModel, sx: Floats, sy: Floats, factors: LoadFactors) -> None:
        gravity, self.bars = model.gravity, model.lateral.assembly.bars
        self._spans = spans = gravity.dead.spans
        self._order = np.lexsort((spans.distance, spans.bar))
        self._starts = np.searchsorted(spans.bar[self._order], np.arange(len(sx) + 1))
        first, second, share = factors.gravity, factors.seismic, factors.across
        self.cases = [
            Combination(
                name,
                factor * (gravity.dead.forces + live.forces),
                -factor * (spans.force + live.spans.force)[:, 2],
                factor * quake,
            )
            for name, factor, live, quake in (
                (f"{first:g} G", first, gravity.maximum, 0 * sx),
                (
                    f"{second:g} (G ± Sx ± {share:g} Sy)",
                    second,
                    gravity.instantaneous,
                    sx + share * sy,
                ),
                (
                    f"{second:g} (G ± {share:g} Sx ± Sy)",
                    second,
                    gravity.instantaneous,
                    share * sx + sy,
                ),
            )
        ]

    def beam(self, bar: int) -> Iterator[tuple[str, float, float, float]]:
        """For each combination: its name, the largest sagging and hogging moments, and shear."""
        stations, clear = (
            self._order[self._starts[bar] : self._starts[bar + 1]],
            self.bars.clear[bar],
        )
        places = self._spans.distance[stations] - self.bars.rigid[bar, 0]
        stations, places = (
            each[(places > AT_FACE) & (places < clear - AT_FACE)] for each in (stations, places)
        )
        x = np.concatenate([[0.0], places, [clear]])
        levers = np.maximum(x[:, None] - places, 0)
        for case in self.cases:
            gravity, quake = case.gravity[bar], case.quake[bar]
            still = gravity[0, SHEAR_Y] * x - gravity[0, MOMENT_Y] - levers @ case.weights[stations]
            # Sway bends a beam in double curvature.
            start, end = quake[:, MOMENT_Y]
            swing = np.abs(start - (start + end) * x / clear)
            shear = np.abs(gravity[:, SHEAR_Y]) + quake[:, SHEAR_Y]
            yield (
                case.name,
                float((still + swing).max()),
                float((swing - still).max()),
                float(shear.max()),
            )
