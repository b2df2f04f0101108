"""The server's side of a calculation."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock, Thread
from typing import Any

import psutil

from sismica.batch import KILLED
from sismica.errors import AnalysisError
from sismica.language import Message
from sismica.units import Display


class Run:
    def __init__(
        self, folder: Path, method: str, file: str, options: dict[str, Any], display: Display
    ) -> None:
        self.file, self._lock = file, Lock()
        self.status: dict[str, Any] = {"state": "running", "method": method, "file": file}
        # A file dropped in the folder is never imported as a module.
        self._process = subprocess.Popen(
            [sys.executable, "-m", "sismica.web.worker"],
            cwd=folder,
            env=os.environ | {"PYTHONSAFEPATH": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="ascii",
        )
        request = {"method": method, "file": file, "options": options}
        Thread(target=self._follow, args=(request, display), daemon=True).start()

    def _ask(self, request: dict[str, Any], display: Display) -> dict[str, Any]:
        writing, reading = self._process.stdin, self._process.stdout
        request = request | {"lang": display.lang, "system": display.system}
        with self._lock, suppress(OSError, ValueError):
            print(json.dumps(request), file=writing, flush=True)
            for answer in map(json.loads, reading or ()):
                if "total" not in answer:
                    return dict(answer)
                self.status |= answer
        return {"problems": [display(KILLED)]}

    def _follow(self, request: dict[str, Any], display: Display) -> None:
        answer = self._ask(request, display)
        if self.status["state"] == "running":
            self.status |= answer | {"state": "failed" if "problems" in answer else "finished"}

    def report(self, extension: str, display: Display, project: str, author: str) -> bytes:
        name = str(Path(self.file).with_name(f"report.{extension}"))
        with TemporaryDirectory() as folder:
            path = Path(folder, "report")
            answer = self._ask({"as": name, "path": str(path), "cover": [project, author]}, display)
            if "problems" in answer:
                raise AnalysisError(
                    *(Message("{text}", (("text", t),)) for t in answer["problems"])
                )
            return path.read_bytes()

    def stop(self) -> None:
        self.status["state"] = "cancelled"
        with suppress(psutil.Error):
            for child in psutil.Process(self._process.pid).children(recursive=True):
                with suppress(psutil.Error):
                    child.kill()
        self._process.kill()
        self._process.wait()
