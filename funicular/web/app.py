"""The routes. A request carries a whole problem; no path in it is opened, and nothing is ever written."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.datastructures import Headers
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

from funicular.core.model import limits
from funicular.core.model.problem import provenance_of
from funicular.errors import FunicularError, InputError
from funicular.files.problem.reading import Reader, read
from funicular.files.problem.starters import STARTERS, starter
from funicular.files.problem.syntax import parsed
from funicular.files.problem.writing import to_document
from funicular.web.converting import convert
from funicular.web.sent_files import MOST_SENT_BYTES, open_sent
from funicular.web.views import download, view
from funicular.web.vocabulary import vocabulary

_PAGE = {path.name: path for path in (Path(__file__).parent / "page").iterdir()}
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def _refusal(cause: str, status: int, **more: Any) -> Response:
    return Response(json.dumps({"error": cause} | more), status, _HEADERS, "application/json")


def _own_page_only(app: ASGIApp, port: int) -> ASGIApp:
    """Another site must not reach this server through the user's browser, by its address or by rebinding a name."""
    hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        host = headers.get("host")
        allowed = host in hosts and headers.get("origin", f"http://{host}") == f"http://{host}"
        await (app if allowed else _refusal("this server answers only its own page", 403))(scope, receive, send)

    return guarded


class _Watched:
    """The file named on the command line, read again when it, or one that it names, changes."""

    def __init__(self, file: Path | None) -> None:
        self._file, self._sources = file, [file] if file else []
        self._state: dict[str, Any] = {}

    def _version(self) -> str:
        stamps = [
            (str(path.absolute()), path.exists() and (path.stat().st_mtime_ns, path.stat().st_size))
            for path in self._sources
        ]
        return hashlib.sha256(repr(stamps).encode()).hexdigest()[:16]

    def state(self, known: str) -> dict[str, Any]:
        if self._file is None:
            return {"name": None}
        if self._state.get("version") != (version := self._version()):
            identity = hashlib.sha256(repr(self._file.absolute()).encode()).hexdigest()[:16]
            self._state = {"name": self._file.name, "identity": identity, "version": version}
            try:
                problem = read(self._file)
                self._state["problem"], self._sources = to_document(problem), list(provenance_of(problem).sources)
            except FunicularError as error:
                self._state["error"] = str(error)
        return {"version": known} if known == self._state["version"] else self._state


def _starters() -> list[dict[str, Any]]:
    return [to_document(Reader(None).problem(parsed(starter(kind)))) for kind in STARTERS]


def _posted(work: Callable[[dict[str, Any]], Any], most_bytes: int = limits.PROBLEM_BYTES) -> Callable[[Request], Any]:
    """An endpoint that hands the JSON object of a request to `work`."""

    async def endpoint(request: Request) -> Response:
        too_large = _refusal(f"a request may hold {most_bytes:,} bytes", 413)
        if int(request.headers.get("content-length", 0)) > most_bytes:
            return too_large
        body = bytearray()
        try:
            async for chunk in request.stream():
                body += chunk
                if len(body) > most_bytes:
                    return too_large
        except ClientDisconnect:
            # The tab was closed or reloaded, so no one reads this.
            return _refusal("the request was cut short", 400)
        try:
            if not body.lstrip().startswith(b"{"):
                raise InputError("a request is a JSON object")
            answer = work(parsed(body.decode(errors="replace")))
        except FunicularError as error:
            faults = [{"key": fault.key, "cause": fault.cause} for fault in error.faults]
            return _refusal(str(error), 422, faults=faults)
        return (
            Response(answer, 200, _HEADERS, "application/octet-stream")
            if isinstance(answer, bytes)
            else JSONResponse(answer, 200, _HEADERS)
        )

    return endpoint


def routes(file: Path | None) -> list[Route]:
    # Work is done on the event loop itself: there is one user, and handing it to a thread only delays a drag.
    watched = _Watched(file)

    async def asset(request: Request) -> Response:
        path = _PAGE.get(request.path_params.get("name", "index.html"))
        return (
            Response(path.read_bytes(), 200, _HEADERS, _TYPES[path.suffix]) if path else _refusal("no such page", 404)
        )

    async def source(request: Request) -> Response:
        known = request.query_params.get("version", "")
        state = watched.state(known)
        return JSONResponse(state if known else state | {"starters": _starters()}, 200, _HEADERS)

    async def words(_: Request) -> Response:
        return JSONResponse(vocabulary(), 200, _HEADERS)

    return [
        Route("/", asset),
        Route("/vocabulary", words),
        Route("/open", _posted(open_sent, MOST_SENT_BYTES), methods=["POST"]),
        Route("/source", source),
        Route("/view", _posted(view), methods=["POST"]),
        Route("/convert", _posted(convert), methods=["POST"]),
        Route("/download", _posted(download), methods=["POST"]),
        Route("/{name}", asset),
    ]


def make_app(file: Path | None, port: int) -> ASGIApp:
    return _own_page_only(Starlette(routes=routes(file)), port)
