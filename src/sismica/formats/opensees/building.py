"""The script of a building: the model, pushovers and record that `analyse` would run."""

from sismica.formats.opensees.script import Excitation, Push, opensees_script
from sismica.modelling.elastic import ElasticModel
from sismica.modelling.nonlinear import nonlinear_model
from sismica.modelling.response import Members, Shaking, load_pattern, push, substeps_for

_PAST_THE_LIMIT = 1.5


def building_script(elastic: ElasticModel, shaking: Shaking | None) -> str:
    structure, members = nonlinear_model(elastic).structure, Members(elastic)
    pushes = []
    for axis in (0, 1):
        # OpenSees needs a target, and its control of the roof cannot follow a snap-back.
        ours = push(structure, members, axis, pattern := load_pattern(elastic, axis))
        reach = float(ours.roof_displacements.max())
        roof = min(reach, _PAST_THE_LIMIT * ours.limit.roof_displacement) if ours.limit else reach
        pushes.append(Push(axis, pattern, roof))
    excitation = None
    if shaking:
        substeps = substeps_for(elastic, shaking.dt)
        excitation = Excitation(shaking.accelerations, shaking.dt, substeps)
    return opensees_script(structure, elastic.building.name, pushes, excitation)
