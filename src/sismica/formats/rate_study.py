"""The file that asks for spectra of a uniform rate of failure."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from sismica.errors import InputError, located
from sismica.formats.building_file.keys import Keys, read_keys
from sismica.formats.building_file.pounding import RecordKeys
from sismica.formats.building_file.risk import ReturnPeriods
from sismica.formats.building_file.syntax import parse, read_text
from sismica.formats.building_file.values import ONE_OR_MANY, number, quantity, short_for
from sismica.language import msg
from sismica.methods.design.uniform_rate import BIN, SeedSource, Study
from sismica.motion.green import SPEED, Earthquake
from sismica.psha.mexico_city import SOURCES
from sismica.psha.sources import Characteristic, GutenbergRichter
from sismica.units import STRESS_DROP, TIME, VELOCITY

Magnitude = Annotated[float, number(3, 9.5)]
StressDrop = Annotated[float, quantity(STRESS_DROP, 1, 3000)]
Speed = Annotated[float, quantity(VELOCITY, 1000, 6000)]
_LAWS = {source.name: source.law for source in SOURCES}


class LawKeys(Keys):
    source: Literal["Guerrero-Michoacán", "Guerrero"] | None = None
    rate: Annotated[float, number(1e-6, 1e3)] | None = None
    least: Magnitude | None = None
    greatest: Magnitude | None = None
    beta: Annotated[float, number(0.1, 6)] | None = None
    mean: Magnitude | None = None
    sigma: Annotated[float, number(0.05, 2)] | None = None

    def build(self) -> GutenbergRichter | Characteristic:
        typed = self.model_fields_set - {"rate", "least", "greatest"}
        if self.source and len(self.model_fields_set) == 1:
            return _LAWS[self.source]
        if (
            self.rate
            and self.least
            and self.greatest
            and self.least < self.greatest
            and typed in ({"beta"}, {"mean", "sigma"})
        ):
            return (GutenbergRichter if self.beta else Characteristic)(**self.given())
        raise InputError(
            msg(
                "A law is a source's name; or rate, least and greatest, with beta or with mean and "
                "sigma."
            )
        )


class SourceKeys(Keys):
    record: Annotated[RecordKeys, short_for("file")]
    seed_magnitude: Magnitude
    seed_stress_drop: StressDrop
    stress_drop: StressDrop | None = None
    magnitudes: Annotated[list[Magnitude], Field(min_length=2, max_length=2)]
    law: Annotated[LawKeys, short_for("source")]
    shear_wave_speed: Speed = SPEED

    def build(self, folder: Path) -> SeedSource:
        low, high = sorted(self.magnitudes)
        magnitudes = tuple(
            round(low + BIN * index, 6) for index in range(int((high - low) / BIN + 1e-6) + 1)
        )
        seed = Earthquake(self.seed_magnitude, self.seed_stress_drop)
        return SeedSource(
            self.record.build(folder),
            seed,
            self.stress_drop or seed.stress_drop,
            magnitudes,
            self.law.build(),
            self.shear_wave_speed,
        )


class StudyKeys(Keys):
    sources: Annotated[list[SourceKeys], Field(min_length=1, max_length=20)]
    return_periods: ReturnPeriods
    ductilities: (
        Annotated[
            list[Annotated[float, number(1, 12)]], ONE_OR_MANY, Field(min_length=1, max_length=30)
        ]
        | None
    ) = None
    hardenings: (
        Annotated[
            list[Annotated[float, number(0, 0.9)]], ONE_OR_MANY, Field(min_length=1, max_length=30)
        ]
        | None
    ) = None
    periods: (
        Annotated[
            list[Annotated[float, quantity(TIME, 0.05, 10)]], Field(min_length=1, max_length=300)
        ]
        | None
    ) = None
    records: Annotated[int, Field(ge=2, le=100_000)] | None = None
    seed: Annotated[int, Field(ge=0, le=10**9)] | None = None
    period_dispersion: Annotated[float, number(0, 0.6)] | None = None
    strength_dispersion: Annotated[float, number(0, 0.8)] | None = None
    correlation: Annotated[float, number(-1, 1)] | None = None


class _File(Keys):
    format: int
    uniform_rate: StudyKeys


def read_study(path: Path) -> Study:
    text = read_text(path)
    with located(path):
        keys = read_keys(_File, **parse(text)).uniform_rate
        sources = tuple(each.build(path.parent) for each in keys.sources)
    given: dict[str, Any] = {
        key: tuple(sorted(set(value))) if isinstance(value, list) else value
        for key, value in keys.given("sources").items()
    }
    # The thesis takes more uncertainty once the frame yields.
    usual: dict[str, Any] = (
        {"period_dispersion": 0.3, "strength_dispersion": 0.35}
        if max(keys.ductilities or [1]) > 1
        else {}
    )
    return Study(
        sources,
        files=(str(path), *(file for each in sources for file in each.record.files)),
        **usual | given,
    )
