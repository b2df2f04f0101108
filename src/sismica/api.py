"""The public functions. Numbers are in SI units."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import get_args

from sismica.assessment import assess as assess
from sismica.assessment import masonry as masonry
from sismica.assessment import soft_storey as soft_storey
from sismica.building.model import Building
from sismica.building.settings import Profile
from sismica.codes import concrete
from sismica.codes.editions import EDITIONS
from sismica.codes.ntc2017 import Ntc2020
from sismica.codes.tabulation import Spectra, tabulate
from sismica.errors import InputError, at, require_positive
from sismica.formats import results
from sismica.formats.building_file.keys import read_keys, with_unit
from sismica.formats.building_file.reader import read_building
from sismica.formats.building_file.spectrum_options import SpectrumOptions, chosen_codes
from sismica.language import LANGUAGES, Language, msg
from sismica.members.curvature import Fibres, MomentCurvature
from sismica.members.interaction import InteractionDiagram, StressBlock
from sismica.members.profile import Profile as SectionProfile
from sismica.members.sections import ConcreteSection, Section
from sismica.members.web import Web
from sismica.modelling.description import check as check
from sismica.report import files
from sismica.report.summaries import Result
from sismica.trace import Step
from sismica.units import FORCE, Display, UnitSystem

FilePath = str | PathLike[str]


def _one_of(name: str, value: object, allowed: Sequence[str]) -> None:
    if value not in allowed:
        raise InputError(at(name, msg("Use one of: {names}.", names=tuple(allowed))))


def load(path: FilePath, *, profile: Profile | None = None) -> Building:
    """Read and validate a building file. `profile` replaces its soft-storey profile."""
    building = read_building(Path(path))
    if profile is None:
        return building
    _one_of("profile", profile, get_args(Profile))
    return replace(building, soft_storey=replace(building.soft_storey, profile=profile))


def save(
    result: Result,
    path: FilePath,
    *,
    lang: Language = "es",
    display_units: UnitSystem = "mks",
    project: str = "",
    author: str = "",
) -> None:
    """Write a result in the format that the extension of `path` names.

    `project` and `author` go on the cover of a PDF or a Word document.
    """
    _one_of("lang", lang, LANGUAGES)
    _one_of("display_units", display_units, get_args(UnitSystem))
    files.write(result, Path(path), Display(lang, display_units), project, author)


def to_dict(result: Result, *, lang: Language = "es") -> dict[str, object]:
    """What `--json` prints."""
    _one_of("lang", lang, LANGUAGES)
    return results.to_dict(result, lang)


def spectrum(
    *codes: str,
    source: Building | FilePath | None = None,
    column: str | None = None,
    units: str | None = None,
    zone: str | None = None,
    site_period: float | str | None = None,
    a0: float | str | None = None,
    c: float | str | None = None,
    ta: float | str | None = None,
    tb: float | str | None = None,
    k: float | None = None,
    r: float | None = None,
    damping: float | None = None,
    performance: str | None = None,
    a0r: float | str | None = None,
    cr: float | str | None = None,
    soil: str | None = None,
    tc: float | str | None = None,
    r0: float | None = None,
    redundancy: float | None = None,
    q: float | None = None,
    k1: float | None = None,
    overstrength: float | None = None,
    irregularity: float | None = None,
    group: str | None = None,
    periods: Sequence[float | str] | None = None,
) -> Spectra:
    """Tabulate the editions `codes`, or all those that the data allow.

    `source` is a building, its file, or a table of periods and ordinates. A quantity is a
    number in SI units or text with its unit, such as "0.25 g". Parameters and tables apply to
    the editions since 2017 if any is named, and otherwise to the first; beside a0r, cr, soil or
    tc they apply to the CFE manual.
    """

    def given(**values: object) -> dict[str, object]:
        return {key: value for key, value in values.items() if value is not None}

    building, table = None, None
    if isinstance(source, Building):
        building = source
    elif source is not None and Path(source).suffix.lower() == ".toml":
        building = load(source)
    elif source is not None:
        table = str(source)
    typed = given(
        file=table, column=column, units=units, k=k, r=r, damping=damping, performance=performance
    )
    typed |= given(
        a0=with_unit(a0, "m/s2"),
        c=with_unit(c, "m/s2"),
        Ta=with_unit(ta, "s"),
        Tb=with_unit(tb, "s"),
    )
    of_cfe = given(
        a0r=with_unit(a0r, "m/s2"), cr=with_unit(cr, "m/s2"), soil=soil, Tc=with_unit(tc, "s")
    )
    typed |= of_cfe
    later = [name for name, code in EDITIONS.items() if name in codes and issubclass(code, Ntc2020)]
    if of_cfe:
        later = ["cfe-2015"]
    options = read_keys(
        SpectrumOptions,
        codes=list(codes),
        site=given(zone=zone, period=with_unit(site_period, "s")),
        system=given(
            Q=q, k1=k1, R=overstrength, R0=r0, redundancy=redundancy, irregularity=irregularity
        ),
        spectrum={"code": (*later, *codes, "ntc-2020")[0], **typed} if typed else None,
        group=group,
        periods=None if periods is None else [with_unit(period, "s") for period in periods],
    )
    inputs = building.files if building else (table,) if table else ()
    return replace(tabulate(chosen_codes(options, building), options.periods), files=inputs)


def _profile(section: Section, axis: int, sense: int) -> SectionProfile:
    if not isinstance(section, ConcreteSection):
        raise InputError(
            msg('Section "{name}" is not a concrete column or beam.', name=section.name)
        )
    return SectionProfile.of(section, axis, sense)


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
