import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLE, G, bare_frame, write_dict

import sismica
from sismica.language import system_language


def test_from_the_example_to_its_report(run):
    assert run("example", "soft-storey")[0] == 0
    status, out, err = run("assess", "soft-storey/building.toml", "-o", "report.html")
    assert (status, err) == (0, "")
    assert out.startswith("Collapse potential: Exceptionally high")
    assert {path.name for path in Path().iterdir()} == {"soft-storey", "report.html"}


def test_the_example_never_replaces_a_users_work(run):
    run("example", "soft-storey")
    Path("soft-storey/building.toml").write_text("mine")
    assert run("example", "soft-storey")[0] == 2
    assert Path("soft-storey/building.toml").read_text() == "mine"


@pytest.mark.parametrize("command", ["check", "analyse", "soft-storey", "assess"])
def test_json_is_what_python_gives_and_nothing_else(run, command):
    status, out, _ = run(command, EXAMPLE, "--json", "-o", "r.json")
    result = getattr(sismica, command.replace("-", "_"))(sismica.load(EXAMPLE))
    assert status == 0
    assert (
        json.loads(out)
        == json.loads(Path("r.json").read_text())
        == sismica.to_dict(result, lang="en")
    )


@pytest.mark.parametrize(
    ("arguments", "name", "start"),
    [
        (["check", EXAMPLE], "a.png", b"\x89PNG"),
        (["check", EXAMPLE], "a.html", b"<!DOCTYPE"),
        (["analyse", EXAMPLE], "a.HTML", b"<!DOCTYPE"),
        (["soft-storey", EXAMPLE, "--profile", "thesis"], "new/a.html", b"<!DOCTYPE"),
        (["spectrum", EXAMPLE], "a.svg", b"<?xml"),
        (["spectrum", "--zone", "II"], "a.html", b"<!DOCTYPE"),
        (["spectrum", "--zone", "II"], "a.xlsx", b"PK"),
        (
            ["spectrum", "--zone", "II", "--code", "ntc-2004"],
            "a.csv",
            b"\xef\xbb\xbfT (s),Sa (g),Q',R,Design (g)\r\n0,0.08,1,1,0.08",
        ),
    ],
)
def test_the_extension_picks_the_format(run, arguments, name, start):
    assert run(*arguments, "-o", name)[0] == 0
    assert Path(name).read_bytes().startswith(start)


def test_spectrum_from_typed_parameters(run):
    typed = "--a0 0.2g --c 980.665cm/s2 --Ta 1 --Tb 2s --k 1 --Q 3 --periods 0,1.5,4 --json"
    (found,) = json.loads(run("spectrum", *typed.split())[1])["spectra"]
    assert found["sa"] == pytest.approx([0.2 * G, G, G / 4])
    assert found["design"][1] == pytest.approx(G / 6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["assess", "lost.toml"], "lost.toml: The file does not exist"),
        (["assess", "."], "not a file"),
        (["assess"], "missing"),
        (["asess"], 'Did you mean "assess"'),
        (["assess", EXAMPLE, "--jsn"], 'Did you mean "--json"'),
        (["assess", EXAMPLE, "--lang", "fr"], "--lang takes one of: es, en"),
        (["analyse", EXAMPLE, "-o", "r.doc"], ".html, .pdf"),
        (["example", "soft"], "soft-storey"),
        (["spectrum", "--site-period", "2 kg"], "not a unit"),
        (["spectrum", "--site-period", "1..5"], "not a number"),
        (["spectrum", "--zone", "I", "--periods", "1,-2"], "not plausible"),
        (["assess", "lost.toml", "--lang", "es"], "no existe"),
        (["spectrum", "--Q", "nan", "--lang", "es"], '--q: "nan" no es un número'),
        (["spectrum", "--workers", "1.5"], "not a whole number"),
    ],
)
def test_bad_input_exits_with_2_and_a_plain_message(run, arguments, message):
    status, out, err = run(*arguments)
    assert (status, out) == (2, "")
    assert message in err


def test_an_analysis_that_cannot_finish_exits_with_3(run):
    description = bare_frame(14)
    description["sections"]["C40"] = {"size": "15 x 15 cm"}
    status, _, err = run("assess", write_dict(description, Path()))
    assert status == 3
    assert "buckles" in err


def test_an_output_never_replaces_an_input(run):
    content = "T,Sa (g)\n0,0.2\n1,0.5\n"
    Path("s.csv").write_text(content)
    assert run("spectrum", "s.csv", "-o", Path("s.csv").resolve())[0] == 2
    assert Path("s.csv").read_text() == content


def test_a_failed_write_leaves_nothing_behind(run):
    Path("taken.json").mkdir()
    status, _, err = run("spectrum", "--zone", "I", "-o", "taken.json")
    assert (status, [path.name for path in Path().iterdir()]) == (2, ["taken.json"])
    assert "cannot be written" in err


@pytest.mark.parametrize(
    ("value", "expected"), [("en_US.UTF-8", "en"), ("es_MX", "es"), ("fr_FR", "es"), ("C", "es")]
)
def test_language_follows_the_locale(monkeypatch, value, expected):
    monkeypatch.setenv("LANGUAGE", value)
    assert system_language() == expected


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *arguments], capture_output=True, env=os.environ | environment, check=True
    )


def test_help_loads_no_numerical_library():
    done = python(
        "-X",
        "importtime",
        "-m",
        "sismica",
        "spectrum",
        "--help",
        "--lang",
        "es",
        PYTHONIOENCODING="utf-8",
    )
    assert b"Uso: sismica spectrum" in done.stdout
    assert not any(name in done.stderr for name in (b"numpy", b"pydantic", b"matplotlib", b"rich"))
