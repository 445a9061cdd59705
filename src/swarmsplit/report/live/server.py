"""A read-only web server for this machine alone, in a thread of its own."""

import asyncio
import json
import math
import threading
import time
from contextlib import suppress
from socket import socket

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application, HTTPError, RequestHandler

from swarmsplit.errors import InputError

_USUAL_PORT = 8380
_HOSTS = ("127.0.0.1", "localhost")
_FRESH = 1.0  # Seconds for which a request waits for a new drawing.
_WATCHED = 3.0  # Seconds after a request for which somebody is taken to be looking.


class Server:
    """Serves ``page`` at ``/``, and what was last shown at ``/state``."""

    def __init__(self, page: str, port: int | None) -> None:
        self.files = {"": ("text/html", page.encode()), "state": ("application/json", b"{}")}
        self.asked = self.woken = self.shown = -math.inf
        self._sockets: list[socket] = []
        for candidate in (_USUAL_PORT, 0) if port is None else (port,):
            with suppress(OSError):
                self._sockets = self._sockets or bind_sockets(candidate, _HOSTS[0])
        if not self._sockets:
            raise InputError(f"--port {port} is taken or not allowed; choose another")
        self.port: int = self._sockets[0].getsockname()[1]
        threading.Thread(target=lambda: asyncio.run(self._serve()), daemon=True).start()

    @property
    def is_watched(self) -> bool:
        return time.monotonic() < self.asked + _WATCHED

    def show(self, state: object) -> None:
        self.files["state"] = "application/json", json.dumps(state, allow_nan=False).encode()
        self.shown = time.monotonic()

    async def _serve(self) -> None:
        application = Application([("/(.*)", _Handler, {"server": self})], log_function=bool)
        HTTPServer(application, max_body_size=1024).add_sockets(self._sockets)
        await asyncio.Event().wait()


class _Handler(RequestHandler):
    def initialize(self, server: Server) -> None:
        self._server = server

    def prepare(self) -> None:
        # Another site could point a name of its own at 127.0.0.1, and then read the page.
        if "Host" not in self.request.headers or self.request.host_name not in _HOSTS:
            raise HTTPError(403)

    async def get(self, name: str) -> None:
        if name not in self._server.files:
            raise HTTPError(404)
        if not self._server.is_watched:
            self._server.woken = time.monotonic()
        self._server.asked, since = time.monotonic(), self._server.woken
        # Nothing is drawn while nobody looks, so what was drawn last may be long out of date.
        while name and self._server.shown < since and time.monotonic() < since + _FRESH:
            await asyncio.sleep(0.02)
        kind, content = self._server.files[name]
        self.set_header("Content-Type", f"{kind}; charset=utf-8")
        self.set_header("Cache-Control", "no-store")
        self.set_header("X-Content-Type-Options", "nosniff")
        self.set_header("X-Frame-Options", "DENY")
        self.write(content)
