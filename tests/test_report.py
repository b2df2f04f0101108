"""The report: its arithmetic, its safety and its two languages."""

import ast
import re
from html.parser import HTMLParser
from math import asin, exp, log, pi, sqrt
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.pofile import read_po
from frames import office
from houses import HOUSE, random_house
from neighbours import FOLDER, load_pair, small_pair
from support import EXAMPLE, bare_frame, example, load_dict, random_building

import sismica
from sismica.report.contents import document
from sismica.report.formulas import Notation, inputs_and_working
from sismica.trace import Calculation

PACKAGE = Path(sismica.__file__).parent


def calculator(tex):
    """Evaluate the printed numbers, as a reviewer would."""
    for old, new in {
        r"\lvert": "abs(",
        r"\rvert": ")",
        r"\left": "",
        r"\right": "",
        r"\times": "*",
        r"\;": "",
        "^": "**",
        r"\infty": "1e999",
    }.items():
        tex = tex.replace(old, new)
    tex = (
        re.sub(r"\\mathrm\{(\w+)\}", r"\1", tex)
        .replace(r"\sqrt", "sqrt")
        .replace(r"\frac", "frac")
        .replace("}{", ",")
    )
    scope = {
        "sqrt": sqrt,
        "frac": lambda a, b: a / b,
        "pi": pi,
        "exp": exp,
        "ln": log,
        "arcsin": asin,
    }
    return eval(tex.replace("{", "(").replace("}", ")"), scope)


@pytest.fixture(scope="module")
def varied(tmp_path_factory, assessed):
    """Results that between them reach most formulas."""
    folder, descriptions = (
        tmp_path_factory.mktemp("varied"),
        [random_building(4), bare_frame(1), bare_frame(2)],
    )
    descriptions[0]["site"] |= {"zone": "IIIb", "spectrum": {"code": "ntc-2004-a"}}
    descriptions[1]["site"] |= {"soil_depth": "20 m"}
    descriptions[1]["site"]["spectrum"] |= {"damping": 0.03}
    descriptions[2]["site"]["spectrum"] |= {"code": "ntc-2023", "Ta": "0.2 s", "Tb": "0.4 s"}
    descriptions[2]["analysis"] = {"method": "static"}
    results = [sismica.assess(load_dict(description, folder)) for description in descriptions]
    thesis = sismica.assess(sismica.load(EXAMPLE, profile="thesis"))
    reinforced = random_house(3)
    reinforced["site"]["spectrum"] |= {"soil": "II", "damping": 0.03}
    reinforced["sections"]["M14"] |= {"horizontal_steel": "5 mm @ 28 cm", "thickness": "12 cm"}
    results += (sismica.assess(sismica.load(HOUSE)), sismica.masonry(load_dict(reinforced, folder)))
    results.append(sismica.assess(sismica.load(FOLDER / "building.toml")))
    results.append(
        sismica.separation(
            sismica.load(Path(__file__).parent / "stored" / "format-1-pounding.toml")
        )
    )
    exposed = sismica.load(Path(__file__).parent / "stored" / "format-1-risk.toml")
    in_drift = {
        "anchors": [{"drift": 0.004, "loss": 0.05}, {"drift": 0.02, "loss": 0.5}],
        "period_law": {"eta": "0.2 s", "rho": 0.9},
    }
    results += (sismica.risk(exposed), sismica.risk(exposed, settings=in_drift))
    frame = load_dict(office(), folder)
    results += (
        sismica.design(frame, settings={"method": m}, validation=False)
        for m in ("displacement", "force")
    )
    results.append(sismica.spectrum(a0r="0.1 g", soil="III", damping=0.1, periods=[3]))
    return [assessed, thesis, *results, sismica.spectrum(zone="II", site_period=3.3, periods=[4.5])]


@pytest.mark.parametrize("system", ["mks", "si"])
def test_every_printed_result_follows_from_its_printed_numbers(varied, system):
    checked = set()
    for calculation in (
        b for result in varied for b in document(result).body if isinstance(b, Calculation)
    ):
        exact, printed = (Notation(system, calculation.scale, digits) for digits in (12, 4))
        for step in inputs_and_working(calculation)[1]:
            if step.formula is not None:
                value = exact.coherent(step.value, step.kind)
                assert calculator(exact.substituted(step.formula)) == pytest.approx(
                    value, rel=1e-7, abs=1e-9
                ), step
                checked.add(printed.symbolic(step.formula))
    assert len(checked) > 120


def test_an_empirical_constant_follows_the_units(assessed):
    (step,) = (
        s
        for s in assessed.soft_storey.x.ratings[0].worst_column.working.steps()
        if s.symbol == "f_t"
    )
    assert Notation("mks", "member").substituted(step.formula) == r"1.591 \times \sqrt{375}"
    assert Notation("si", "member").substituted(step.formula) == r"0.4982 \times \sqrt{36.77}"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.text += data


def test_the_report_is_offline_and_opens_with_the_verdict(assessed, tmp_path):
    sismica.save(assessed, tmp_path / "r.html", lang="en")
    page = Page(tmp_path / "r.html")
    identifiers = [value for name, value in page.attributes if name == "id"]
    assert len(identifiers) == len(set(identifiers))
    links = [value for name, value in page.attributes if name in ("href", "src", "xlink:href")]
    assert all(link.startswith("data:") or link[1:] in identifiers for link in links)
    assert "script" not in page.tags
    assert page.tags.count("svg") >= 10
    first_page = page.text[: page.text.index("Contents")]
    for expected in (
        "Exceptionally high: intense class; Y is not rated",
        "Walls resist this direction",
        "Not checked",
    ):
        assert expected in first_page
    assert all(str(each.text) in page.text for each in assessed.soft_storey.assumptions)


