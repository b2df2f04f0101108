import os
import shutil
from pathlib import Path

import pytest
from comparisons.plugin import PageKeeper, add_option
from hypothesis import HealthCheck, settings
from support import EXAMPLE, load_dict

import sismica
from sismica.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    add_option(parser)


def pytest_configure(config):
    tests = Path(__file__).resolve().parent
    page = tests.parent / "docs" / "verification.md"
    config.pluginmanager.register(PageKeeper(config, tests / "verification", page))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("SISMICA_NO_SKIPS"):
        report.outcome = "failed"
    return report


@pytest.fixture(scope="session")
def data():
    """Other people's files, which are never committed."""
    if not os.environ.get("SISMICA_DATA"):
        pytest.skip("SISMICA_DATA is not set")
    return Path(os.environ["SISMICA_DATA"]).resolve()


@pytest.fixture(scope="session")
def ops():
    try:
        import openseespy.opensees as module
    except (ImportError, RuntimeError):
        pytest.skip("OpenSeesPy needs Linux on x86-64, with libblas3 and liblapack3")
    return module


@pytest.fixture
def load(tmp_path):
    """Write a description as a building file, and read it as a user would."""
    return lambda description, **options: load_dict(description, tmp_path, **options)


@pytest.fixture(scope="session")
def assessed():
    return sismica.assess(sismica.load(EXAMPLE))


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    folder = tmp_path / "mis diseños"
    folder.mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setenv("LANGUAGE", "en_GB")
    monkeypatch.setenv("COLUMNS", "200")

    def running(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return stop.value.code, *capsys.readouterr()

    return running


@pytest.fixture
def browser():
    from playwright.sync_api import sync_playwright

    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)
