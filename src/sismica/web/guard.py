"""Only this machine's own page may use the server."""

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

LARGEST_UPLOAD = 50 * 2**20


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app, self.hosts = app, {f"127.0.0.1:{port}", f"localhost:{port}"}

    def _refusal(self, scope: Scope) -> int | None:
        headers, reads = Headers(scope=scope), scope["method"] in ("GET", "HEAD")
        # A foreign name that resolves here, or a foreign page that sends a request.
        if (host := headers.get("host")) not in self.hosts:
            return 403
        if headers.get("origin", f"http://{host}" if reads else "") != f"http://{host}":
            return 403
        if scope["path"] != "/" and headers.get("sec-fetch-site", "none") not in (
            "none",
            "same-origin",
        ):
            return 403
        if reads:
            return None
        if "transfer-encoding" in headers or not headers.get("content-length", "").isdecimal():
            return 411
        return 413 if int(headers["content-length"]) > LARGEST_UPLOAD else None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(scope) if scope["type"] == "http" else None
        await (PlainTextResponse("", refusal) if refusal else self.app)(scope, receive, send)
