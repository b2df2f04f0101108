"""A small file for every reader, and how to get its contents back from what was read."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, fields, is_dataclass
from math import degrees, isclose
from pathlib import Path

import numpy as np
import shapely
from support import CM, TF, G

import sismica
from sismica.building.geometry import Grid
from sismica.formats.building_file.member_tables import read_members
from sismica.formats.building_file.members import ColumnKeys, WallKeys
from sismica.formats.building_file.values import Names
from sismica.formats.capacity import read_capacity
from sismica.formats.hazard.curves import read_curves
from sismica.formats.hazard.events import read_event_set
from sismica.formats.hazard.ratios import read_ratios
from sismica.formats.hazard.sources import read_sources
from sismica.formats.inventory.maps import read_grid, read_regions
from sismica.formats.inventory.reader import read_inventory
from sismica.formats.rate_study import read_study
from sismica.formats.sheets import to_sheets
from sismica.formats.spectrum_table import read_spectrum
from sismica.formats.strengths import read_strengths
from sismica.formats.vulnerability import read_vulnerability

STORED = Path(__file__).parents[1] / "stored"


@dataclass(frozen=True)
class Sheet:
    """`read` gives back `rows`, in their own units, from any file that holds them."""

    titles: str  # each as "English/Spanish/unit", with "|" between them
    rows: list
    read: Callable
    keys: tuple = ()  # columns whose numbers must agree with those of other rows
    beside: dict = field(default_factory=dict)
    above: tuple = ()
    name: str = "tabla ñ.csv"

    @property
    def columns(self):
        parts = ([*each.split("/", 2), "", ""] for each in self.titles.split("|"))
        return [(english, spanish or english, unit) for english, spanish, unit, *_ in parts]


@dataclass(frozen=True)
class Text:
    name: str
    text: str
    read: Callable
    expected: list
    beside: dict = field(default_factory=dict)


def place(sample, folder, content):
    for name, text in sample.beside.items():
        if not (folder / name).exists():
            (folder / name).write_text(text, encoding="utf-8")
    (folder / sample.name).write_bytes(content)
    return folder / sample.name


def leaves(value):
    """Every number and text in a value, however it is nested."""
    if is_dataclass(value):
        value = [getattr(value, each.name) for each in fields(value)]
    elif isinstance(value, dict):
        value = list(value.values())
    elif isinstance(value, shapely.Geometry):
        value = shapely.get_coordinates(value)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [leaf for part in value for leaf in leaves(part)]
    return [value]


def same(found, expected):
    found, expected = leaves(found), leaves(expected)
    return len(found) == len(expected) and all(
        a == b or ({type(a), type(b)} <= {int, float} and isclose(a, b, rel_tol=1e-8, abs_tol=1e-9))
        for a, b in zip(found, expected, strict=True)
    )


def _rows(*columns):
    return list(zip(*columns, strict=True))


def _spectrum(path):
    found = read_spectrum(path)
    return _rows(found.periods, np.divide(found.ordinates, G))


def _record(path):
    found = sismica.load_record(path)
    return _rows(found.times, *(found.channel(name).accelerations / CM for name in ("NS", "V")))


def _capacity(path):
    (found,) = read_capacity(path)
    return _rows(found.displacements / CM, found.shears / TF)


def _strengths(path):
    found = read_strengths(path, None)
    return [
        (found.ductilities[i], found.hardenings[j], found.periods[k], strength / G)
        for (i, j, k), strength in np.ndenumerate(found.strengths)
    ]


def _losses(path):
    found = read_vulnerability(path)
    each = zip(found.levels / G, found.means, found.deviations, strict=True)
    return [(found.name, found.period, *point) for point in each]


def _ratios(path):
    found = read_ratios(path)
    return _rows(found.periods, found.ratios)


def _ratio_grid(path):
    found = read_ratios(path)
    return [
        (x, y, *found.values[i, j])
        for i, x in enumerate(found.longitudes)
        for j, y in enumerate(found.latitudes)
    ]


def _openquake(path):
    return [
        (each.name, each.longitude, each.latitude, *-np.expm1(-50 * curve.rates))
        for each in read_curves([path], None)
        for curve in each.curves
    ]


def _events(path):
    found = read_event_set(path, path.with_name("motions.csv"))
    (_, motions), names = found.sites["CU"], {0.03: "e1", 0.12: "e2"}
    ids = [names.get(round(median, 2)) for median in np.exp(motions.logs[0]) / G]
    return _rows(ids, found.rates, found.sources, found.magnitudes)


def _motions(path):
    found = read_event_set(path.with_name("events.csv"), path)
    return [
        (f"e{j + 1}", site, periods[i], np.exp(log) / G, motions.sigmas[i, j])
        for site, (periods, motions) in found.sites.items()
        for (i, j), log in np.ndenumerate(motions.logs)
    ]


def _sources(path):
    return [
        (
            {1: "p", 3: "t"}.get(len(each.vertices)),
            each.name,
            each.tectonic,
            "gr" if hasattr(each.law, "beta") else "char",
            each.law.rate,
            each.law.least,
            each.law.greatest,
            *(getattr(each.law, key, "") for key in ("beta", "mean", "sigma")),
        )
        for each in read_sources(path, path.with_name("vertices.csv"))
    ]


def _vertices(path):
    found = read_sources(path.with_name("sources.csv"), path)
    return [(each.name, *vertex) for each in found for vertex in each.vertices]


def _members(path, keys):
    names = Names(Grid({"A": 0.0}, {"1": 0.0}), {"Muro ñ": True, "C30": False})
    found = read_members(path, keys, names, ["PB", "2"])
    return [(name, each) for name, own in zip(("PB", "2"), found, strict=True) for each in own]


def _walls(path):
    return [
        (storey, wall.section, *wall.start, *wall.end, wall.openings, wall.tributary_area)
        for storey, wall in _members(path, WallKeys)
    ]


def _columns(path):
    return [
        (storey, each.section, *each.at[0], each.angle and degrees(each.angle), each.name)
        for storey, each in _members(path, ColumnKeys)
    ]


def _entries(path, *keys):
    """A bad row counts as a refusal."""
    entries, _ = read_inventory(path, {})
    if problems := [problem for each in entries for problem in each.problems]:
        raise sismica.InputError(*problems)
    return [tuple(getattr(each, key) for key in keys) for each in entries]


def _inventory(path):
    keys = "id", "longitude", "latitude", "year", "column", "soft", "zone", "value"
    return [
        (*row[:5], {True: "sí", False: "no"}.get(row[5]), *row[6:]) for row in _entries(path, *keys)
    ]


def _assets(path):
    found = _entries(path, "id", "longitude", "latitude", "taxonomy", "number", "value")
    return [(*row, value / row[-1] if value and row[-1] else value) for *row, value in found]


def exposure(assets, basis="per_asset"):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">
<exposureModel id="Peñón" category="buildings">
<conversions><costTypes>
<costType name="structural" type="{basis}" unit="MXN"/>
</costTypes></conversions>
<assets>{assets}</assets>
</exposureModel>
</nrml>
"""


