"""Output files and shared options: nothing is lost, and nothing is dropped in silence."""

import errno
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest
from support import EXAMPLE

import sismica
from sismica.cli.group import group
from sismica.errors import missing_extra

STORED = Path(__file__).parent / "stored"
FRAME = STORED / "format-1-nonlinear.toml"
SPECTRUM = ("spectrum", "--zone", "I", "--code", "ntc-2004", "--periods", "1")
# Each has a file that is missing, so only a refusal before any work can name the output.
OUTPUTS = [
    (name, option.opts[0], extension)
    for name, command in group.commands.items()
    for option in command.params
    for flag, extension in (
        ("--output", ".py" if name == "export" else ".json"),
        ("--checkpoint", ".checkpoint"),
        ("--building", ".toml"),
        ("--spectra", ".csv"),
        ("--save-events", ""),
    )
    if isinstance(option, click.Option) and flag in option.opts
]


def unused(run, *arguments):
    status, out, error = run(*arguments, "--json")
    assert status == 0, error
    return [each["name"] for each in json.loads(out)["unused"] if each["kind"] == "option"]


@pytest.mark.parametrize(("command", "flag", "extension"), OUTPUTS)
def test_a_path_that_cannot_be_written_is_refused_first(run, command, flag, extension):
    Path("notes").write_text("mine")
    status, out, error = run(command, "missing.toml", flag, f"notes/new/a{extension}")
    assert (status, out, "notes is a file and not a folder" in error) == (2, "", True)


@pytest.mark.parametrize("flag", ["-o", "--checkpoint"])
@pytest.mark.parametrize("number", [errno.EACCES, errno.EROFS, errno.ENOSPC])
def test_a_closed_folder_is_named_with_the_true_cause(run, monkeypatch, flag, number):
    def closed(*_, **__):
        raise OSError(number, os.strerror(number))

    # A test may run as root, whom permissions do not stop.
    monkeypatch.setattr("sismica.writable.open", closed, raising=False)
    status, _, error = run("inventory", "missing.csv", flag, "a.json")
    assert (status, f"takes no new files ({os.strerror(number)})" in error) == (2, True)
    assert "another program" not in error


def test_a_refused_run_leaves_no_file_or_folder(run):
    assert run("analyse", "missing.toml", "-o", "a/b.json", "--checkpoint", "c/d")[0] == 2
    assert not list(Path().iterdir())


def test_a_name_as_long_as_the_system_allows_is_written(run):
    assert run(*SPECTRUM, "-o", name := "a" * 250 + ".json")[0] == 0
    assert Path(name).exists()
    assert "cannot be written" in run("check", "missing.toml", "-o", "a" * 300 + ".json")[2]


def test_an_input_that_another_file_names_is_refused_before_calculating(run, monkeypatch):
    shutil.copytree(EXAMPLE.parents[1] / "masonry-house", "house")
    monkeypatch.delattr("sismica.assessment.masonry")
    status, _, error = run("masonry", "house/building.toml", "-o", "house/walls.csv")
    assert (status, "This file is an input" in error) == (2, True)


def test_an_output_never_replaces_the_checkpoint(run):
    status, _, error = run("analyse", FRAME, "-o", "a.json", "--checkpoint", "./a.json")
    assert (status, "-o and --checkpoint need different files" in error) == (2, True)


def test_python_checks_its_checkpoint_before_calculating(tmp_path):
    with (
        sismica.running(checkpoint=tmp_path),
        pytest.raises(sismica.InputError, match="cannot be written"),
    ):
        sismica.uniform_rate("missing.toml")


def test_every_output_is_written(run):
    status, out, _ = run(*SPECTRUM, "-o", "a.json", "--output=b.csv", "-oc.xlsx", "-o", "./a.json")
    assert (status, out.count("Wrote")) == (0, 3)
    assert run("export", FRAME, "-o", "d.py", "-o", "e.py")[0] == 0
    record = STORED / "format-1-record.csv"
    assert (
        run("record", record, "--periods", "1", "--spectra", "f.csv", "--spectra", "g.csv")[0] == 0
    )
    assert sorted(path.stem for path in Path().iterdir()) == list("abcdefg")


