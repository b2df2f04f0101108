"""The public functions on one section. Numbers are in SI units."""

from sismica.codes import concrete
from sismica.errors import InputError, require_positive
from sismica.language import msg
from sismica.members.curvature import Fibres, MomentCurvature
from sismica.members.interaction import InteractionDiagram, StressBlock
from sismica.members.profile import Profile
from sismica.members.sections import ConcreteSection, Section
from sismica.members.web import Web
from sismica.trace import Step
from sismica.units import FORCE


def _profile(section: Section, axis: int, sense: int) -> Profile:
    if not isinstance(section, ConcreteSection):
        raise InputError(
            msg('Section "{name}" is not a concrete column or beam.', name=section.name)
        )
    return Profile.of(section, axis, sense)


def moment_curvature(
    section: Section,
    axial: float = 0.0,
    *,
    axis: int = 1,
    sense: int = 1,
    softened_strain: float = 0.003,
    confined: bool = False,
) -> MomentCurvature:
    """The curve up to an extreme concrete strain of 0.003, under a constant `axial` load.

    Args:
        axial: Compression is positive.
        axis: 0 bends the section across its width, and 1 across its depth.
        sense: 1 compresses the top of a beam, and -1 its bottom.
        softened_strain: Where unconfined concrete is down to 0.85 f'c.
        confined: Whether the core follows Kent and Park's law.
    """
    profile = _profile(section, axis, sense)
    return Fibres(profile, softened_strain=softened_strain, confined=confined).analyse(axial)


def interaction_diagram(section: Section, *, axis: int = 1, sense: int = 1) -> InteractionDiagram:
    """Nominal strengths, without resistance factors."""
    return StressBlock(_profile(section, axis, sense)).diagram()


def flexural_strength(
    section: Section, axial: float = 0.0, *, axis: int = 1, sense: int = 1
) -> float:
    """The point of the interaction diagram at `axial`."""
    return StressBlock(_profile(section, axis, sense)).moment(axial)


def shear_strength(
    section: Section,
    axial: float = 0.0,
    *,
    axis: int = 1,
    sense: int = 1,
    resistance_factor: float = 0.75,
) -> float:
    """Of concrete and ties together, by the 2020 concrete rules."""
    require_positive(resistance_factor=resistance_factor)
    profile = _profile(section, axis, sense)
    profile.require_axial(axial, StressBlock(profile).compression_capacity)
    load = Step("P", axial, FORCE)
    return concrete.shear_strength(Web.of(profile), load, factor=resistance_factor).total.value
