"""A building's elastic model: loaded by gravity, factorised and with its modes."""

from dataclasses import dataclass, replace

import numpy as np

from sismica.arrays import Floats
from sismica.building.model import Building
from sismica.building.weights import floor_weights
from sismica.engine.assembly import Assembly
from sismica.engine.linear import LinearAnalysis
from sismica.engine.modal import Modes, find_modes
from sismica.language import msg
from sismica.modelling.frame import Frame, build_frame
from sismica.modelling.gravity import Gravity, analyse_gravity
from sismica.trace import Assumption

CRACKING = Assumption(
    "recalled",
    msg(
        "Cracked concrete keeps, unless given, 0.5 of its inertia in beams and walls and 0.7 "
        "in columns. Joints are rigid over half their size."
    ),
    "analysis",
)
STRUTS = Assumption(
    "choice",
    msg(
        "Infill acts as a strut whose width is, unless given, a quarter of its diagonal. It "
        "carries no gravity load."
    ),
    "analysis.strut_width",
)
ON_SLAB = Assumption(
    "choice",
    msg(
        "In the frame model, a wall with no member under it rests on strips of slab, 10 cm thick "
        "unless given, that reach the two nearest walls below."
    ),
    "storeys.slab_thickness",
)


@dataclass(frozen=True, slots=True, eq=False)
class ElasticModel:
    frame: Frame
    gravity: Gravity
    lateral: LinearAnalysis
    modes: Modes
    compression: Floats | None  # of each bar, for P-Δ

    @property
    def building(self) -> Building:
        return self.frame.building

    def of(self, building: Building) -> "ElasticModel":
        """Return this model for a building that differs in nothing that the model holds."""
        return replace(self, frame=replace(self.frame, building=building))

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        storeys = self.frame.storeys
        used = {
            CRACKING: True,
            STRUTS: any(s.struts for s in storeys),
            ON_SLAB: any(s.strips for s in storeys),
        }
        return tuple(assumption for assumption, applies in used.items() if applies)


def elastic_model(building: Building) -> ElasticModel:
    frame = build_frame(building, floor_weights(building))
    assembly = Assembly.of(frame.model)
    gravity = analyse_gravity(frame, assembly)
    compression = None
    if building.modelling.p_delta:
        compression = np.zeros(len(frame.model.bars))
        standing = [bar for s in frame.storeys for _, bar in (*s.columns, *s.walls)]
        compression[standing] = [gravity.sustained(bar) for bar in standing]
    lateral = LinearAnalysis(assembly, compression=compression)
    return ElasticModel(frame, gravity, lateral, find_modes(lateral), compression)