def test_a_file_that_fails_late_costs_neither_the_others_nor_the_result(run, monkeypatch):
    def refused(*_):
        raise sismica.InputError(sismica.language.msg("Error"))

    monkeypatch.setattr("sismica.report.sheets.one_table", refused)
    status, out, _ = run(*SPECTRUM, "-o", "a.csv", "-o", "b.json", "--json")
    assert (status, out) == (2, Path("b.json").read_text())


def test_a_value_that_a_later_one_overrides_is_reported(run):
    twice = ("--Q", "4", "--q=3", "--zone", "I", "--periods", "2")
    assert unused(run, "--lang", "es", *SPECTRUM, *twice, "--lang", "en") == [
        "--lang es",
        "--Q 4",
        "--periods 1",
    ]
    out = run(*SPECTRUM, "--display-units", "si", "--display-units", "mks")[1]
    assert "--display-units si: This option was given again" in out
    error = run("export", FRAME, "-o", "a.py", "--lang", "es", "--lang", "en")[2]
    assert "Read but not used: --lang es" in error


def test_a_column_that_is_named_twice_is_reported(run):
    Path("a.csv").write_text("id,built,altered,storeys\nA,1970,1990,5\n")
    columns = ("--column", "year=built", "--column", "year=altered")
    assert "--column year=built" in unused(run, "inventory", "a.csv", "--no-loss", *columns)


def test_the_last_display_units_count_and_a_cover_is_only_text(run):
    twice = ("--display-units", "si", "--display-units=mks", "--author", "x --lang es")
    assert "tf." in run("check", EXAMPLE, *twice)[1].partition("Seismic weight")[2][:20]


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ("--project P --author A", ["--project", "--author"]),
        ("--author A -o a.xlsx", ["--author"]),
        ("--author A -o a.xlsx -o a.docx", []),
        ("--display-units mks", ["--display-units"]),
        ("--display-units mks -o a.csv", []),
        ("--display-units si", []),
        ("--checkpoint kept", ["--checkpoint"]),
        ("--checkpoint=", ["--checkpoint"]),
    ],
)
def test_a_shared_option_with_no_effect_is_reported(run, options, names):
    assert unused(run, *SPECTRUM, *options.split()) == names
    assert not Path("kept").exists()


def test_the_options_of_a_long_run_are_reported_where_there_are_no_jobs(run):
    options = ("--workers", "2", "--scheduler", "nonsense://here", "--checkpoint", "kept")
    assert unused(run, "analyse", FRAME, *options) == list(options[::2])
    assert run("analyse", FRAME, "--workers", "0")[0] == 2
    with sismica.running(checkpoint="kept"):
        found = sismica.analyse(sismica.load(FRAME), workers=2)
    assert [e.name for e in found.unused if e.kind == "option"] == ["workers", "checkpoint"]


def test_python_says_that_a_file_has_no_cover(tmp_path, capsys):
    sismica.save(sismica.spectrum("ntc-2004", zone="I"), tmp_path / "a.csv", author="A")
    assert "author: Only a PDF or Word report has a cover" in capsys.readouterr().err


def test_an_extra_is_installed_by_the_pip_that_knows_sismica():
    assert f"{sys.executable} -m pip install" in str(missing_extra("pdf")).replace('"', "")


def test_the_notice_of_compiling_promises_no_reuse_without_a_cache():
    """Numba has nowhere to cache a function that comes from no file."""
    script = (
        "from sismica.compiled import kernel; __name__ = 'sismica.trial'; "
        "exec(compile('kernel(lambda x: x)(1)', 'no such file', 'exec'))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert b"on every run" in done.stderr
    assert b"reuse" not in done.stderr
