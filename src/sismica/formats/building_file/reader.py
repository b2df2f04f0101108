"""Reading a building file, with every error reported at once."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, ValidationError

from sismica.building.design import DesignSettings
from sismica.building.geometry import TOLERANCE, Grid
from sismica.building.model import Building, Neighbour
from sismica.building.risk import RiskSettings
from sismica.building.settings import (
    Declared,
    Group,
    Modelling,
    PoundingSettings,
    Site,
    SoilLayer,
    Supplied,
)
from sismica.building.storey import Storey
from sismica.building.unknowns import warnings_on_unknowns
from sismica.building.validation import find_errors, find_warnings
from sismica.codes.editions import code_at
from sismica.errors import InputError, Problems, at, located
from sismica.formats.building_file.design import DesignKeys
from sismica.formats.building_file.foundation import FoundationKeys, SoilKeys, build_soils
from sismica.formats.building_file.hazard import HazardKeys
from sismica.formats.building_file.keys import Keys, problems_of
from sismica.formats.building_file.masonry import InspectionKeys, MasonryMethodKeys
from sismica.formats.building_file.member_tables import read_members
from sismica.formats.building_file.members import BeamKeys, ColumnKeys, WallKeys
from sismica.formats.building_file.nonlinear import NonlinearKeys, ProbableDesignKeys
from sismica.formats.building_file.pounding import NeighbourKeys, PoundingKeys
from sismica.formats.building_file.retrofit import ChangeKeys, changed, overlaid, with_steel_of
from sismica.formats.building_file.risk import Money, RiskKeys
from sismica.formats.building_file.sections import (
    MaterialKeys,
    SectionKeys,
    build_sections,
    default_assumptions,
)
from sismica.formats.building_file.settings import (
    AnalysisKeys,
    SiteKeys,
    SoftStoreyKeys,
    SuppliedKeys,
    SystemKeys,
    declared_conditions,
)
from sismica.formats.building_file.storeys import StoreyBuilder, StoreyKeys, expand
from sismica.formats.building_file.syntax import parse, read_text
from sismica.formats.building_file.typed_keys import note_unplaced, typed_keys
from sismica.formats.building_file.values import FARTHEST, Label, Names, quantity
from sismica.formats.limits import (
    MEMBERS,
    MOST_GRID_LINES,
    MOST_JOINTS,
    MOST_MEMBERS,
    MOST_STOREYS,
    over,
)
from sismica.formats.text import beside
from sismica.language import Message, msg
from sismica.members.materials import Steel
from sismica.members.sections import Section
from sismica.modelling.probable import with_probable_steel
from sismica.motion.record import Record
from sismica.units import LENGTH, parse_quantity
from sismica.unused import gathering_unused, note_unused

_GridLines = Annotated[
    dict[str, Annotated[float, quantity(LENGTH, -FARTHEST, FARTHEST)]],
    Field(max_length=MOST_GRID_LINES),
]


class GridKeys(Keys):
    x: _GridLines = Field(default_factory=dict)
    y: _GridLines = Field(default_factory=dict)


class TableKeys(Keys):
    columns: Label | None = None
    beams: Label | None = None
    walls: Label | None = None


class BuildingKeys(Keys):
    format: int
    name: Label | None = None
    year: Annotated[int, Field(ge=1500, le=2200)] | None = None
    group: Group = "B"
    site: SiteKeys = SiteKeys()
    system: SystemKeys = SystemKeys()
    grid: GridKeys = GridKeys()
    materials: MaterialKeys = MaterialKeys()
    sections: dict[str, SectionKeys]
    storeys: Annotated[list[StoreyKeys], Field(min_length=1, max_length=MOST_STOREYS)]
    tables: TableKeys = TableKeys()
    analysis: AnalysisKeys = AnalysisKeys()
    nonlinear: NonlinearKeys = NonlinearKeys()
    foundation: FoundationKeys | None = None
    soils: Annotated[list[SoilKeys], Field(max_length=20)] = Field(default_factory=list)
    neighbours: Annotated[list[NeighbourKeys], Field(max_length=12)] = Field(default_factory=list)
    pounding: PoundingKeys = PoundingKeys()
    probable_design: ProbableDesignKeys | None = None
    hazard: HazardKeys = HazardKeys()
    risk: RiskKeys | None = None
    design: DesignKeys = DesignKeys()
    retrofit_of: Label | None = None
    cost: Money | None = None
    changes: list[ChangeKeys] = Field(default_factory=list)
    soft_storey: SoftStoreyKeys = SoftStoreyKeys()
    masonry: MasonryMethodKeys = MasonryMethodKeys()
    inspection: InspectionKeys = InspectionKeys()
    supplied: SuppliedKeys = SuppliedKeys()
    regularity: dict[str, bool] = Field(default_factory=dict)
    regularity_2004: dict[str, bool] = Field(default_factory=dict)
    regularity_cfe: dict[str, bool] = Field(default_factory=dict)


def read_building(path: Path, *, alone: bool = False) -> Building:
    """`alone` leaves out its neighbours, records and risk, so that files may name each other."""
    return building_from(read_text(path), path, alone=alone)


def building_from(
    text: str,
    path: Path,
    *,
    alone: bool = False,
    assume_steel: bool = True,
    is_retrofit: bool = False,
) -> Building:
    """As if `path` held `text`. A retrofit's own retrofit is not read: it might be itself."""
    with gathering_unused() as notes:
        building = _read(
            text, path, alone=alone, assume_steel=assume_steel, is_retrofit=is_retrofit
        )
    unused = tuple(dict.fromkeys(replace(each, file=each.file or path.name) for each in notes))
    for each in unused:  # for the file that names this one, if any does
        note_unused(each.kind, each.name, each.reason, each.file)
    return replace(building, unused=unused)


