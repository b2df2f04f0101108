"""Files at each limit on size, which must be read, and just past it, which must be refused.

Each is read in a process of its own, under a cap on memory and CPU time. It needs Linux.
Words given as arguments pick the cases whose names hold one.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, cycle, islice
from math import log
from pathlib import Path

from measure import MEGABYTE, Figure, report

import sismica
from sismica.formats import limits
from sismica.formats.hazard.curves import read_curves
from sismica.formats.hazard.events import read_event_set
from sismica.formats.hazard.sources import read_sources
from sismica.formats.inventory.maps import read_grid
from sismica.formats.inventory.reader import read_inventory
from sismica.formats.sheets import to_workbook
from sismica.formats.spectrum_table import read_spectrum
from sismica.formats.vulnerability import read_vulnerability
from sismica.motion.record import MOST_SAMPLES

# CPU seconds and megabytes, start-up included. The last is also the cap.
_REFUSAL, _USUAL, _LARGE = (10, 2000), (60, 2000), (300, 8000)
_REFUSED = 2
_CAUSES = ("limit", "at most", "usual range", "DOCTYPE")


def _write(path: Path, *parts: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(chain(*parts))


def _fill(path: Path, size: int, head: str, items: Iterable[str], tail: str = "") -> None:
    """With as many items as fit, and blanks up to exactly `size` bytes."""
    with path.open("w", encoding="ascii") as file:
        room = size - file.write(head) - len(tail)
        for item in items:
            if len(item) > room:
                break
            room -= file.write(item)
        file.write(tail + " " * room)


def _frame(storeys: int, across: int, up: int) -> str:
    x = ", ".join(f'x{i} = "{5 * i} m"' for i in range(across))
    y = ", ".join(f'y{i} = "{5 * i} m"' for i in range(up))
    return f"""format = 1
grid = {{ x = {{ {x} }}, y = {{ {y} }} }}
materials = {{ concrete = "250 kgf/cm2" }}
sections.C = {{ size = "40 x 40 cm" }}
[[storeys]]
repeat = {storeys}
height = "3 m"
dead = "500 kgf/m2"
use = "dwelling"
columns = "C"
beams = "C"
"""


def _reinforced_frame(path: Path, bays: int) -> None:
    """Of six storeys, with `bays` each way and all that a rating needs."""
    sections = """sections.C = { size = "40 x 40 cm", bars = "8 #8", ties = "#3 @ 15 cm" }
sections.V = { size = "25 x 50 cm", top = "4 #6", bottom = "2 #6", ties = "#3 @ 20 cm" }
site = { zone = "III", period = "2 s", spectrum = { code = "ntc-2004-a" } }"""
    text = _frame(6, bays + 1, bays + 1).replace('sections.C = { size = "40 x 40 cm" }', sections)
    text = text.replace('"250 kgf/cm2"', '"250 kgf/cm2", steel = "4200 kgf/cm2"')
    _write(path, [text.replace('beams = "C"', 'beams = "V"')])


def _assess(path: Path) -> None:
    assert sismica.assess(sismica.load(path)).soft_storey.rating is not None


def _toml(path: Path, size: int) -> None:
    sections = (f'[sections.S{i}]\nsize = "30 x 40 cm"\n' for i in range(size))
    _fill(path, size, _frame(1, 2, 2), sections)


def _members(path: Path, count: int) -> None:
    bays = [(s, i, j) for s in range(1, 51) for i in range(19) for j in range(20)]
    rows = (f"{s},C,x{i}-y{j},x{i + 1}-y{j}\n" for s, i, j in cycle(bays))
    _write(path.with_name("beams.csv"), ["storey,section,from,to\n"], islice(rows, count - 100))
    _write(path, [_frame(50, 20, 20), '[tables]\nbeams = "beams.csv"\n'])


def _points(cells: int) -> Iterator[tuple[float, float]]:
    return ((i / 1e5, 0.5) for i in range((cells + 1) // 2 - 1))


def _spectrum(path: Path, cells: int) -> None:
    _write(path, ["T (s),Sa (g)"], (f"\n{t},{a}" for t, a in _points(cells)))


def _sheet(path: Path, rows: Iterable[str]) -> None:
    """A workbook of a spectrum's titles, with `rows` of XML under them."""
    path.write_bytes(to_workbook([("T (s)", "Sa (g)")]))
    with zipfile.ZipFile(path) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    head, end, tail = parts.pop(sheet := "xl/worksheets/sheet1.xml").partition(b"</sheetData>")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, part in parts.items():
            book.writestr(name, part)
        with book.open(sheet, "w") as file:
            file.writelines(chain([head], map(str.encode, rows), [end, tail]))


