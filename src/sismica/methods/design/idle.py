"""The settings of a design that its method, or the way it is run, leaves without effect."""

from collections.abc import Iterator

from sismica.building.design import DesignSettings
from sismica.language import Message, msg

_OF_SIZING = (
    *("size_step", "column_sides", "beam_depths", "beam_widths", "storeys_alike"),
    "longest_period",
)
_OF_DISPLACEMENTS = (
    *("service", "incipient", "service_drift", "collapse_drift", "yield_drift"),
    *("yield_coefficient", "hinge_stiffness", "hinge_length", "hinged_storeys", "longest_period"),
)


def idle_settings(settings: DesignSettings, *, validate: bool, compare: bool) -> dict[str, Message]:
    """Return each setting that cannot change this design, with the reason."""
    found = _reasons(settings, validate=validate, compare=compare)
    return {key: reason for keys, reason in found for key in keys}


def _reasons(
    settings: DesignSettings, *, validate: bool, compare: bool
) -> Iterator[tuple[tuple[str, ...], Message]]:
    if settings.yield_drift:
        yield ("yield_coefficient",), msg("The yield drift is given, and so is not derived.")
    if settings.method == "displacement" and settings.service and settings.collapse:
        yield ("code",), msg("Both demands are given, so the design takes no code's spectrum.")
    if not settings.sizing:
        yield _OF_SIZING, msg("The file's sizes are kept, so no member is sized.")
    if not validate:
        yield ("records", "seed"), msg("The time histories are left out.")
    if compare:  # the other methods take the rest
        return
    yield ("compare",), msg("No comparison with the other methods was asked for.")
    if settings.method != "force-iterated":
        yield ("modular_ratio",), msg("Only the method force-iterated uses it.")
    if settings.method != "displacement":
        demand = () if validate else ("collapse",)
        yield (
            (*_OF_DISPLACEMENTS, *demand),
            msg("This is a design by forces, which does not use it."),
        )
