"""Keys that a calculation reads, but that have nothing to act on in this building."""

import glob
from collections.abc import Iterator

from sismica.assessment import Assessment
from sismica.building.model import Building
from sismica.building.unknowns import has_assumed_steel, has_concrete_walls
from sismica.codes.editions import EDITIONS
from sismica.codes.lean import raises_forces
from sismica.key_use.losses import idle_in_the_model, idle_place, idle_settings
from sismica.key_use.parts import Run
from sismica.language import Message, msg
from sismica.members.materials import Masonry
from sismica.methods.design.results import Design
from sismica.methods.risk.results import Risk
from sismica.methods.soft_storey.verdict import SoftStorey
from sismica.modelling.description import Description
from sismica.psha.results import Hazard

_Idle = Iterator[tuple[str, Message]]  # patterns of keys with spaces between them, and the reason

_OF_A_WALL = ("tributary_area", "bears_on", "position", "cracking_shear", "free_top", "separate")


def member_keys(building: Building) -> Iterator[str]:
    """Yield the optional keys that members have, whether from the file or from a table."""
    walls = [wall for storey in building.storeys for wall in storey.walls]
    for key in _OF_A_WALL:
        if any(
            getattr(wall, key) is not None and getattr(wall, key) is not False for wall in walls
        ):
            yield f"walls.{key}"
    if any(column.position for storey in building.storeys for column in storey.columns):
        yield "columns.position"
    if any(storey.wall_height for storey in building.storeys):
        yield "storeys.wall_height"


def idle_keys(run: Run) -> _Idle:
    yield "site.corner", msg("This changes no figure. A corner building only gets a warning.")
    yield "cost", msg("A retrofit's cost counts only in the risk of the original building.")
    for rules in (_without_members, _of_the_edition, _of_the_lean, _of_the_soil, _of_the_losses):
        yield from rules(run)


def _without_members(run: Run) -> _Idle:
    building, storeys = run.building, run.building.storeys
    walls = [wall for storey in storeys for wall in storey.walls_that_are("infill", "bearing")]
    present = {
        "analysis.column_stiffness analysis.base": any(storey.columns for storey in storeys),
        "analysis.beam_stiffness": any(storey.beams or storey.walls for storey in storeys),
        "storeys.wall_height": any(storey.walls for storey in storeys),
        "soft_storey.gravity_shear_ratio": _has_slab_connections(run),
        "analysis.wall_stiffness": has_concrete_walls(building),
        "analysis.masonry_stiffness": any(isinstance(w.section.material, Masonry) for w in walls),
        "analysis.strut_width": any(wall.section.role == "infill" for wall in walls),
    }
    for key in (key for key in present if not present[key]):
        yield key, msg("The building has no member of the kind that this applies to.")
    columns = {c.section.name.split("*")[0] for storey in storeys for c in storey.columns}
    for name in (name for name in building.sections if name not in columns):
        keys = " ".join(f"sections.{_pattern(name)}.{key}" for key in ("poor_detailing", "ductile"))
        yield keys, msg("This applies only to the section of a column.")
    if not any(w.section.masonry_steel and w.section.masonry_steel.kind == "mesh" for w in walls):
        yield "masonry.edition", msg("One set of formulas serves the three editions.")
    if isinstance(run.result, Design):
        yield "probable_design*", msg("A design chooses its own bars.")
        if not run.has("history"):
            yield "analysis.p_delta", msg("A design treats P-Δ by its own rules.")
    if not has_assumed_steel(building):
        yield "probable_design*", msg("No column or beam lacks its bars, so none is assumed.")
    if not building.neighbours and isinstance(run.result, Description):
        yield "pounding.*", msg("The file names no neighbour, so this acts only if one is given.")
    if building.modelling.method == "static" and not run.has("design"):
        yield "analysis.combination", msg("The static method combines no modes.")


def _pattern(name: str) -> str:
    """Return a pattern that matches a name and holds no space."""
    return glob.escape(name).replace(" ", "?")


def _has_slab_connections(run: Run) -> bool:
    rated = run.result.soft_storey if isinstance(run.result, Assessment) else run.result
    if not isinstance(rated, SoftStorey) or rated.profile == "thesis":
        return True
    ratings = (rating for direction in rated.directions for rating in direction.ratings)
    return any(c.strengths.type.facts.on_slab for rating in ratings for c in rating.columns)


def _of_the_edition(run: Run) -> _Idle:
    building = run.building
    if building.site.spectrum is None or (run.has("design") and building.design.code):
        return
    code = EDITIONS[building.site.spectrum.code]
    of_cfe, reason = code.name == "cfe-2015", msg("{code} does not use this.", code=code.title)
    unused = {
        "system.R system.service_drift_limit": not code.is_elastic,
        "system.k1": code.conditions != "thirteen" and not run.has("check-1976"),
        "system.R0 system.redundancy": not of_cfe,
        "regularity_2004.* regularity_cfe.*": code.conditions == "thirteen",
        "regularity.*": code.conditions == "eleven" and not run.has("linear"),
    }
    yield from ((keys, reason) for keys in unused if unused[keys])
    if all(system.overstrength for system in building.systems) and not run.has("check-1976"):
        yield "system.k1 system.R0", msg("system.R gives the whole overstrength in its place.")
    if not (code.name == "ntc-2023" or has_concrete_walls(building)):
        yield "analysis.cautious_rules", msg("No unconfirmed rule eases a check of this building.")


def _of_the_lean(run: Run) -> _Idle:
    building = run.building
    if run.has("masonry"):  # its screening grades any lean
        return
    modelled = run.has("pushover", "history", "separation")
    keys = "inspection.tilt" if modelled else "inspection.tilt nonlinear.tilt.*"
    if all(system.lean_factor for system in building.systems):
        yield keys, msg("system.lean_factor gives the factor for the lean in its place.")
    elif not raises_forces(building.lean or 0):
        yield keys, msg("A lean of 1 % or less does not raise the seismic forces.")
    elif building.lean != building.inspection.tilt:
        yield "inspection.tilt", msg("The larger lean of nonlinear.tilt counts in its place.")


def _of_the_soil(run: Run) -> _Idle:
    building = run.building
    spectrum = building.site.spectrum
    derives_soil = spectrum and spectrum.code == "cfe-2015" and not spectrum.soil
    if not derives_soil:
        yield "site.shear_wave_speed", msg("Only a CFE spectrum with no soil given uses this.")
    if building.soft_storey.site_constant:
        yield "site.soil_class", msg("soft_storey.site_constant takes its place.")
    if building.foundation is None:
        yield "soils.*", msg("The file describes no foundation, so the base is fixed.")
        if not (derives_soil or (run.has("rating") and not building.site.soil_class)):
            yield "site.soil_depth", msg("No foundation, rating or CFE spectrum takes it here.")


def _of_the_losses(run: Run) -> _Idle:
    result = run.result.risk if isinstance(run.result, Assessment) else run.result
    if not isinstance(result, Risk | Hazard):
        return
    for names, reason in idle_in_the_model(result.site):
        yield " ".join(f"hazard.{name}" for name in names), reason
    for names, reason in idle_place(result.site, run.building.hazard):
        if names != ("site_period",):
            yield "site.latitude site.longitude", reason
        elif not (run.has("spectrum") or run.building.foundation):
            yield "site.period", reason
    if isinstance(result, Risk):
        ran = {"retrofit": run.has("retrofit"), "dynamic": run.has("dynamic-risk")}
        for names, reason in idle_settings(result.settings, **ran):
            yield " ".join(f"risk.{name} risk.{name}.*" for name in names), reason