# Six decimals, so that a decimal comma is never one of thousands.
_SHAKING = np.random.default_rng(1).normal(0, 30, (8, 2)).round(6).tolist()

SHEETS = {
    "spectrum": Sheet(
        "Period/Período/s|Sa/Aceleración/g",
        [(0.0, 0.2), (0.5, 0.8), (1.25, 1.125), (4.0, 0.1)],
        _spectrum,
    ),
    "record": Sheet(
        "Time/Tiempo/s|NS//cm/s²|V//cm/s²",
        [(i / 100, *row) for i, row in enumerate(_SHAKING)],
        _record,
        keys=(0,),
    ),
    "capacity": Sheet(
        "Roof displacement/Desplazamiento de azotea/cm|Base shear/Cortante basal/tf",
        [(0.0, 0.0), (2.5, 180.5), (7.25, 1250.0), (15.5, 1190.75)],
        _capacity,
    ),
    "strengths": Sheet(
        "Ductility/Ductilidad|Hardening/Endurecimiento|Period/Período/s|Strength/Resistencia/g",
        [(mu, 0.05, t, 0.3 * t / mu) for mu in (1.0, 2.5) for t in (0.5, 1.5)],
        _strengths,
        keys=(0, 1, 2),
    ),
    "vulnerability": Sheet(
        "Function/Función|Period/Período/s|Intensity/Intensidad/g|Mean/Pérdida media|"
        "Deviation/Desviación estándar",
        [("Peñón", 0.8, *point) for point in ((0.1, 0.02, 0.01), (0.3, 0.4, 0.2), (0.9, 0.8, 0.1))],
        _losses,
        keys=(1,),
    ),
    "ratios": Sheet(
        "Period/Período/s|Ratio/Cociente", [(0.0, 1.5), (1.25, 3.5), (3.0, 2.25)], _ratios
    ),
    "ratio grid": Sheet(
        "Longitude/Longitud|Latitude/Latitud|Site period/Ts/s|T0.5|T1|T2.5",
        [(x, y, y - 18, 1.5, x + 102, 2.25) for x in (-99.25, -99.0) for y in (19.25, 19.5)],
        _ratio_grid,
        keys=(0, 1),
    ),
    "openquake": Sheet(
        "custom_site_id|lon/Longitud|lat/Latitud|poe-0.05|poe-0.2|poe-1.5",
        [("Peñón", -99.15, 19.375, 0.9, 0.5, 0.01), ("CU", -99.18, 19.33, 0.7, 0.125, 0.002)],
        _openquake,
        above=(("#", "", "", "", "", "kind='mean', investigation_time=50.0, imt='SA(2.0)'"),),
    ),
    "events": Sheet(
        "event_id/Evento|annual_rate/Tasa anual|source/Fuente|magnitude/Magnitud",
        [("e1", 0.05, "Michoacán", 7.05), ("e2", 0.004, "Costa Chica", 7.95)],
        _events,
        beside={
            "motions.csv": "event_id,site_id,period_s,median_g,sigma_ln\n"
            "e2,CU,1,0.12,0.6\ne1,CU,1,0.03,0.6\n"
        },
    ),
    "motions": Sheet(
        "event_id/Evento|site_id/Sitio|period/Período/s|median/Mediana/g|sigma_ln/Sigma",
        [(f"e{n}", "Peñón", t, 0.04 * n * t, 0.6) for t in (0.5, 2.0) for n in (1, 2)],
        _motions,
        keys=(2,),
        beside={"events.csv": "event_id,annual_rate,source,magnitude\ne1,0.1,G,7\ne2,0.01,G,8\n"},
    ),
    "sources": Sheet(
        "id/Clave|name/Nombre|tectonic/Tipo|mfd/Ley|rate0/Tasa|m0|mu|beta|m_mean/M media|m_sigma",
        [
            ("p", "Acambay", "crustal", "gr", 1.141, 4.5, 6.9, 1.8, "", ""),
            ("t", "Michoacán 1", "interface", "char", 0.04, 7.0, 8.4, "", 7.5, 0.27),
        ],
        _sources,
        beside={
            "vertices.csv": "source_id,lon,lat,depth_km\n"
            "p,-99.8,20,10\nt,-103,18,15\nt,-102,17.5,15\nt,-102,18.5,30\n"
        },
    ),
    "vertices": Sheet(
        "source_id/Fuente|lon/Longitud|lat/Latitud|depth/Profundidad/km",
        [("ñ", -103.5, 18.0, 15.0), ("ñ", -99.25, 16.5, 15.5), ("ñ", -102.0, 20.5, 30.0)],
        _vertices,
        beside={"sources.csv": "id,tectonic,mfd,rate0,m0,mu,beta\nñ,interface,gr,2,4.5,7.2,1.5\n"},
    ),
    "walls": Sheet(
        "Storey/Entrepiso|Section/Sección|x1//m|y1//m|x2//m|y2//m|Openings/Aberturas|"
        "Tributary area/Área tributaria/m²",
        [
            ("PB", "Muro ñ", 0.0, 0.5, 4.25, 0.5, 0.25, 8.5),
            ("2", "Muro ñ", -1.5, 0.0, -1.5, 3.0, 0.0, 2.125),
        ],
        _walls,
    ),
    "columns": Sheet(
        "Storey/Nivel|Section/Sección|x//m|y//m|Angle/Ángulo/deg|Name/Nombre",
        [("PB", "C30", 0.0, 4.5, 90.0, "K 1"), ("2", "C30", 5.25, 4.5, 22.5, "K2")],
        _columns,
    ),
    "inventory": Sheet(
        "id/Clave|Longitude/Longitud|Latitude/Latitud|Year/Año|Column/Columna/m|"
        "Soft/Planta baja débil|Zone/Zona|Value/Valor",
        [
            ("Peñón 1", -99.15, 19.4, 1970, 0.35, "sí", "IIIa", 1250000.5),
            ("b", -99.125, 19.375, 2001, 0.6, "no", "II", 8e6),
        ],
        _inventory,
    ),
    "assets": Sheet(
        "id/Clave|lon/Longitud|lat/Latitud|taxonomy/Taxonomía|number/Cantidad|structural/Valor",
        [("Peñón", -99.15, 19.375, "CR/H5", 2.5, 1500.5), ("b", -99.1, 19.4, "MUR", 4.0, 3e5)],
        lambda path: _assets(path.with_name("exposure.xml")),
        beside={"exposure.xml": exposure("assets.csv")},
        name="assets.csv",
    ),
}

