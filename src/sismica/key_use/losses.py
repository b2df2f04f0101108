"""The inputs that the chosen hazard, or the chosen way to a loss, leaves aside.

The names are those of both the file's keys and the functions' arguments.
"""

from collections.abc import Iterator

from sismica.building.risk import RiskSettings
from sismica.language import Message, msg
from sismica.psha.site import FromCurves, FromSources, HazardModel, SiteHazard
from sismica.psha.site_effects import RatioFormula

_OF_CAPACITY = (
    *("weights", "shape", "height", "calibration", "anchors", "beta", "damage_losses"),
    *("damage_drifts", "drift_ratio", "period_law", "inelastic_displacement", "combination"),
)
_Reasons = Iterator[tuple[tuple[str, ...], Message]]


def idle_place(site: SiteHazard, model: HazardModel) -> _Reasons:
    place = "latitude", "longitude"
    if not isinstance(site, FromSources):
        yield ("site_period",), msg("The hazard that you gave already holds the site's soil.")
        if model.site or not isinstance(site, FromCurves):
            yield place, msg("The site is taken from the hazard's file, and not by coordinates.")
        elif not site.by_coordinates:
            yield place, msg("A site is found by its latitude and its longitude together.")
    elif model.site_effect:
        yield ("site_period",), msg("The site's effect comes from its ratios or its soil column.")
    elif not isinstance(site.effect, RatioFormula):
        yield ("site_period",), msg("The route rock has no effect of the site.")


def idle_in_the_model(site: SiteHazard) -> _Reasons:
    if not isinstance(site, FromSources):
        return
    kinds = {each.tectonic for each in site.sources} | {each.tectonic for each in site.scenarios}
    models = {site.models[kind] for kind in kinds}
    idle = {
        "vs30": models.isdisjoint(("zhao2006_slab", "abrahamson_silva1997")),
        "rake": "abrahamson_silva1997" not in models,
        "interface_sigma": "interface" not in kinds,
    }
    names = [key for key, is_idle in idle.items() if is_idle]
    names += (f"models.{kind}" for kind in site.model.models if kind not in kinds)
    yield tuple(names), msg("No source or scenario has a model that uses it.")


def idle_settings(settings: RiskSettings, *, retrofit: bool, dynamic: bool) -> _Reasons:
    if not retrofit:
        yield ("discount_rate", "life"), msg("It serves only to weigh a retrofit.")
    if not dynamic:
        yield ("records", "park_ang_beta"), msg("It serves only the dynamic analysis.")
    if settings.value is None:
        yield ("currency", "discount_rate", "life"), msg("The building has no value given.")
    if settings.vulnerability or settings.function:
        reason = msg("The vulnerability function that was given takes its place.")
        own = ("weights", "shape", "height", "anchors", "drift_ratio", "period_law")
        yield own if retrofit else _OF_CAPACITY, reason  # a retrofit shares the other settings
        if settings.vulnerability and not retrofit:
            yield ("dispersion",), reason
        return
    by_states = not settings.anchors and settings.calibration == "damage-states"
    if not (by_states or retrofit or dynamic):
        yield ("beta", "damage_losses", "damage_drifts"), msg("No damage states are used.")
    in_drifts = any(each.drift for each in settings.anchors)
    if not (in_drifts or (settings.damage_drifts and (by_states or dynamic))):
        yield ("height", "drift_ratio"), msg("No anchor or damage state is given as a drift.")