def _read(text: str, path: Path, *, alone: bool, assume_steel: bool, is_retrofit: bool) -> Building:
    with located(path):
        typed, original = parse(text), None
        if isinstance(name := typed.get("retrofit_of"), str):
            if (file := beside(path.parent, name)).parent != path.parent:
                raise InputError(msg("retrofit_of: keep both files in one folder."))
            typed = overlaid(parse(read_text(file)), typed)
            with gathering_unused():  # this file is read with all that the original holds
                original = read_building(file, alone=True)
        elif stray := sorted(typed.keys() & {"cost", "changes"}):
            raise InputError(
                msg("{first} and {second} go together.", first=stray[0], second="retrofit_of")
            )
        names, problems = _names(typed), Problems()
        for problem in _grid_errors(names.grid):
            problems.add("grid", problem)
        try:
            keys = BuildingKeys.model_validate(typed, context=names)
        except ValidationError as error:
            raise InputError(*problems.found, *problems_of(error, typed)) from None
        neighbours, records = ((), ()) if alone else _surroundings(keys, path.parent, problems)
        studies = {} if alone else _studies(keys, path, problems)
        building = _build(keys, names, path, problems)
        files = [file for each in neighbours for file in each.building.files]
        files += (file for record in records for file in record.files)
        files += (file for part in (*studies.values(), original) if part for file in part.files)
        building = replace(
            building,
            neighbours=neighbours,
            records=records,
            cost=keys.cost,
            files=tuple(dict.fromkeys((*building.files, *files))),
            text=text,
            keys=typed_keys(typed),
            **studies,
        )
        building = replace(building, warnings=(*building.warnings, *warnings_on_unknowns(building)))
        if original:
            building = _inheriting(building, original)
        if keys.risk and keys.risk.retrofit and not (alone or original or is_retrofit):
            with located("risk.retrofit"):
                file = beside(path.parent, keys.risk.retrofit)
                retrofit = building_from(read_text(file), file, is_retrofit=True)
            building = replace(
                building,
                retrofit=retrofit,
                files=tuple(dict.fromkeys((*building.files, *retrofit.files))),
            )
        if keys.probable_design is None or not assume_steel:
            return building
        with located("probable_design"):
            return with_probable_steel(building, keys.probable_design.build(), *_steels(keys))


def _steels(keys: BuildingKeys) -> tuple[Steel | None, Steel | None]:
    bars, ties = keys.materials.steel, keys.materials.tie_steel
    return bars.build() if bars else None, ties.build() if ties else None


def _studies(keys: BuildingKeys, path: Path, problems: Problems) -> dict[str, Any]:
    found: dict[str, Any] = {}
    with problems.gather("hazard"):
        found["hazard"] = keys.hazard.build(path.parent)
    with problems.gather("risk"):
        if keys.risk:
            found["risk"] = RiskSettings(**keys.risk.changes(path.parent, RiskSettings()))
    with problems.gather("design"):
        steel, ties = _steels(keys)
        found["design"] = DesignSettings(
            steel=steel, tie_steel=ties, **keys.design.changes(path.parent, DesignSettings())
        )
    return found


