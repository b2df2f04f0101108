"""The manual's commands run, its links lead somewhere, and what it lists is what there is."""

import re
import runpy
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from support import EXAMPLE, bare_frame, read_toml

import sismica
from sismica import examples
from sismica.cli.group import group
from sismica.formats.building_file.reader import BuildingKeys
from sismica.formats.inventory.columns import TITLES
from sismica.formats.rate_study import StudyKeys, read_study
from sismica.web.editing import schema

ROOT = Path(__file__).parents[1]
PAGES = {
    page: page.read_text(encoding="utf-8")
    for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
}
OPTIONS = {
    name for each in (group, *group.commands.values()) for p in each.params for name in p.opts
}
ASSUMPTIONS = runpy.run_path(str(ROOT / "scripts" / "assumptions.py"))


def text_of(name):
    return PAGES[ROOT / "docs" / f"{name}.md"]


def blocks(language):
    for page, text in PAGES.items():
        for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL):
            yield page.stem, block


@pytest.fixture
def beside_the_examples(run):
    for name in examples.names():
        run("example", name)


# The other blocks install it or run these tests, which `.ci/run` does.
@pytest.mark.usefixtures("beside_the_examples")
@pytest.mark.parametrize(
    ("page", "block"),
    [pytest.param(p, b, id=p) for p, b in blocks("sh") if b.startswith("sismica")],
)
def test_its_commands_run_in_the_language_of_their_page(run, monkeypatch, page, block):
    monkeypatch.setenv("LANGUAGE", "es_MX" if page == "guia-rapida" else "en_GB")
    for line in block.replace("\\\n", "").splitlines():
        program, *arguments = shlex.split(line, comments=True)
        status, _, error = run(*arguments)
        assert (program, status) == ("sismica", 0), (line, error)
        assert "-o" not in arguments or Path(arguments[arguments.index("-o") + 1]).stat().st_size


@pytest.mark.usefixtures("beside_the_examples")
@pytest.mark.parametrize(
    "block", [pytest.param(b, id=page) for page, b in blocks("python") if "import sismica" in b]
)
def test_its_python_runs(block):
    assert subprocess.run([sys.executable, "-c", block], check=False).returncode == 0


def test_its_sections_and_members_load(load):
    sections, members = (tomllib.loads(b) for page, b in blocks("toml") if page == "building-file")
    description = bare_frame(1)
    description["sections"] = sections["sections"]
    description["storeys"][0] |= members
    assert sismica.check(load(description)).columns == 17


def test_its_study_of_uniform_rates_loads(tmp_path):
    (block,) = (b for page, b in blocks("toml") if page == "design")
    samples = sismica.load_record(EXAMPLE.with_name("synthetic.csv")).channels[0].accelerations
    (tmp_path / "sct1989.txt").write_text(
        "".join(f"{0.02 * n:.2f} {10 * a:.4f}\n" for n, a in enumerate(samples))
    )
    (tmp_path / "rates.toml").write_text(block, encoding="utf-8")
    assert read_study(tmp_path / "rates.toml").return_periods == (100, 150)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", PAGES[page], re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


def test_its_links_lead_somewhere_and_the_readme_lists_every_page():
    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / file).resolve() if file else page
            assert target.exists(), (page.name, file)
            assert not anchor or anchor in anchors(target), (page.name, file, anchor)
        assert page.parent == ROOT or f"(docs/{page.name})" in PAGES[ROOT / "README.md"]


def test_it_names_no_option_that_is_gone():
    of_others = {"--host", "--nworkers", "--nthreads", "--help", "--write-verification"}
    named = {each for text in PAGES.values() for each in re.findall(r"(?<![\w-])--\w[\w-]*", text)}
    assert named - of_others <= OPTIONS


def test_it_names_every_command_and_public_function():
    interface = text_of("interface")
    assert [name for name in group.commands if f"| `{name}" not in interface] == []
    assert [n for n in sismica.__all__ if not re.search(rf"`(sismica\.)?{n}\b", interface)] == []


def test_the_architecture_lists_the_packages_in_the_order_of_their_layers():
    table = text_of("architecture").split("\n\n")[2].splitlines()[2:]
    listed = [re.findall(r"`(\w+)`", row.split("|")[1]) for row in table]
    (contract, *_) = read_toml(ROOT / "pyproject.toml")["tool"]["importlinter"]["contracts"]
    assert listed == [layer.split(" | ") for layer in contract["layers"]]


def test_the_architecture_names_files_that_exist():
    named = re.findall(r"`([\w/.]+(?:\.py|\.po|\.txt|/))`", text_of("architecture"))
    package = Path(sismica.__file__).parent
    assert len(named) > 15
    assert [n for n in named if not ((package / n).exists() or (ROOT / n).exists())] == []


def test_the_page_of_unconfirmed_rules_is_current():
    """If not, run `python scripts/assumptions.py`."""
    assert ASSUMPTIONS["page"]() == text_of("assumptions")


def key_names(node):
    for name, inner in node.get("keys", {}).items():
        yield name
        yield from key_names(inner)
    yield from key_names(node["rows"]) if "rows" in node else ()


def test_the_key_that_overrides_a_rule_exists():

    known = {
        *key_names(schema(BuildingKeys)),
        *key_names(schema(StudyKeys)),
        *TITLES,
        *OPTIONS,
        "uniform_rate",
        "NAME",
    }
    named = {
        w for _, rule in ASSUMPTIONS["declared"]() for w in re.findall(r"[\w-]+", rule.key or "")
    }
    assert named - known == set()
