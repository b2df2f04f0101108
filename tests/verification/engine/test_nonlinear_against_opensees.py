"""Seeded frames against the OpenSeesPy scripts that the product exports for them."""

import numpy as np
import pytest
from random_frames import Frames, narrow_band

from sismica.engine.nonlinear.history import time_history
from sismica.engine.nonlinear.laws import BilinearImpact, Hertz, KelvinVoigt
from sismica.engine.nonlinear.pushover import pushover
from sismica.engine.nonlinear.structure import Damping
from sismica.formats.opensees.script import Excitation, Push, opensees_script

LAWS = ("bilinear", "peak-oriented", "softening")
PLANE, SPACE = 1e-3, 1e-2

pytestmark = pytest.mark.usefixtures("ops")


def exported(structure, **analyses):
    script = {"__name__": "exported"}
    exec(opensees_script(structure, "test", **analyses), script)
    return script


def compare_histories(compare, subject, structure, record, tolerance, substeps=1):
    ours = time_history(structure, record, 0.01, substeps=substeps)
    theirs = exported(structure, shaking=Excitation(record, 0.01, substeps))["history"]()
    assert (ours.outcome, theirs["outcome"], ours.split_steps) == ("finished", "finished", 0)
    axes = slice(1 if structure.model.plane else 2)
    for body, drifts in zip(ours.peaks, theirs["drifts"], strict=True):
        compare(subject, body.drifts[:, axes, 0], np.array(drifts)[:, axes], rel=tolerance)
    assert ours.energy.error < 1e-6
    assert max(spring.ductility for spring in ours.springs) > 3
    return ours, theirs


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("law", LAWS)
def test_plane_frames(compare, law, seed):
    damping = Damping(0.05, (1.2, 0.24)) if seed else Damping()
    structure = Frames(seed, law).add(5, 2, damping=damping).structure(tilt=0.002 * seed)
    compare_histories(compare, "opensees.plane", structure, narrow_band(seed, 12, 0.22, 1.4), PLANE)


@pytest.mark.parametrize("feature", ["struts", "soil", "shear"])
def test_struts_soil_springs_and_shear_failure(compare, feature):
    structure = Frames(5, "softening").add(4, 2, **{feature: True}).structure()
    ours, _ = compare_histories(
        compare, "opensees.plane", structure, narrow_band(5, 12, 0.24, 1.1), PLANE
    )
    where = {"struts": "axial", "shear": "shear", "soil": "start"}[feature]
    assert max(spring.ductility for spring in ours.springs if spring.place.where == where) > 4


@pytest.mark.parametrize(
    ("law", "features"),
    [
        ("bilinear", {"soil": True}),
        ("peak-oriented", {"struts": True}),
        ("softening", {"shear": True}),
    ],
)
def test_space_frames_under_two_components(compare, law, features):
    structure = Frames(7, law, plane=False).add(3, 1, **features).structure()
    compare_histories(compare, "opensees.space", structure, narrow_band(7, 8, 0.25, 0.9), SPACE)


CONTACTS = {
    "linear": KelvinVoigt(2e8),
    "kelvin-voigt": KelvinVoigt.rebounding(2e8, 0.65, 3e4),
    "hertz": Hertz(4e9),
    "hertzdamp": Hertz.rebounding(4e9, 0.65),
    "bilinear": BilinearImpact.rebounding(4e9, 0.65, 0.004),
}


@pytest.mark.parametrize("law", CONTACTS)
def test_pounding(compare, law):
    frames = Frames(3).add(4, 1).add(2, 1, at=8)
    structure = frames.structure(frames.contacts(0.005, CONTACTS[law]))
    # OpenSees's ImpactMaterial counts the whole first step as penetration, so it needs a finer one.
    substeps = 40 if law == "bilinear" else 4
    ours, theirs = compare_histories(
        compare,
        "opensees.pounding_drifts",
        structure,
        narrow_band(3, 5, 0.25, 1.1),
        PLANE,
        substeps,
    )
    assert ours.impacts.sum() > 2
    compare("opensees.pounding_forces", ours.contact_forces, theirs["contact_forces"], rel=0.01)


@pytest.mark.parametrize("plane", [True, False])
@pytest.mark.parametrize("law", LAWS)
def test_pushover_curves(compare, law, plane):
    structure = (
        Frames(11, law, plane=plane)
        .add(4, 2 if plane else 1, struts=law == "softening")
        .structure()
    )
    pattern = np.arange(1.0, 5) * (1 if plane else -1)
    ours = pushover(structure, pattern, 0, roof=0.4)
    script = exported(structure, pushes=[Push(0, pattern, 0.4)])
    theirs = script["pushover"](script["PUSHOVERS"][0])
    assert (ours.outcome, theirs["roof_displacements"][-1]) == ("finished", pytest.approx(0.4))
    shears = np.interp(
        ours.displacements[:, -1], theirs["roof_displacements"], theirs["base_shears"]
    )
    subject, share = ("plane_pushovers", PLANE) if plane else ("space_pushovers", SPACE)
    compare(f"opensees.{subject}", ours.base_shears, shears, rel=share, of=shears.max())
    assert ours.ductility[-1].max() > 5
    assert law != "softening" or shears[-1] < 0.9 * shears.max()
