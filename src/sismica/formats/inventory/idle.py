"""The columns and options of an inventory that were read, and that no calculation then needed."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath

from sismica.batch.fingerprint import fingerprint
from sismica.city.entries import Entry
from sismica.city.ranking import Choices, Work
from sismica.formats.inventory.reader import Origin
from sismica.language import Message, msg
from sismica.psha.site import HazardModel
from sismica.unused import note_unused

_NO_LOSS = msg("It serves only the losses, which --no-loss leaves out.")
_NO_ROW_LOSES = msg("It serves only the losses, and no row has all that a loss needs.")
_NO_RATING = msg("It serves only to rate assumed frames, which --no-rating leaves out.")
_NO_ROW_RATED = msg("It serves only to rate assumed frames, and no row is rated so.")
_NO_ROW_SCREENED = msg("It serves only to screen or rate a frame, and no row is screened or rated.")
_NO_FUNCTIONS = msg("It serves only with --vulnerability.")
_ONLY_LISTED = msg("It is only copied to the results, since no calculation here needs it.")
_OWN_HAZARD = msg(
    "An inventory takes one hazard for all its rows, and not that of a building file."
)


def note_idle_columns(
    origin: Origin, entries: Sequence[Entry], choices: Choices, work: Work
) -> None:
    no_loss = None if work.loss else _NO_ROW_LOSES if choices.loss else _NO_LOSS
    no_frames = None if work.frames else _NO_ROW_RATED if choices.rate else _NO_RATING
    no_screen = None if work.frames or work.screen else _NO_ROW_SCREENED
    gives_zone = (work.screen or work.gaps) and any(e.site_period and not e.zone for e in entries)
    reasons: dict[str, Message | None] = {
        "value": no_loss and msg("{reason} It is only copied to the results.", reason=no_loss),
        "number": None if "number" in origin.factors else no_loss,
        "taxonomy": _NO_FUNCTIONS if choices.loss and not choices.functions else no_loss,
        "bay": no_frames,
        "ground_height": None if work.gaps else no_frames,
        "storey_height": None if work.gaps else no_frames,
        "bays": no_screen,
        "bays_y": no_screen,
        "column": no_screen,
        "site_period": None if work.frames or work.loss or gives_zone else _ONLY_LISTED,
    }
    for key, title, file in origin.columns:
        if (reason := reasons.get(key)) and any(getattr(e, key) is not None for e in entries):
            note_unused("column", title, reason, file)
    usual = fingerprint(HazardModel())
    for building in {id(e.building): e.building for e in entries if e.building}.values():
        if building.files and fingerprint(building.hazard) != usual:
            note_unused("key", "hazard", _OWN_HAZARD, PurePath(building.files[0]).name)


def note_idle_options(for_loss: Mapping[str, object], choices: Choices, work: Work) -> None:
    """`for_loss` has the value of each option that serves the losses, by its name."""
    if choices.screen and not work.screen:
        note_unused("option", "screen", msg("No row has all that the quick screen needs."))
    for name in (name for name, value in for_loss.items() if value is not None):
        if not work.loss:
            note_unused("option", name, _NO_ROW_LOSES if choices.loss else _NO_LOSS)
        elif name == "taxonomy_mapping" and not choices.functions:
            note_unused("option", name, _NO_FUNCTIONS)
        elif name == "taxonomy_mapping" and not choices.weights:
            note_unused("option", name, msg("It lists the taxonomy of no row."))
        elif name in ("vulnerability", "taxonomy_mapping") and not work.given_functions:
            note_unused("option", name, msg("No row that has a loss takes one of its functions."))