def _inheriting(building: Building, original: Building) -> Building:
    warnings, assumptions = list(building.warnings), building.assumptions
    if original.supplied != Supplied() and building.supplied == Supplied():
        warnings.append(
            msg("The values supplied for the original building do not apply to its retrofit.")
        )
    storeys = with_steel_of(building.storeys, original.storeys)
    sections = {m.section.name: m.section for s in storeys for m in s.columns}
    sections |= {m.section.name: m.section for s in storeys for m in s.beams}
    if sections.keys() - building.sections.keys():
        warnings, assumptions = (
            [original.warnings[0], *warnings],
            (*assumptions, *original.assumptions),
        )
    return replace(
        building,
        storeys=storeys,
        sections={**building.sections, **sections},
        warnings=tuple(warnings),
        assumptions=tuple(dict.fromkeys(assumptions)),
    )


def _surroundings(
    keys: BuildingKeys, folder: Path, problems: Problems
) -> tuple[tuple[Neighbour, ...], tuple[Record, ...]]:
    neighbours, records = [], []
    for count, entry in enumerate(keys.neighbours, 1):
        with problems.gather(f"neighbours[{count}]"):
            neighbours.append(entry.build(folder, partial(read_building, alone=True)))
    for count, record in enumerate(keys.pounding.records, 1):
        with problems.gather(f"pounding.records[{count}]"):
            records.append(record.build(folder))
    return tuple(neighbours), tuple(records)


def _table(typed: object, key: str) -> Mapping[str, object]:
    found = typed.get(key) if isinstance(typed, dict) else None
    return found if isinstance(found, dict) else {}


def _names(typed: Mapping[str, object]) -> Names:
    """From the file as it is: a bad value here is reported with the rest, later."""

    def lines(axis: str) -> dict[str, float]:
        found = {}
        for index, (name, value) in enumerate(_table(typed.get("grid"), axis).items()):
            found[name] = 1e6 + index  # apart from every real line
            with suppress(InputError):
                found[name] = parse_quantity(value, LENGTH)
        return found

    sections = _table(typed, "sections")
    # A misspelt "thickness" should cost one error, and not another for each wall.
    is_wall = {
        name: "thickness" in (keys := _table(sections, name))
        or not keys.keys() & {"size", "diameter", "bars", "top"}
        for name in sections
    }
    return Names(Grid(lines("x"), lines("y")), is_wall)


def _grid_errors(grid: Grid) -> Iterator[Message]:
    for name in sorted(grid.x.keys() & grid.y.keys()):
        yield msg('Line "{name}" is in both x and y. Rename one.', name=name)
    for lines in (grid.x, grid.y):
        yield from (
            msg('The name "{name}" may hold no hyphen, plus sign, comma or bracket.', name=name)
            for name in lines
            if re.search(r"[-+,()]", name)
        )
        ordered = sorted(lines, key=lambda name: lines[name])
        yield from (
            msg('Lines "{first}" and "{second}" are in the same place.', first=first, second=second)
            for first, second in pairwise(ordered)
            if lines[second] - lines[first] < 2 * TOLERANCE
        )


def _grid_warnings(grid: Grid) -> Iterator[Message]:
    for axis, lines in (("x", grid.x), ("y", grid.y)):
        if (places := list(lines.values())) not in (sorted(places), sorted(places, reverse=True)):
            problem = msg(
                "The lines are out of order. Each value is a position, not a bay's width."
            )
            yield at(f"grid.{axis}", problem)


