"""The script of a building: the model, pushovers and record that `analyse` would run."""

from sismica.formats.opensees.script import Excitation, Push, opensees_script
from sismica.modelling.elastic import ElasticModel
from sismica.modelling.nonlinear import nonlinear_model
from sismica.modelling.response import (
    SENSES,
    Members,
    Shaking,
    load_pattern,
    push,
    substeps_for,
    worse_first,
)

_PAST_THE_LIMIT = 1.5


def building_script(elastic: ElasticModel, shaking: Shaking | None) -> str:
    structure, members = nonlinear_model(elastic).structure, Members(elastic)
    pushes = []
    for axis in (0, 1):
        # OpenSees needs a target, and its control of the roof cannot follow a snap-back.
        pattern = load_pattern(elastic, axis)
        ours, _ = worse_first(*(push(structure, members, axis, pattern, each) for each in SENSES))
        reach = float(ours.roof_displacements.max())
        roof = min(reach, _PAST_THE_LIMIT * ours.limit.roof_displacement) if ours.limit else reach
        pushes.append(Push(axis, pattern if ours.sense == "positive" else -pattern, roof))
    excitation = None
    if shaking:
        substeps = substeps_for(elastic, shaking.dt)
        excitation = Excitation(shaking.accelerations, shaking.dt, substeps)
    return opensees_script(structure, elastic.building.name, pushes, excitation)
