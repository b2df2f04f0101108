"""The arguments of `hazard` and `risk` that the chosen hazard, or the chosen loss, leaves aside."""

from collections.abc import Mapping

from sismica.building.risk import RiskSettings
from sismica.key_use.losses import idle_in_the_model, idle_place, idle_settings
from sismica.language import Message
from sismica.psha.site import HazardModel, SiteHazard
from sismica.unused import note_unused


def note_unused_place(site: SiteHazard, model: HazardModel, typed: Mapping[str, object]) -> None:
    """`typed` holds the arguments latitude, longitude and site_period."""
    for names, reason in idle_place(site, model):
        for name in (name for name in names if typed[name] is not None):
            note_unused("option", name, reason)


def note_unused_model(site: SiteHazard, keys: Mapping[str, object]) -> None:
    """Of the keys of `[hazard]` that were given as an argument."""
    for names, reason in idle_in_the_model(site):
        for name in (name for name in names if name.split(".")[0] in keys):
            note_unused("key", f"hazard.{name}", reason)


def note_unused_settings(
    typed: Mapping[str, object], settings: RiskSettings, *, retrofit: bool, dynamic: bool
) -> None:
    """Of the keys of `[risk]` that were given as an argument, and are part of `settings`."""
    reasons: dict[str, Message] = {}
    for names, reason in idle_settings(settings, retrofit=retrofit, dynamic=dynamic):
        reasons = {name: reason for name in names if typed.get(name) is not None} | reasons
    for name, reason in reasons.items():
        note_unused("option", name, reason)
