"""The titles by which an inventory's columns are known."""

import re
from collections.abc import Sequence
from functools import lru_cache

from sismica.formats.headings import LATITUDE, LONGITUDE, split_title
from sismica.spelling import word_key

# A column with one of these titles always holds its key.
TITLES = {
    "id": "clave|identificador|asset id",
    "longitude": LONGITUDE,
    "latitude": LATITUDE,
    "footprint": "huella|geometry|geometria|wkt|geo shape",
    "year": "ano|anio|year built|ano de construccion",
    "storeys": "stories|floors|niveles|pisos",
    "bays": "bays x|crujias|crujias x",
    "bays_y": "crujias y",
    "bay": "claro",
    "column": "columna",
    "ground_height": "altura pb|altura de planta baja",
    "storey_height": "story height|altura de entrepiso|entrepiso",
    "soft": "soft storey|soft story|planta baja debil|pb debil|piso debil",
    "structure": "estructura",
    "value": "valor|structural",
    "number": "cantidad",
    "taxonomy": "taxonomia",
    "zone": "zona",
    "site_period": "ts|periodo del sitio",
    "file": "archivo",
}
AREA = {"area": ""}  # a key only in an exposure model that prices by area
# A layer of zones, of streets or of boroughs has none of these.
OF_BUILDINGS = {"year", "storeys", "bays", "column", "soft", "structure", "taxonomy", "file"}

# A column with one of these holds its key if its cells agree. The likelier come first.
_LIKELY = {
    "id": "building id|id edificio|id inmueble|clave edificio|clave inmueble|folio|clave catastral|"
    "cuenta catastral|codigo|nombre|name|nombre edificio|nombre inmueble|edificio|inmueble",
    "longitude": "longitude deg|longitud oeste|longitud decimal|lon dd|coord x|coordenada x|"
    "point x|x",
    "latitude": "latitude deg|latitud norte|latitud decimal|lat dd|coord y|coordenada y|point y|y",
    "footprint": "geom|wkt geom|geometry wkt|geojson|shape|poligono|polygon|contorno|outline|"
    "coordenadas|coordinates|lat lon|latitud longitud|geo point|geo point 2d|ubicacion|location",
    "year": "anio construccion|ano const|anio const|ano constr|anio constr|ano edificacion|"
    "construction year|year construction|built|yr built|fecha construccion|construction date",
    "storeys": "niveles totales|niveles edificio|niveles sobre banqueta|pisos totales|plantas|niv|"
    "levels|building levels|floor count|story count|storey count|storeys above ground|"
    "stories above ground|floors above ground",
    "bays": "crujias direccion x|vanos|vanos x|bay count",
    "bays_y": "crujias direccion y|vanos y",
    "bay": "claro tipico|claro promedio|longitud claro|ancho crujia|span|bay width|bay length",
    "column": "columna pb|columna planta baja|lado columna|lado menor columna|ancho columna|"
    "seccion columna|seccion columnas|dimension columna|dimensiones columna|dimension columnas|"
    "tamano columna|columnas|column size|column width|column side|column section|columns",
    "ground_height": "altura primer nivel|altura primer piso|ground floor height|"
    "ground storey height|ground story height|first story height|first storey height",
    "storey_height": "altura entrepisos|altura entrepiso tipico|altura piso|floor height|"
    "typical storey height|typical story height",
    "soft": "|".join(
        f"{storey} {kind}"
        for storey in ("planta baja", "pb", "piso", "entrepiso", "primer piso", "planta")
        for kind in ("debil", "libre", "flexible", "blanda", "blando", "suave", "abierta")
    )
    + "|pbd|pbl|"
    + "|".join(
        f"{kind} {which} {storey}"
        for kind in ("soft", "weak", "open")
        for which in ("", "ground", "first")
        for storey in ("storey", "story", "floor")
    ),
    "structure": "sistema estructural|tipo estructura|tipo estructural|tipo sistema estructural|"
    "tipologia estructural|estructuracion|sist estructural|sist estr|structural system|"
    "structure type|structural type|type structure|material estructural|material estructura|"
    "structural material|lateral system|sistema constructivo|tipo construccion|construction type|"
    "sistema|tipologia|building type|material",
    "value": "value structural|cost structural|structural cost|structural value|valor estructural|"
    "valor reposicion|costo reposicion|replacement value|replacement cost|valor construccion|"
    "valor edificio|valor inmueble|building value|valor asegurable|valor asegurado|"
    "suma asegurada|insured value|sum insured|valor total|total value",
    "number": "value number|buildings|edificios",
    "area": "value area",
    "taxonomy": "gem taxonomy|taxonomia gem",
    "zone": "zona geotecnica|zona sismica|zonificacion|zonificacion geotecnica|zona suelo|"
    "zonificacion sismica|geotechnical zone|seismic zone|soil zone",
    "site_period": "periodo suelo|periodo terreno|periodo dominante suelo|periodo dominante sitio|"
    "periodo dominante|periodo ts|soil period|ground period",
}
# These say nothing of what a column holds: "Número de niveles", "¿Tiene planta baja libre?".
_IDLE_WORDS = re.compile(
    r"^(?:(?:numero|num|nro|no|n|number|cantidad|cant|total|tiene|presenta|hay|has|is) )+|"
    r"\b(?:de|del|la|las|el|los|en|of|the|in)\b|\b(?:mxn|usd|pesos|mn)$"
)
_CUT = 10  # the bytes that a shapefile keeps of a title


def _gist(name: str) -> str:
    words = " ".join(re.findall(r"[a-z0-9]+", name))
    return _IDLE_WORDS.sub("", words).replace(" ", "")


def _spellings(key: str) -> list[str]:
    names = f"{key.replace('_', ' ')}|{TITLES.get(key, '')}|{_LIKELY.get(key, '')}"
    return [name for name in names.split("|") if name]


_BY_GIST = {
    _gist(name): (key, order)
    for key in (*TITLES, *AREA)
    for order, name in reversed(list(enumerate(_spellings(key))))
}


@lru_cache(maxsize=4096)
def likely_key(title: str) -> tuple[str, int] | None:
    """Return the key that a title may stand for, and its place among that key's titles."""
    return _BY_GIST.get(_gist(split_title(title)[0]))


def with_its_bracket(title: str) -> str:
    """Close a unit that a shapefile cut. Only centimetres begin as in "Columna (c"."""
    if "(" not in title or ")" in title:
        return title
    return title + ("m)" if title.lower().endswith("(c") else ")")


def key_of_cut(title: str) -> str | None:
    """Return the one key that has a title which a shapefile would cut to this one."""
    if len(title.encode()) < _CUT - 1:  # an accented letter may have lost its half
        return None
    start = word_key(title)
    keys = {
        key
        for key in TITLES
        for name in _spellings(key)
        for prefix in ("", "num ", "no ", "numero ") * (key in ("storeys", "bays")) or ("",)
        if word_key(prefix + name).startswith(start)
    }
    return keys.pop() if len(keys) == 1 and len(start) > _CUT // 2 else None


def keys_among(titles: Sequence[str]) -> set[str]:
    return {found[0] for title in titles if len(title) < 100 and (found := likely_key(title))}