BUILDING = """format = 1
name = "Peñón"

[site]
zone = "III"
period = "1.3 s"

[grid]
x = { A = "0 m", B = "5.5 m" }
y = { 1 = "0 m", 2 = "4 m" }

[materials]
concrete = "250 kgf/cm²"
steel = "4200 kgf/cm2"

[sections.C]
size = "30 x 45 cm"
bars = "8 #6"
ties = "#3 @ 20 cm"

[[storeys]]
height = "3.5 m"
dead = "600 kgf/m2"
use = "dwelling"
columns = "C"
beams = "C"
"""

RETROFIT = """format = 1
name = "Peñón"
retrofit_of = "before.toml"
cost = 300_000
sections.J = { size = "50 x 65 cm", jacket_of = "C", bars = "8 #6", ties = "#3 @ 10 cm" }

[[changes]]
storeys = "all"
columns = "J"
"""

ASA = """ARCHIVO ESTANDAR DE ACELERACION:
NOMBRE DE LA ESTACION                  : CAÑADA
NUMERO DE CANALES                      : 2
ORIENTACION C1-C6 (rumbo;orientacion)  : /V/N90E
VEL. DE MUESTREO, C1-C6 (muestras/s)   : /200/200
INTERVALO DE MUESTREO, C1-C6 (s)       : /0.005/0.005
NUM. TOTAL DE MUESTRAS, C1-C6          : /3/3
ACEL. MAX. (Gal), C1-C6                : /12.5/-40.25
UNIDADES DE LOS DATOS                  : Gal (cm/s/s)
FORMATO DATOS (FORTRAN,10 campos/dato) : 2F10.4
DATOS DE ACELERACION:
---------+---------+
   CANAL-1   CANAL-2
---------+---------+
    1.5000   -3.2500
  -12.5000   40.2500
    0.1250   -7.0000
"""

