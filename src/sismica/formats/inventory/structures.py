"""Whether the words that describe a structure name a concrete frame, in Spanish or English.

Only a wording that is understood to name something else keeps a building out of the ranking.
The codes of the GEM taxonomy and the types of FEMA P-154 count as words.
"""

import re
from difflib import get_close_matches
from functools import lru_cache

from sismica.city.entries import Frame
from sismica.formats.text import fold

_CONCRETE = r"concretos?|concrete|hormigon|conc|cr|rcc?"
_MASONRY = (
    r"mamp\w*|masonry|albanileria|tabiques?|tabicon|ladrillos?|blocks?|bloques?|bricks?|piedra|"
    r"stone|adobes?|urm|mur|mcf|rm[12]"
)
_WALL = r"muros?|walls?|shearwalls?|lwal|c2[lmh]?"
_MEANINGS = {
    "frame": r"marcos?|porticos?|aporticad[oa]|frames?|framed|mrf|[sio]mf|lfm|lfinf",
    "concrete frame": r"mcr|rcf|rcmrf|c[13][lmh]?",
    "columns": r"columnas?|columns?|pilares|pilotis|trabes?|vigas?|beams?|esqueleto",
    "concrete": rf"{_CONCRETE}|encamis\w*|jacket\w*",  # what is jacketed in steel is of concrete
    "other": r"aceros?|steel|metal\w*|maderas?|wood\w*|timber|bahareque|bambu|bamboo|lamina|"
    r"s[1-5][lmh]?|w[12]a?",
    "masonry": _MASONRY,
    "wall": _WALL,
    "infill": r"diafragmas?|rellenos?|infill\w*|divisorios?",
    # These stand on concrete columns too, or may, but are not the frame that the method assumes.
    "akin": r"flat|waffle|planas?|reticular\w*|nervadas?|encasetonadas?|lfls\w*|ldual|dual|"
    r"mixt[oa]s?|"
    r"mixed|hibrid[oa]|hybrid|composite|compuest[oa]s?|prefabricad[oa]s?|precast|precolad[oa]s?|"
    r"pc[12]?|sobre|over|above|on|libre|debil|open|soft|contravent\w*|braced|braces|bracing|"
    r"abierta|estacionamientos?|cocheras?|parking|pb|ground|baja",
    "doubt": r"no|not|non|sin|without|o|or|posible\w*|probable\w*|possibl\w*|probably|quiza\w*|"
    r"maybe|parece|aparente\w*|otr[oa]s?|other|desconocid[oa]|unknown|excepto",
    "join": r"con|with|y|e|and|mas",
    "filler": r"a|base|de|del|en|el|la|los|of|in|the|estructuras?|structures?|structural|sistema|"
    r"system|estructural\w*|edificio|building|tipo|type|reforzad[oa]s?|armad[oa]s?|ref|reinforced|"
    r"rigid\w*|ductil\w*|momentos?|moment|resist\w*|ordinar\w*|especial\w*|special|intermedi\w*|"
    r"continuos?|colad[oa]s?|sitio|situ|cast|place|bare|simples?|du[a-z]|cd[a-z]|dno|res|com|ind|"
    r"h|h\d+|hbet\d*|\d+",
}
_WORDS = {meaning: re.compile(words) for meaning, words in _MEANINGS.items()}
# Phrases whose words would mislead one by one, and the plain words that stand for them.
_PHRASES = tuple(
    (re.compile(rf"\b(?:{phrase})\b"), plain)
    for phrase, plain in (
        (r"c r|r c|c a|h a|c armado", "concreto"),
        (r"(?:no|non|sin) ?(?:ductil\w*|confina\w*|reforza\w*|refuerzo|reinforced)", ""),
        (r"(?:sin|without|no) (?:muros|walls|infills?|castillos|dalas|contravent\w*)", ""),
        (r"^s(?= l[a-z]+)", "steel"),
        (
            r"(?:trabes|vigas|beams) (?:y|and) column\w+|"
            r"column\w+ (?:y|and) (?:trabes|vigas|beams)",
            "frame",
        ),
        (r"(?<=confinada )con elementos de concreto|(?<=concreto reforzado )con acero", ""),
        (r"acero de refuerzo|refuerzo de acero|steel (?:reinforcement|bars)", ""),
        (r"losas? (?:planas?|reticular\w*|nervadas?|aligeradas?)", "flat"),
        (
            rf"(?:losas?|castillos?|dalas?|cadenas?|techos?|cubiertas?|pisos?|entrepisos?)"
            rf"(?: macizas?)?(?: de (?:{_CONCRETE}|acero|madera|lamina))?|"
            rf"(?:(?:{_CONCRETE}|steel|wood\w*) )?(?:slabs?|roofs?|floors?|decks?|tie columns?)",
            "",
        ),
        (rf"(?:blocks?|bloques?|tabiques?)(?: \w+)? de concreto|concrete (?:{_MASONRY})", "block"),
        (
            rf"muros?(?: de (?:carga|cortante|corte|rigidez)| estructurales)? de (?:{_CONCRETE})|"
            rf"(?:(?:{_CONCRETE}) )+(?:shear |bearing |structural )?(?:walls?|lwal)|"
            r"shear walls?|muros? de (?:cortante|corte|rigidez)",
            "shearwall",
        ),
    )
)
# With one of these, steel or timber may stand on a ground storey of concrete.
_STACKED = {"sobre", "over", "above", "on", "mixto", "mixta", "mixed", "pb", "baja", "ground"}
_MISSPELT = ("marcos", "concreto", "concrete", "columnas", "columns", "frames", "porticos")


@lru_cache(maxsize=4096)
def frame_in(text: str) -> Frame:
    plain = " ".join(re.findall(r"[a-z0-9]+", re.sub(r"[,;&]", " y ", fold(text))))
    for phrase, replacement in _PHRASES:
        plain = " ".join(phrase.sub(replacement, plain).split())
    words = plain.split()
    meanings = [next((m for m in _WORDS if _WORDS[m].fullmatch(word)), "") for word in words]
    found = set(meanings)
    unknown = [word for word, meaning in zip(words, meanings, strict=True) if not meaning]
    if "?" in text or "doubt" in found:
        return "doubtful"
    # What follows "con" or "with" only adds to the main structure.
    main = set(meanings[: meanings.index("join")] if "join" in found else meanings)
    concrete = bool(found & {"concrete", "concrete frame"})
    skeleton = bool(found & {"frame", "concrete frame", "columns"})
    if not concrete and any(get_close_matches(word, _MISSPELT, 1, 0.8) for word in unknown):
        return "doubtful"
    if "other" in found:
        mixed = concrete or "shearwall" in words or not _STACKED.isdisjoint(words)
        return "no" if "other" in main and not mixed else "doubtful"
    if "akin" in found:
        return "doubtful"
    if not (concrete or skeleton):
        return "no" if main & {"masonry", "wall"} and "infill" not in found else "doubtful"
    if "shearwall" in words or (main & {"masonry", "wall"} and "infill" not in found):
        return "doubtful"
    if "wall" in found and not found & {"masonry", "infill"}:
        return "doubtful"  # the walls may bear the building
    if concrete and skeleton:
        return "yes"
    # Without both, every word must be known, since an unknown one may name another material.
    plain_enough = "frame" in found or (concrete and not found & {"masonry", "wall"})
    return "yes" if (plain_enough or "infill" in found) and not unknown else "doubtful"
