"""Gathers the tests' comparisons, from any number of workers, and writes or checks the page."""

import os

import pytest

from comparisons.figures import disagreement, plain
from comparisons.page import read_subjects, render
from comparisons.recorder import Recorder

OPTION = "--write-verification"
_NARROWING = ("keyword", "markexpr", "deselect", "ignore", "ignore_glob", "lf", "stepwise")
_NOT_RUNNING = ("collectonly", "setuponly", "setupplan", "showfixtures", "show_fixtures_per_test")


class PageKeeper:
    """`folder` holds the tests that compare, their subjects and the page's template."""

    def __init__(self, config, folder, page):
        self.config, self.folder, self.page = config, folder, page
        self.subjects = read_subjects(folder)
        self.gathered, self.skipped, self.message = {}, False, None
        self.writing = config.getoption(OPTION)
        if self.writing and not self.runs_the_whole_folder():
            raise pytest.UsageError(f"{OPTION} needs every test of {folder}")

    def runs_the_whole_folder(self):
        start = self.config.invocation_params.dir
        return any(
            self.folder.is_relative_to((start / each).resolve()) for each in self.config.args
        ) and not any(self.config.getoption(name, None) for name in _NARROWING + _NOT_RUNNING)

    @pytest.fixture
    def compare(self, request):
        assert request.path.resolve().is_relative_to(self.folder), f"Move it to {self.folder}"
        recorder = Recorder(self.subjects)
        yield recorder
        # A report's properties reach the controller under xdist; the index restores the order.
        index = request.session.items.index(request.node)
        request.node.user_properties.append(("comparisons", (index, recorder.records)))

    def pytest_collectreport(self, report):
        path = (self.config.rootpath / report.fspath).resolve()
        self.skipped |= report.skipped and path.is_relative_to(self.folder)

    def pytest_runtest_logreport(self, report):
        self.pytest_collectreport(report)
        self.gathered.update(value for key, value in report.user_properties if key == "comparisons")

    def pytest_sessionfinish(self, session):
        if hasattr(self.config, "workerinput") or not self.runs_the_whole_folder():
            return
        if session.exitstatus == pytest.ExitCode.OK and not self.skipped:
            problem = self.write_or_check()
        else:
            problem = self.writing and "was not written: a test failed or was skipped"
        if problem:
            self.message = f"{self.page.name} {problem}"
            if self.writing or os.environ.get("SISMICA_NO_SKIPS"):
                session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED

    def write_or_check(self):
        """Returns what is wrong, if anything."""
        records = [each for index in sorted(self.gathered) for each in self.gathered[index]]
        try:
            fresh = render(self.folder, records)
        except LookupError as error:
            return f"cannot be made: {error}"
        if self.writing:
            self.page.write_text(plain(fresh), encoding="utf-8", newline="\n")
            return None
        stored = self.page.read_text(encoding="utf-8") if self.page.exists() else ""
        folder = self.folder.relative_to(self.config.rootpath.resolve()).as_posix()
        found = disagreement(stored, fresh)
        return found and f"is stale: {found}\nRewrite it with: pytest {folder} {OPTION}"

    def pytest_terminal_summary(self, terminalreporter):
        if self.message:
            terminalreporter.section("verification page", red=True)
            terminalreporter.line(self.message)


def add_option(parser):
    parser.addoption(OPTION, action="store_true", help="rewrite the verification page")
