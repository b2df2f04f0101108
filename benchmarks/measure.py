"""What every benchmark shares: timing a process, and setting figures beside their targets."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

MEGABYTE = 1e6

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    target: float | None = None  # None: shown for comparison only
    at_least: bool = False

    @property
    def met(self) -> bool:
        if self.target is None:
            return True
        return self.value >= self.target if self.at_least else self.value <= self.target


def timed(run: Callable[[], _Result]) -> tuple[float, _Result]:
    """CPU seconds, and what the call returned."""
    start = time.process_time()
    result = run()
    return time.process_time() - start, result


def run_command(*arguments: str, folder: Path) -> tuple[float, float]:
    """Wall seconds and peak megabytes of one `sismica` command. It needs Linux or macOS."""
    # Without cached bytecode no run would be warm.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    command = [sys.executable, "-m", "sismica", *arguments]
    process = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} ended with {process.returncode}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - start, peak / MEGABYTE


def report(figures: list[Figure]) -> int:
    """Print them, and return the exit status."""
    for figure in figures:
        verdict = ""
        if figure.target is not None:
            bound = ">=" if figure.at_least else "<="
            verdict = f"target {bound} {figure.target:g}  {'ok' if figure.met else 'MISS'}"
        print(f"{figure.name:58}{figure.value:10.2f} {figure.unit:3} {verdict}")
    return 0 if all(figure.met for figure in figures) else 1