def _build(keys: BuildingKeys, names: Names, path: Path, problems: Problems) -> Building:
    grid, folder = names.grid, path.parent
    sections = build_sections(keys.sections, keys.materials, problems)
    storeys = () if problems.found else _storeys(keys, names, sections, folder, problems)
    if storeys:
        problems.found += find_errors(storeys)
        supplied = keys.supplied.build(grid, storeys, problems)

    site = Site(**keys.site.given("spectrum"))
    with problems.gather("site.spectrum"):
        if keys.site.spectrum:
            site = Site(spectrum=keys.site.spectrum.build(folder), **keys.site.given("spectrum"))
    with problems.gather():
        if site.spectrum:
            code_at(site)
    with problems.gather("regularity"):
        thirteen = declared_conditions(keys.regularity, 13)
    with problems.gather("regularity_2004"):
        eleven = declared_conditions(keys.regularity_2004, 11)
    with problems.gather("regularity_cfe"):
        if keys.regularity_cfe and keys.regularity_2004:
            raise InputError(msg("These are the conditions of regularity_2004. Keep one table."))
        if keys.regularity_cfe:
            eleven = declared_conditions(keys.regularity_cfe, 11)
    with problems.gather("inspection"):
        inspection = keys.inspection.build(keys.year)
    soils: tuple[SoilLayer, ...] = ()
    with problems.gather("soils"):
        soils = build_soils(keys.soils, site)
    with problems.gather("foundation"):
        foundation = keys.foundation.build(storeys, soils) if keys.foundation else None
        if foundation and keys.analysis.base == "pinned":
            raise InputError(msg('A rigid foundation needs analysis.base = "fixed".'))
    problems.raise_any()
    note_unplaced(keys.sections, keys.materials, storeys)

    named = [keys.site.spectrum and keys.site.spectrum.file, *keys.tables.given().values()]
    return Building(
        name=keys.name or path.stem,
        grid=grid,
        sections=sections,
        storeys=storeys,
        year=keys.year,
        group=keys.group,
        site=site,
        systems=(keys.system.build("x"), keys.system.build("y")),
        modelling=Modelling(**keys.analysis.given()),
        nonlinear=keys.nonlinear.build(),
        foundation=foundation,
        soft_storey=keys.soft_storey.build(),
        soils=soils,
        pounding=PoundingSettings(**keys.pounding.changes()),
        masonry=keys.masonry.build(),
        inspection=inspection,
        supplied=supplied,
        declared=Declared(thirteen, eleven),
        warnings=(
            *_grid_warnings(grid),
            *find_warnings(storeys),
            *(site.spectrum.table.warnings if site.spectrum and site.spectrum.table else ()),
        ),
        assumptions=tuple(dict.fromkeys(default_assumptions(keys.sections, keys.materials))),
        files=(str(path), *(str(beside(folder, name)) for name in named if name)),
    )


def _storeys(
    keys: BuildingKeys,
    names: Names,
    sections: Mapping[str, Section],
    folder: Path,
    problems: Problems,
) -> tuple[Storey, ...]:
    """Empty if any of them could not be built."""
    listed = expand(keys.storeys)
    labels = [name for _, name, _ in listed]
    too_large = msg(
        "The building is over the limits of {storeys} storeys and {joints} grid crossings or "
        "columns in all.",
        storeys=MOST_STOREYS,
        joints=MOST_JOINTS,
    )
    if (
        len(listed) > MOST_STOREYS
        or len(listed) * len(names.grid.x) * len(names.grid.y) > MOST_JOINTS
    ):
        problems.add("storeys", too_large)
        return ()
    if repeated := [name for name in labels if labels.count(name) > 1]:
        problems.add(
            "storeys", msg('Two storeys are named "{name}". Rename one.', name=repeated[0])
        )

    tabled: dict[str, list[list[Any]]] = {}
    for key, entry in (("columns", ColumnKeys), ("beams", BeamKeys), ("walls", WallKeys)):
        if file := getattr(keys.tables, key):
            with problems.gather(f"tables.{key}"):
                tabled[key] = read_members(beside(folder, file), entry, names, labels)
    if sum(map(len, tabled.get("columns", ()))) > MOST_JOINTS:
        problems.add("tables.columns", too_large)
        return ()

    concrete = keys.materials.concrete
    builder, storeys = (
        StoreyBuilder(names.grid, sections, concrete.build().modulus if concrete else None),
        [],
    )
    for index, (number, name, typed) in enumerate(listed):
        added = {key: [*getattr(typed, key), *rows[index]] for key, rows in tabled.items()}
        listed[index] = number, name, typed.model_copy(update=added)
    listed = changed(listed, keys.changes)
    if sum(typed.entries for _, _, typed in listed) > MOST_MEMBERS:
        problems.add("storeys", over(MOST_MEMBERS, MEMBERS))
        return ()
    for number, name, typed in listed:
        with problems.gather(f"storeys[{number}]"):
            storeys.append(builder.build(name, typed))
        if sum(len(each.columns) for each in storeys) > MOST_JOINTS:
            problems.add("storeys", too_large)
            return ()
    return () if problems.found else tuple(storeys)
