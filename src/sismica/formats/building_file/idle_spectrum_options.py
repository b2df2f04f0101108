"""Which options of `spectrum` change nothing, found by tabulating again without each.

Eight editions take some twenty options in many combinations, so that a list of who uses what
would soon be wrong.
"""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any, get_args

from sismica.building.model import Building
from sismica.building.settings import Group, Performance, SoilType, Zone
from sismica.codes.tabulation import CodeSpectrum, Spectra, tabulate
from sismica.errors import InputError
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.settings import Either
from sismica.formats.building_file.spectrum_options import SpectrumOptions, chosen_codes
from sismica.language import msg
from sismica.unused import gathering_unused, note_unused

_CHOICES = {"zone": Zone, "group": Group, "performance": Performance, "soil": SoilType}
_ARGUMENTS = {"period": "site_period", "basic_overstrength": "r0"}  # where a key has another name
_PERIODS = (0.0, 0.05, 0.3, 0.7, 1.5, 2.5, 5.0)
_NUMBERS = [
    each.name for each in fields(CodeSpectrum) if not each.metadata and each.name != "working"
]


def note_idle_options(options: SpectrumOptions, building: Building | None, found: Spectra) -> None:
    """Report each option that neither its absence nor another value of it would show in."""
    periods = [each for each in _PERIODS if each <= max(found.periods)]

    def answer(changed: SpectrumOptions) -> object:
        try:
            with gathering_unused():
                spectra = tabulate(chosen_codes(changed, building), periods).spectra
        except InputError:
            return None
        return [[getattr(each, name) for name in _NUMBERS] for each in spectra]

    typed = list(_typed(options))
    own = answer(options) if typed else None
    for table, key in typed if own else ():
        if answer(_without(options, table, key)) != own:
            continue
        # A default that was typed is used, if another value in its place would matter.
        others = [answer(each) for each in _varied(options, table, key)]
        if not others or (own in others and all(each in (own, None) for each in others)):
            reason = msg(
                "It changes nothing in the spectra of {codes}.",
                codes=tuple(each.code for each in found.spectra),
            )
            note_unused("option", _ARGUMENTS.get(key, key), reason)


def _typed(options: SpectrumOptions) -> Iterator[tuple[str | None, str]]:
    """Each option, as the table that holds it and its key there."""
    if options.group:
        yield None, "group"
    # The reader of a table checks these two itself.
    of_table = ("column", "units") if options.spectrum and options.spectrum.file else ()
    for table in ("site", "system", "spectrum"):
        if keys := getattr(options, table):
            yield from ((table, key) for key in sorted(keys.given("code", "file", *of_table)))


def _rebuilt(keys: Keys, values: dict[str, Any]) -> Any:
    return type(keys).model_construct(**values)


def _without(options: SpectrumOptions, table: str | None, key: str) -> SpectrumOptions:
    keys = getattr(options, table) if table else options
    return _holding(options, table, _rebuilt(keys, keys.given(key)))


def _varied(options: SpectrumOptions, table: str | None, key: str) -> Iterator[SpectrumOptions]:
    keys = getattr(options, table) if table else options
    value = getattr(keys, key)
    others: list[object] = list(get_args(_CHOICES.get(key)))
    for factor in (0.7, 1.4):
        if isinstance(value, Either):
            others.append(value.model_copy(update={"x": factor * (value.x or 0)}))
        elif isinstance(value, float):
            others.append(factor * value)
    for other in others:
        yield _holding(options, table, keys.model_copy(update={key: other}))


def _holding(options: SpectrumOptions, table: str | None, keys: Any) -> SpectrumOptions:
    return options.model_copy(update={table: keys}) if table else keys