def _workbook(path: Path, cells: int) -> None:
    row = '<row r="{0}"><c r="A{0}"><v>{1}</v></c><c r="B{0}"><v>{2}</v></c></row>'
    _sheet(path, (row.format(line, *point) for line, point in enumerate(_points(cells), 2)))


def _shaking(count: int) -> Iterator[float]:
    return islice(cycle((12.3456, -7.5, 3.25, -20.125, 9.0)), count)


def _asa(path: Path, lines: int) -> None:
    head = (
        "ARCHIVO ESTANDAR DE ACELERACION:\nORIENTACION C1-C6: /V/N00E/N90E\n"
        "VEL. DE MUESTREO: /200/200/200\nUNIDADES DE LOS DATOS: Gal\nDATOS DE ACELERACION:\n"
    )
    _write(path, [head], (f"{a:10.4f}" * 3 + "\n" for a in _shaking(lines - 5)))


def _at2(path: Path, samples: int) -> None:
    values = (f"{a / 1e3:15.7E}" + "\n" * (i % 5 == 4) for i, a in enumerate(_shaking(samples)))
    _write(path, [f"PEER\nEvent\nIN UNITS OF G\nNPTS= {samples}, DT= .01\n"], values)


def _column(path: Path, cells: int) -> None:
    rows = (f"\n{i / 100},{a}" for i, a in enumerate(_shaking((cells + 1) // 2 - 1)))
    _write(path, ["t (s),NS (gal)"], rows)


def _place(number: int) -> tuple[float, float]:
    return round(-99.3 + number % 2000 * 1e-4, 4), round(19.2 + number // 2000 * 1e-4, 4)


def _inventory(path: Path, lines: int, extra: int = 0) -> None:
    """Of twenty columns, and `extra` cells."""
    titles = "id,lon,lat,year,storeys,bays,column (cm),soft,zone,value" + ",other" * 10
    rows = (
        "\nb{},{},{},1970,5,3,40,yes,III,{}".format(i, *_place(i), 10**6 + i) + ",texto" * 10
        for i in range(lines - 1)
    )
    _write(path, [titles + ",other" * extra], rows)


def _flats(path: Path, rows: int) -> None:
    """On one footprint, as a cadastre lists them, with one building next door."""

    def row(name: object, west: float) -> str:
        east = west + 1.4e-4
        ring = f"{west} 19.41, {east} 19.41, {east} 19.4102, {west} 19.4102, {west} 19.41"
        return f'\n{name},5,III,"POLYGON (({ring}))"'

    flats = (row(number, -99.16) for number in range(rows))
    _write(path, ["id,storeys,zone,footprint", row("next", -99.159858)], flats)


def _neighbours(path: Path) -> None:
    rows = sismica.inventory(path, rating=False, loss=False).buildings
    assert {len(row.neighbours or ()) for row in rows} == {1}


def _geojson(path: Path, size: int) -> None:
    def feature(number: int) -> str:
        x, y = _place(number)
        ring = [(x, y), (x + 9e-5, y), (x + 9e-5, y + 9e-5), (x, y + 9e-5), (x, y)]
        fields = {"id": f"b{number}", "year": 1970, "storeys": 5, "zone": "III", "value": 1e6}
        shape = {"type": "Polygon", "coordinates": [ring]}
        whole = {"type": "Feature", "properties": fields, "geometry": shape}
        return "," * bool(number) + json.dumps(whole)

    _fill(
        path, size, '{"type": "FeatureCollection", "features": [', map(feature, range(size)), "]}"
    )


def _geopackage(path: Path, rows: int) -> None:
    import numpy as np
    import shapely
    from pyogrio.raw import write

    shapes = shapely.to_wkb(shapely.points(list(map(_place, range(rows)))))
    options = {"geometry_type": "Point", "crs": "EPSG:4326", "SPATIAL_INDEX": "NO"}
    write(path, shapes, [np.arange(rows), np.full(rows, 1970)], ["id", "year"], **options)


def _events(path: Path, lines: int) -> None:
    count = (lines - 1) // 7  # at each of seven periods, and empty lines for the rest
    events = (f"{i},1e-6,Guerrero,7.5\n" for i in range(count))
    _write(path.with_name("events.csv"), ["event_id,annual_rate,source,magnitude\n"], events)
    rows = (f"{i},1,{t},{0.01 + i / 1e7:.6g},0.6\n" for t in range(7) for i in range(count))
    _write(path, ["event_id,site_id,period_s,median_g,sigma_ln\n"], rows, "\n" * ((lines - 1) % 7))


def _sources(path: Path, count: int, corners: int) -> None:
    rows = (f"{i},crustal,gr,1,4.5,7,2\n" for i in range(count))
    _write(path, ["id,tectonic,mfd,rate0,m0,mu,beta\n"], rows)
    outline = [(-100 + j / corners, 18 + (j / corners) ** 2) for j in range(corners)]
    vertices = (f"{i},{x:.6f},{y:.7f},10\n" for i in range(count) for x, y in outline)
    _write(path.with_name("vertices.csv"), ["source_id,lon,lat,depth_km\n"], vertices)


def _surfer(path: Path, nodes: int) -> None:
    up = -(-nodes // 2000)
    _write(path, [f"DSAA\n2000 {up}\n-99.3 -99\n19.2 19.6\n1 2\n"], ["1.25 " * 2000 + "\n"] * up)


def _gra(path: Path, size: int) -> None:
    curve = "".join(f"{20 * 1.3**i:.5E}  {0.5**i:.5E}\n" for i in range(15))
    blocks = "".join(f"Intensity {i} T={i / 10}\n{curve}" for i in range(50))
    _fill(path, size, "", (f"Site: -99.1 19.4 s{i}\n{blocks}" for i in range(size)))


def _nrml(path: Path, size: int) -> None:
    function = (
        '<vulnerabilityFunction id="{}" dist="BT"><imls imt="PGA">0.1 0.3</imls>'
        "<meanLRs>0.1 0.4</meanLRs><covLRs>0.5 0.2</covLRs></vulnerabilityFunction>\n"
    )
    _fill(path, size, "<nrml>", map(function.format, range(size)), "</nrml>")


def _entities(path: Path, _: int) -> None:
    entities = (f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
    _write(path, ['<!DOCTYPE nrml [<!ENTITY e0 "x">'], entities, ["]><nrml>&e12;</nrml>"])


def _hollow(path: Path, size: int) -> None:
    with path.open("wb") as file:
        file.truncate(size)


def _buildings(path: Path) -> None:
    entries, _ = read_inventory(path, {})
    assert not any(each.problems for each in entries)


def _source_model(path: Path) -> object:
    return read_sources(path, path.with_name("vertices.csv"))


@dataclass(frozen=True)
class Case:
    name: str
    write: Callable[[Path, int], object]
    limit: int
    read: Callable[[Path], object]
    target: tuple[int, int] | None = _USUAL  # None: it is only tried past the limit
    suffix: str = ""
    limited: bool = True  # False: one more is not refused


_FAR_CELL = '<row r="1048576"><c r="CQ1048576"><v>1</v></c></row>'
# 56 bays each way are the most that six storeys may have.
_ASSESS = Case("Assess, 3,136 bays", _reinforced_frame, 56, _assess, (300, 2000))
_FEWER_BAYS = 17
_ROWS = limits.LARGE_TABLE.lines
CASES = [
    Case("Building file, bytes", _toml, limits.LARGEST_TOML, sismica.load),
    Case("Storeys", lambda p, n: _write(p, [_frame(n, 12, 13)]), limits.MOST_STOREYS, sismica.load),
    Case(
        "Grid lines and crossings",
        lambda p, n: _write(p, [_frame(1, n, limits.MOST_JOINTS // limits.MOST_GRID_LINES)]),
        limits.MOST_GRID_LINES,
        sismica.load,
    ),
    _ASSESS,
    Case("Members", _members, limits.MOST_MEMBERS, sismica.load),
    Case("Dotted key", lambda p, n: _write(p, ["a." * n, "a = 1"]), 10**6, sismica.load, None),
    Case("Table, cells", _spectrum, limits.TABLE.cells, read_spectrum),
    Case("Table, bytes", _hollow, limits.TABLE.bytes, read_spectrum, None),
    Case("Table, one line", lambda p, n: _write(p, ["1" * n]), 2 * 10**7, read_spectrum, None),
    Case("Workbook, cells", _workbook, limits.TABLE.cells, read_spectrum),
    Case("Workbook, a far cell", lambda p, _: _sheet(p, [_FAR_CELL]), 0, read_spectrum, None),
    Case("Workbook, zip bomb", lambda p, n: _sheet(p, [" " * 10**6] * n), 999, read_spectrum, None),
    Case("Record in columns, cells", _column, limits.RECORD.cells, sismica.load_record),
    Case("Record in ASA, lines", _asa, limits.RECORD.lines, sismica.load_record),
    Case("Record in AT2, samples", _at2, MOST_SAMPLES, sismica.load_record),
    Case("Record, bytes", _hollow, limits.RECORD.bytes, sismica.load_record, None),
    Case("Curves in .gra, bytes", _gra, limits.TABLE.bytes, lambda p: read_curves([p], "gal")),
    Case(
        "NRML, bytes",
        _nrml,
        limits.TABLE.bytes,
        lambda p: read_vulnerability(p, "0"),
        suffix=".xml",
    ),
    Case("NRML, entities", _entities, 0, read_vulnerability, None, ".xml"),
    Case("Sources", lambda p, n: _sources(p, n, 45), limits.MOST_SOURCES, _source_model),
    Case("Vertices", lambda p, n: _sources(p, 450, n), limits.MOST_VERTICES, _source_model),
    Case("Surfer grid, nodes", _surfer, limits.MOST_NODES, read_grid),
    Case(
        "Event set, lines",
        _events,
        limits.EVENT_TABLE.lines,
        lambda p: read_event_set(p.with_name("events.csv"), p),
        _LARGE,
    ),
    Case("Inventory, lines and cells", _inventory, _ROWS, _buildings, _LARGE),
    Case("Inventory, cells", lambda p, n: _inventory(p, _ROWS, n), 0, _buildings, None),
    Case("One footprint, 10,000 rows", _flats, 10_000, _neighbours, (10, 400), limited=False),
    Case("One footprint, 100,000 rows", _flats, 100_000, _neighbours, limited=False),
    Case("GeoJSON, bytes", _geojson, limits.LARGE_TABLE.bytes, _buildings, _LARGE, ".geojson"),
    Case("GeoPackage, rows", _geopackage, _ROWS, _buildings, _LARGE, ".gpkg"),
    Case("GeoPackage, bytes", _hollow, limits.LARGEST_LAYER, _buildings, None, ".gpkg"),
]


def _child(action: str, case: Case, path: Path, size: int) -> int:
    if action == "--write":
        case.write(path, size)
        return 0
    resource.setrlimit(resource.RLIMIT_CPU, (_LARGE[0],) * 2)
    resource.setrlimit(resource.RLIMIT_AS, (int(_LARGE[1] * MEGABYTE),) * 2)
    try:
        case.read(path)
    except sismica.InputError as error:
        print(str(error).replace(f"{path.parent}/", "")[:150], file=sys.stderr)
        # Any other refusal would say nothing of the limit.
        return _REFUSED if any(word in str(error) for word in _CAUSES) else 1
    return 0


def _measured(index: int, size: int) -> tuple[int, float, float]:
    """The exit status, the CPU seconds and the megabytes of one case at one size."""
    with tempfile.TemporaryDirectory() as folder:
        # Written by another process, whose memory a reader would not inherit.
        arguments = str(index), f"{folder}/file{CASES[index].suffix}", str(size)
        subprocess.run([sys.executable, __file__, "--write", *arguments], check=True)
        process = subprocess.Popen([sys.executable, __file__, "--read", *arguments])
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / MEGABYTE


def _figures(index: int, *, past: bool) -> Iterator[Figure]:
    case = CASES[index]
    if (target := _REFUSAL if past else case.target) is None or (past and not case.limited):
        return
    status, seconds, memory = _measured(index, case.limit + past)
    name = f"{case.name}: {'refused past' if past else 'read at'} the limit"
    if status != (_REFUSED if past else 0):
        yield Figure(f"{name}; its exit status is {status}", 1, "", 0)
    yield Figure(name, seconds, "s", target[0])
    yield Figure("  memory", memory, "MB", target[1])
    if case is _ASSESS and not past:
        yield from _growth(index, seconds, memory)


def _growth(index: int, seconds: float, memory: float) -> Iterator[Figure]:
    """The exponent of each cost against the bays, net of the cost of a single bay."""
    (_, *fixed), (_, *fewer) = (_measured(index, bays) for bays in (1, _FEWER_BAYS))
    ratio = (_ASSESS.limit**2 - 1) / (_FEWER_BAYS**2 - 1)
    costs = zip(("time", "memory"), ("s", "MB"), fixed, fewer, (seconds, memory), strict=True)
    for name, unit, start, small, large in costs:
        yield Figure(f"  {name} of one bay", start, unit)
        yield Figure(f"  {name} of {_FEWER_BAYS**2} bays", small, unit)
        exponent = log((large - start) / (small - start), ratio)
        yield Figure(f"  exponent of its growth in {name}", exponent, "", 1.15)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--write" | "--read" as action, index, path, size]:
            sys.exit(_child(action, CASES[int(index)], Path(path), int(size)))
        case words:
            chosen = [i for i, c in enumerate(CASES) if any(w in c.name for w in words or [""])]
            sys.exit(
                report(
                    [f for i in chosen for past in (False, True) for f in _figures(i, past=past)]
                )
            )