AT2 = """PEER NGA STRONG MOTION DATABASE RECORD
Michoacán, 9/19/1985, Station, 90
ACCELERATION TIME SERIES IN UNITS OF G
NPTS=    7, DT=   .0100 SEC
   .1250000E-01  -.2500000E-01   .5000000E-01  -.1000000E+00   .7500000E-01
  -.2000000E-01   .1000000E-02
"""

GRA = """R-CRISIS  Version 20.3.0.0
Hazard measure: EquivalentExceedanceRate
Época actual

Site:         -99.1500      19.3750  Peñón  Peñón
Intensity 1   T=0.010
    Level     Time Frame 1
2.00000E+001  3.50000E-001
1.50000E+002  2.50000E-003
Intensity 2   T=1.000
    Level     Time Frame 1
2.00000E+001  4.50000E-001
4.00000E+002  1.25000E-003
9.00000E+002  0.00000E+000
"""

NRML = """<?xml version="1.0" encoding="UTF-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">
<vulnerabilityModel id="own" assetCategory="buildings" lossCategory="structural">
<vulnerabilityFunction id="Peñón" dist="BT">
<imls imt="SA(0.8)">0.1 0.3</imls>
<meanLRs>0.02 0.4</meanLRs>
<covLRs>0.5 0.25</covLRs>
</vulnerabilityFunction>
</vulnerabilityModel>
</nrml>
"""

SURFER = "DSAA\n3 2\n-99.25 -99.0\n19.25 19.5\n0.5 4.25\n0.5 2.125 1.70141e38\n3 4.25 4\n"

SASID = "Periodo\tEPU\tElástico\tED(Q=2)\n0.000\t110.5\t120.5\t60.2\n1.500\t700.0\t812.5\t203.1\n"

ASSET = """
<asset id="Peñón" number="3" taxonomy="MUR"><location lon="-99.1" lat="19.4"/>
<costs><cost type="structural" value="200.5"/></costs></asset>
"""

SQUARE = [
    [-99.1502, 19.4],
    [-99.15, 19.4],
    [-99.15, 19.4002],
    [-99.1502, 19.4002],
    [-99.1502, 19.4],
]


def geojson(*properties, ring=SQUARE):
    shape = {"type": "Polygon", "coordinates": [ring]}
    features = [{"type": "Feature", "properties": each, "geometry": shape} for each in properties]
    whole = {"type": "FeatureCollection", "features": features}
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"


def _building(path):
    found = sismica.load(path)
    (storey, *_) = found.storeys
    return [found.name, found.site.period, storey.height, storey.columns[0].section.size]