def test_the_masonry_report_opens_with_the_methods_and_draws_the_plans(load, tmp_path):
    result = sismica.assess(sismica.load(HOUSE))
    sismica.save(result, tmp_path / "r.html", lang="en")
    text = Page(tmp_path / "r.html").text
    first_page = text[: text.index("Contents")]
    assert (first_page.count("screening"), "none is enough" in first_page) == (5, True)
    for expected in ("X7: 2.04", "Centre of mass", "Centre of torsion", "D/C > 1.5"):
        assert expected in text
    assert all(str(each.text) in text for each in result.masonry.assumptions)
    name, description = "<script>{x}$^$", random_house(1)
    description["storeys"][0]["name"] = description["storeys"][0]["walls"][0]["name"] = name
    sismica.save(sismica.masonry(load(description)), tmp_path / "r.html")
    page = Page(tmp_path / "r.html")
    assert ("script" in page.tags, name in page.text) == (False, True)
    assert not re.search(r"\b(None|nan|Storey|Wall)\b", page.text)


def test_the_pounding_report_moves_without_a_script(tmp_path):
    name, (low, tall) = "<script>{x}$^$", small_pair()
    low["pounding"] = {"study_factors": [0.5], "study_step": "20 cm"}
    record = sismica.simulate(sismica.spectrum("ntc-2004", zone="II"), duration=5).record
    building = load_pair(low, tall | {"name": name}, tmp_path, gap="0.5 cm")
    result = sismica.pounding(building, records=[record], forensic=True, study=True, workers=1)
    sismica.save(result, tmp_path / "r.html")
    page = Page(tmp_path / "r.html")
    assert ("script" in page.tags, "animate" in page.tags, name in page.text) == (False, True, True)
    assert "Chocan" in page.text[: page.text.index("Contenido")]
    assert not re.search(r"\b(None|nan|Storey|Gap|slab)\b", page.text)


def test_spanish_and_si(assessed, tmp_path):
    sismica.save(assessed, tmp_path / "r.html", display_units="si")
    text = Page(tmp_path / "r.html").text
    assert "Potencial de colapso" in text
    assert f"{assessed.analysis.x.base_shear / 1000:.0f}\u00a0kN" in text
    assert not re.search(r"\btf\b|\b(Storey|Column|Drift|Weight)\b", text)


def test_a_users_text_stays_text(load, tmp_path):
    name = '<script>$\\frac{a$ & {x} id="1"</script>'
    description = bare_frame(2, name=name)
    description["sections"][name] = description["sections"]["C40"]
    description["storeys"][0] |= {
        "name": name,
        "columns": [name, {"at": "B-2", "section": name, "name": name}],
    }
    description["grid"]["x"]["<b>$^$"] = description["grid"]["x"].pop("D")
    sismica.save(sismica.assess(load(description)), tmp_path / "r.html")
    page = Page(tmp_path / "r.html")
    assert "script" not in page.tags
    assert page.text.count(name) > 10
    assert "<b>$^$" in page.text


def unusual_buildings():
    unknown, unstable, steel, tall, walls = (
        bare_frame(),
        example(),
        bare_frame(2),
        bare_frame(18, (4,), (4,)),
        bare_frame(2),
    )
    twisted = bare_frame(1, (6,), (10,), soft_storey={"torsion": True})
    twisted["storeys"][0]["mass_centre"] = "3 m, 9 m"
    unknown["sections"]["C40"] = {"size": "40 x 40 cm"}
    unstable["site"]["spectrum"] |= {"c": "1.4 g", "Tb": "2 s"}
    unstable["supplied"] = {"x": {"period": "0.9 s"}, "floor_weights": ["330 tf"] * 5}
    steel["sections"]["C40"] = {"size": "40 x 40 cm", "plate": "12 mm"}
    steel["site"]["spectrum"] = {"code": "rcdf-1987"}
    walls["sections"]["M15"]["role"] = "bearing"
    for storey in walls["storeys"]:
        storey |= {
            "columns": [],
            "beams": [],
            "walls": {"line": ["A", "B", "D", "1", "4"], "section": "M15"},
        }
    return {
        "presumed without a rating": unknown,
        "P-Δ instability governs": unstable,
        "is of steel": steel,
        "about 49 m": tall,
        "Walls in shear": walls,
        "with torsion": twisted,
    }


@pytest.mark.parametrize(
    ("expected", "description"), unusual_buildings().items(), ids=list(unusual_buildings())
)
def test_unusual_buildings_get_a_report(load, tmp_path, expected, description):
    result = sismica.assess(load(description))
    for name in ("r.html", "r.json"):
        sismica.save(result, tmp_path / name, lang="en")
    text = Page(tmp_path / "r.html").text
    assert expected in text
    assert not re.search(r"\b(None|nan|NaN)\b", text)


def test_every_message_has_its_spanish():
    nodes = (n for file in PACKAGE.rglob("*.py") for n in ast.walk(ast.parse(file.read_bytes())))
    calls = (n for n in nodes if isinstance(n, ast.Call) and getattr(n.func, "id", "") == "msg")
    used = {call.args[0].value for call in calls}
    with (PACKAGE / "locale" / "es.po").open("rb") as stream:
        translated = {
            entry.id: entry.string for entry in read_po(stream) if entry.id and entry.string
        }
    assert used == translated.keys()

    def fields(template):
        return {name for _, name, _, _ in Formatter().parse(template) if name}

    assert [text for text in used if fields(text) != fields(translated[text])] == []
