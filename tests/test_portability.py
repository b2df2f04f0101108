"""What Windows does differently. These run on any system, and on Windows meet the real thing."""

import ast
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLE

import sismica
from sismica.cli.console import spell_out_missing_characters

PACKAGE = Path(sismica.__file__).parent
POSIX_ONLY = {"fcntl", "grp", "pty", "pwd", "resource", "signal", "termios", "multiprocessing"}
SPECTRUM = ("spectrum", "--zone", "I", "-o", "espectro.xlsx")


def test_no_module_needs_posix_or_forks():
    for file in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or each.name for each in node.names]
                assert not {name.split(".")[0] for name in names} & POSIX_ONLY, file


def test_a_legacy_code_page_in_a_spanish_folder(tmp_path):
    """Python warns of any file that is opened in the system's own encoding."""
    (folder := tmp_path / "Diseño de año").mkdir()
    (folder / "señal ñ.toml").write_bytes(EXAMPLE.read_bytes())
    strict = (
        "-X",
        "warn_default_encoding",
    )
    done = subprocess.run(
        [sys.executable, *strict, "-m", "sismica", "check", "señal ñ.toml", "-o", "revisión.pdf"],
        cwd=folder,
        env=os.environ | {"PYTHONIOENCODING": "cp1252", "LANGUAGE": "es"},
        capture_output=True,
        check=True,
    )
    assert "revisión.pdf" in done.stdout.decode("cp1252")
    assert str(PACKAGE) not in done.stderr.decode("cp1252")


def test_symbols_that_a_code_page_lacks_are_spelt_out(tmp_path, monkeypatch):
    with (tmp_path / "out.txt").open("w", encoding="cp1252") as stream:
        monkeypatch.setattr(sys, "stdout", stream)
        spell_out_missing_characters()
        print("año: −0.5 ≤ λ·Q′ √ΣΔ cm² ő 木", end="")
    assert (tmp_path / "out.txt").read_text("cp1252") == (
        r"año: -0.5 <= lambda·Q' sqrtsum Delta cm² o \u6728"
    )


def test_an_output_that_excel_holds_is_refused_before_the_calculation(run, monkeypatch):
    def locked(path, *_):
        raise PermissionError(13, "Permission denied", path)

    Path("espectro.xlsx").write_bytes(b"open")
    with monkeypatch.context() as patch:
        patch.setattr(os, "open", locked)
        status, _, err = run("inventory", "not-even-read.csv", "-o", "espectro.xlsx")
    assert (status, Path("espectro.xlsx").read_bytes()) == (2, b"open")
    assert "If another program has it open, close it" in err


def test_a_result_is_kept_if_its_file_is_opened_meanwhile(run, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    Path("espectro.xlsx").write_bytes(b"open")
    Path("espectro-2.xlsx").write_bytes(b"older")
    if os.name != "nt":
        monkeypatch.setattr(Path, "replace", locked)
    with Path("espectro.xlsx").open("rb"):
        status, _, err = run(*SPECTRUM)
    assert status == 2
    assert "The result is in espectro-3.xlsx" in err
    assert {path.name: path.read_bytes()[:2] for path in Path().iterdir()} == {
        "espectro.xlsx": b"op",
        "espectro-2.xlsx": b"ol",
        "espectro-3.xlsx": b"PK",
    }


def test_a_script_needs_no_main_guard_for_its_workers(tmp_path):
    """Workers start afresh and never import the script, which would run it again."""
    (script := tmp_path / "guión.py").write_text(
        "import json, os, sismica\n"
        "found = sismica.run_batch(lambda _: os.getpid(), range(2), workers=2)\n"
        "print(json.dumps([each.value != os.getpid() for each in found if each.value]))\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, check=True)
    assert json.loads(done.stdout) == [True, True]


def test_memory_that_runs_out_is_said_plainly(run, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr("sismica.api.check", exhausted)
    assert run("check", EXAMPLE) == (
        3,
        "",
        "Error: Memory ran out. Close other programs, or use fewer --workers.\n",
    )


@pytest.mark.parametrize(
    ("typed", "status"),
    [
        (r"datos\\muros.csv", 0),
        (r"datos\tabla.csv", 0),
        (r"datos\muros.csv", 2),
        (r"C:\Users\muros.csv", 2),
    ],
)
def test_a_path_with_backslashes_opens_or_is_explained(run, typed, status):
    house = PACKAGE / "examples" / "masonry-house"
    Path("datos").mkdir()
    for name in ("muros.csv", "tabla.csv"):
        Path("datos", name).write_bytes((house / "walls.csv").read_bytes())
    text = (house / "building.toml").read_text("utf-8").replace('"walls.csv"', f'"{typed}"')
    Path("casa.toml").write_text(text, "utf-8")
    found, _, error = run("masonry", "casa.toml")
    assert (found, "each backslash" in error) == (status, bool(status))