def _study(path):
    found = read_study(path)
    return [found.periods, found.correlation, found.sources[0].magnitudes[-1]]


def _channels(path, unit):
    found = sismica.load_record(path)
    return [found.dt, [(each.name, each.accelerations / unit) for each in found.channels]]


def _stations(path):
    return [
        (
            each.name,
            each.longitude,
            each.latitude,
            [(c.period, c.levels / CM, c.rates) for c in each.curves],
        )
        for each in read_curves([path], "cm/s2")
    ]


def _grid(path):
    found = read_grid(path)
    return [found.longitudes, found.latitudes, np.where(np.isnan(found.periods), 0, found.periods)]


TEXTS = {
    "building": Text("building.toml", BUILDING, _building, ["Peñón", 1.3, 3.5, 0.3, 0.45]),
    "retrofit": Text(
        "after.toml", RETROFIT, _building, ["Peñón", 1.3, 3.5, 0.5, 0.65], {"before.toml": BUILDING}
    ),
    "rate study": Text(
        "study.toml",
        (STORED / "format-1-rates.toml").read_text(encoding="utf-8"),
        _study,
        [1.0, -0.5, 6.7],
        {"format-1-seed.txt": (STORED / "format-1-seed.txt").read_text(encoding="utf-8")},
    ),
    "asa": Text(
        "CUP5.191",
        ASA,
        lambda path: _channels(path, CM),
        [0.005, "V", 1.5, -12.5, 0.125, "N90E", -3.25, 40.25, -7],
    ),
    "at2": Text(
        "record.AT2",
        AT2,
        lambda path: _channels(path, G),
        [0.01, "090", 0.0125, -0.025, 0.05, -0.1, 0.075, -0.02, 0.001],
    ),
    "sasid": Text("sasid.txt", SASID, _spectrum, [0, 120.5 * CM / G, 1.5, 812.5 * CM / G]),
    "gra": Text(
        "curves.gra",
        GRA,
        _stations,
        ["Peñón", -99.15, 19.375, 0.01, 20, 150, 0.35, 0.0025, 1, 20, 400, 0.45, 0.00125],
    ),
    "nrml": Text(
        "losses.xml", NRML, _losses, ["Peñón", 0.8, 0.1, 0.02, 0.01, "Peñón", 0.8, 0.3, 0.4, 0.1]
    ),
    "exposure": Text(
        "inline.xml", exposure(ASSET), _assets, ["Peñón", -99.1, 19.4, "MUR", 3, 200.5]
    ),
    "geojson": Text(
        "buildings.geojson",
        geojson({"id": "Peñón", "año": 1970, "column_cm": 35.5, "soft": True}),
        lambda path: _entries(path, "id", "longitude", "latitude", "year", "column", "soft"),
        ["Peñón", -99.1501, 19.4001, 1970, 0.355, True],
    ),
    "zones": Text(
        "zones.geojson",
        geojson({"nombre": "Peñón", "Zona": "Zona IIIa", "Ts": 1.25}),
        lambda path: read_regions(path),
        [*leaves(SQUARE), "IIIa", 1.25],
    ),
    "surfer": Text(
        "periods.grd", SURFER, _grid, [-99.25, -99.125, -99, 19.25, 19.5, 0.5, 2.125, 0, 3, 4.25, 4]
    ),
}


SAMPLES = SHEETS | TEXTS

# Two steps of a push along Y, in the two tables that ETABS exports, without their titles.
STORY_FORCES = [
    (storey, "Push", step, location, load, 0.0, -share * 120.0 * step)
    for storey, load, share in (("Azotea", 200.0, 0.5), ("N1", 450.0, 1.0))
    for step in range(3)
    for location in ("Top", "Bottom")
]
JOINT_DISPLACEMENTS = [
    (storey, "Push", step, 0.0, 1.5 + share * step**2 + twist * step)
    for storey, share in (("Azotea", 10.0), ("N1", 6.0))
    for step in range(3)
    for twist in (-1.0, 1.0)
]


def etabs(forces=STORY_FORCES, joints=JOINT_DISPLACEMENTS):
    def sheet(name, titles, units, rows):
        heading = ["Story", "Output Case", "Step Number", *titles], ["", "", "", *units]
        return name, [[f"TABLE:  {name}"], *heading, *rows], 1

    return to_sheets(
        [
            sheet("Story Forces", ["Location", "P", "VX", "VY"], ["", *["tonf"] * 3], forces),
            sheet("Joint Displacements", ["Ux", "Uy"], ["mm", "mm"], joints),
        ]
    )
