"""What the page rests on: a comparison can fail, and so can a page that is stale."""

import os
import subprocess
import sys
from math import inf, nan
from pathlib import Path

import pytest
from comparisons.figures import disagreement, error_figure, figure, plain
from comparisons.recorder import Recorder
from hypothesis import given
from hypothesis import strategies as st

TESTS = Path(__file__).parents[1]


@pytest.fixture
def recorder():
    return Recorder({"listed": {"listed": True}, "counted": {"listed": False}})


@pytest.mark.parametrize(
    ("ours", "expected", "tolerance"),
    [
        (1.011, 1, {"rel": 0.01}),
        (0.989, "1.0", {"rel": 0.01, "abs": 0.005}),
        (1.2006, "1.200", {"digits": 0.5}),
        ([1, 0.02], [1, 0], {"rel": 0.01, "of": 1}),
        (1e-300, 0, {"rel": 0.01}),
        (1 + 1e-15, 1, {}),
        (nan, 1, {"rel": 0.01}),
        (1, nan, {"abs": 1}),
        (nan, nan, {"abs": 1}),
        (1, 1, {"rel": nan}),
        (None, 1, {"abs": 9}),
        (1e300, inf, {"rel": 0.01}),
        (inf, 1, {"rel": 0.01}),
        ([1, 1], 1, {"rel": 0.01}),
        ([], [], {}),
        ({}, {"a": 1}, {}),
        ({"a": 1, "b": 2}, {"a": 1, "b": 3}, {"rel": 0.01}),
        (True, "false", {"abs": 9}),
        ("light", "intense", {}),
    ],
    ids=str,
)
def test_a_disagreement_fails(recorder, ours, expected, tolerance):
    with pytest.raises(AssertionError):
        recorder("listed", ours, expected, **tolerance)


def test_a_value_that_differs_must_still_be_a_number(recorder):
    with pytest.raises(AssertionError, match="ours is nan"):
        recorder.differs("listed", nan, 1, why="erratum")


def test_each_error_is_measured_by_its_loosest_tolerance(recorder):
    recorder("counted", [99, 1.2, inf], [100, 1, inf], rel=0.03, abs=0.3, unit="cm")
    (record,) = recorder.records
    assert {each["measure"]: (each["error"], each["limit"]) for each in record["spreads"]} == {
        "%": pytest.approx((1, 3)),
        "cm": pytest.approx((0.2, 0.3)),
        "exact": (0, 0),
    }
    assert not record.keys() & {"ours", "expected"}


@given(st.floats(-1e3, 1e3), st.integers(0, 5), st.floats(-0.9, 0.9), st.floats(2.1, 1e3))
def test_a_figure_may_round_either_way_and_no_further(value, places, near, far):
    def line(units):
        return f"| 1.5 | {figure(value + units * 10.0**-places, places, signed=True)} % |"

    assert disagreement(plain(line(0)), line(near)) is None
    assert "line 1" in disagreement(plain(line(0)), line(far))


def test_only_measured_figures_have_slack():
    fresh = f"Published 1.23\nError {error_figure(3e-9, 1e-8)}"
    assert disagreement("Published 1.23\nError 0.31e−8", fresh) is None
    assert "line 2" in disagreement("Published 1.23\nError 0.35e−8", fresh)
    assert "line 1" in disagreement("Published 1.24\nError 0.30e−8", fresh)
    assert "line 2" in disagreement("Published 1.23", fresh)
    assert "line 3" in disagreement(plain(fresh) + "\nMore", fresh)


PROJECT = {
    "pytest.ini": "[pytest]",
    "conftest.py": """
from comparisons.plugin import PageKeeper, add_option

def pytest_addoption(parser):
    add_option(parser)

def pytest_configure(config):
    root = config.rootpath.resolve()
    config.pluginmanager.register(PageKeeper(config, root / "cases", root / "page.md"))
""",
    "cases/subjects.toml": "[published.a]\ntitle = 'A'",
    "cases/page.md.jinja": "{{ published[0].tables[0] }}",
    "cases/test_a.py": """
import os, pytest

@pytest.mark.parametrize("n", [1, 2, 3])
def test_a(compare, n):
    if n == 3 and os.environ["OURS"] == "skip":
        pytest.skip()
    ours = float(os.environ["OURS"]) if n == 3 else n
    compare("published.a", ours, f"{n}.00", rel=0.1, quantity=f"value {n}")
""",
}


def test_the_page_is_written_only_from_a_whole_run_and_then_guards_itself(tmp_path):
    (tmp_path / "cases").mkdir()
    for name, text in PROJECT.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    page, write, workers = tmp_path / "page.md", "--write-verification", ("-p", "xdist", "-n", "2")

    def run(ours, *options):
        given = {"OURS": ours, "PYTHONPATH": str(TESTS), "SISMICA_NO_SKIPS": "1"}
        done = subprocess.run(
            [sys.executable, "-m", "pytest", *options],
            cwd=tmp_path,
            env=os.environ | given | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        return done.returncode, done.stdout + done.stderr

    for ours, options, status, said in (
        ("skip", (), 1, "was not written"),
        ("4", (), 1, "was not written"),
        ("3", ("-k", "1"), 4, "needs every test"),
    ):
        code, output = run(ours, write, *options)
        assert (code, said in output, page.exists()) == (status, True, False)
    assert run("3.03", write)[0] == 0
    assert "| value 3 |  | 3.00 | 3.03 | +1.0\N{NO-BREAK SPACE}% |" in page.read_text("utf-8")
    assert run("3.030001", *workers)[0] == 0
    code, output = run("3.1", *workers)
    assert (code, "page.md is stale: line 5" in output) == (1, True)
