"""The workbench's routes. They serve its own page alone, and are no public interface."""

import json
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from importlib.resources import files
from pathlib import Path
from threading import Lock
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from sismica import examples
from sismica.errors import InputError, SismicaError
from sismica.formats.text import confinement
from sismica.language import Language, msg
from sismica.units import Display
from sismica.web import editing, labels, starter, words
from sismica.web.folder import Folder
from sismica.web.guard import LARGEST_UPLOAD, Guard
from sismica.web.runs import Run

_TYPES = {"html": "text/html", "js": "text/javascript", "css": "text/css"}
_PAGE = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'"
_REPORT = (
    "sandbox allow-scripts; default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline'; frame-ancestors 'self'"
)
_FILE_OPTIONS = ("record", "neighbour", "retrofit")
_ACTIONS = (
    "setup",
    "example",
    "create",
    "open",
    "edit",
    "save",
    "discard",
    "run",
    "status",
    "cancel",
)

Values = dict[str, Any]


class Workbench:
    """Each action takes a request's values, and gives its answer's."""

    def __init__(self, root: Path, display: Display) -> None:
        self.folder, self.display = Folder(root), display
        self.current: Run | None = None
        self.lock = Lock()

    def setup(self, _: Values, display: Display) -> Values:
        return {
            "lang": display.lang,
            "system": display.system,
            "folder": self.folder.root.name,
            "files": self.folder.names(),
            "examples": examples.names(),
            "words": {key: display(text) for key, text in words.WORDS.items()},
            "labels": {key: display(text) for key, text in labels.LABELS.items()},
            "choices": {key: display(text) for key, text in labels.CHOICES.items()},
            "schema": editing.schema(),
            "form": starter.DEFAULTS,
            "structures": starter.STRUCTURES,
            "largest": LARGEST_UPLOAD,
        }

    def example(self, values: Values, _: Display) -> Values:
        return {"file": self.folder.add_example(values["name"])}

    def create(self, values: Values, display: Display) -> Values:
        text = starter.building_text(values["form"], display)
        letters = (c if c.isalnum() else " " for c in values["form"].get("name", "").lower())
        name = "-".join("".join(letters).split())[:60] or "building"
        return {"file": self.folder.add(f"{name}.toml", text.encode())}

    def open(self, values: Values, display: Display) -> Values:
        found = self.folder.open(values["file"])
        return found | editing.view(found["text"], self.folder.path(values["file"]), display)

    def edit(self, values: Values, display: Display) -> Values:
        path, text = self.folder.path(values["file"]), values["text"]
        text = editing.edited(text, values["changes"]) if values["changes"] else text
        self.folder.keep_draft(values["file"], text, values["base"])
        if self.current:  # its building may name this file, so any edit counts
            self.current.status["outdated"] = True
        return {"text": text, "unsaved": True} | editing.view(text, path, display)

    def save(self, values: Values, _: Display) -> Values:
        base = self.folder.save(values["file"], values["text"], values["base"])
        return {"base": base, "unsaved": False}

    def discard(self, values: Values, _: Display) -> Values:
        self.folder.discard_draft(values["file"])
        return {}

    def run(self, values: Values, display: Display) -> Values:
        options = {key: value for key, value in values["options"].items() if value}
        for name in (values["file"], *(options[key] for key in _FILE_OPTIONS if key in options)):
            self.folder.path(name)
            self.folder.require_saved(name)
        self.cancel(values, display)
        self.current = Run(self.folder.root, values["method"], values["file"], options, display)
        return self.status(values, display)

    def status(self, _: Values, __: Display) -> Values:
        return dict(self.current.status) if self.current else {"state": "none"}

    def cancel(self, values: Values, display: Display) -> Values:
        if self.current:
            self.current.stop()
        return self.status(values, display)

    def answer(self, request: Request, body: bytes) -> Response:
        query, action = request.query_params, request.path_params["action"]
        languages: dict[str | None, Language] = {"es": "es", "en": "en"}
        display = Display(
            languages.get(query.get("lang"), self.display.lang),
            "si" if query.get("system", self.display.system) == "si" else "mks",
        )
        confinement.set(self.folder.root)
        try:
            if action == "report":
                return self._report(request, display)
            if request.method != "POST" or action not in (*_ACTIONS, "upload"):
                return Response(status_code=404)
            with self.lock:
                if action == "upload":
                    return JSONResponse({"file": self.folder.add(query["file"], body)})
                return JSONResponse(getattr(self, action)(json.loads(body), display))
        except SismicaError as error:
            return JSONResponse({"refused": [display(each) for each in error.problems]})
        except (KeyError, TypeError, ValueError, AttributeError, OSError) as error:
            return JSONResponse({"refused": [f"{type(error).__name__}: {error}"]}, 400)

    def _report(self, request: Request, display: Display) -> Response:
        query, run = request.query_params, self.current
        extension = query["as"]
        if not run or f".{extension.removeprefix('tables.')}" not in run.status.get("formats", ()):
            raise InputError(msg("There is no finished calculation."))
        content = run.report(extension, display, query.get("project", ""), query.get("author", ""))
        kind = "text/html" if extension == "html" else "application/octet-stream"
        headers = {"Content-Security-Policy": _REPORT, "Cache-Control": "no-store"}
        return Response(content, media_type=kind, headers=headers)


def application(root: Path, port: int, display: Display) -> Starlette:
    bench = Workbench(root, display)
    static = {each.name: each for each in (files("sismica.web") / "static").iterdir()}

    def page(request: Request) -> Response:
        if (name := request.path_params.get("name", "index.html")) not in static:
            return Response(status_code=404)
        headers = {"Content-Security-Policy": _PAGE, "Cache-Control": "no-cache"}
        return Response(static[name].read_bytes(), 200, headers, _TYPES[name.rpartition(".")[2]])

    async def api(request: Request) -> Response:
        return await run_in_threadpool(bench.answer, request, await request.body())

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        yield
        bench.cancel({}, display)

    routes = [Route("/", page), Route("/{name}", page)]
    routes.append(Route("/api/{action}", api, methods=["GET", "POST"]))
    return Starlette(routes=routes, middleware=[Middleware(Guard, port=port)], lifespan=lifespan)


def serve(root: Path, port: int, display: Display, ready: Callable[[str], None]) -> None:
    """On loopback only. Port 0 is any free one."""
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        raise InputError(
            msg("Port {port} cannot be used ({cause}). Try --port 0.", port=str(port), cause=error)
        ) from None
    port = listener.getsockname()[1]
    config = uvicorn.Config(application(root, port, display), log_level="warning", ws="none")
    ready(f"http://127.0.0.1:{port}/")
    uvicorn.Server(config).run([listener])
