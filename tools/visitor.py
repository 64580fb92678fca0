"""Serve a built site on this machine, and visit it, for the tests and the benchmark."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from build_live import PYODIDE_CDN
from playwright.sync_api import BrowserContext, Route


class Host:
    """A plain static host. `sent` has the size of each file that it was asked for."""

    def __init__(self) -> None:
        self.address = ""
        self.sent: dict[str, int] = {}


@contextmanager
def hosted(site: Path) -> Iterator[Host]:
    """The site is served below the root, as most hosts would."""
    host = Host()

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_: Any) -> None:
            file = Path(self.translate_path(self.path))
            if file.is_file():
                host.sent[file.relative_to(site).as_posix()] = file.stat().st_size

    handler = partial(Handler, directory=str(site.parent))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        host.address = f"http://127.0.0.1:{server.server_port}/{site.name}/"
        try:
            yield host
        finally:
            server.shutdown()


def stand_in_for_the_cdn(context: BrowserContext, pyodide: Path, host: Host) -> None:
    """Answer the CDN's addresses from a folder, inside the browser."""

    def answer(route: Route) -> None:
        file = pyodide / route.request.url.removeprefix(PYODIDE_CDN)
        host.sent[f"CDN/{file.name}"] = file.stat().st_size
        route.fulfill(path=file, headers={"Access-Control-Allow-Origin": "*"})

    context.route(f"{PYODIDE_CDN}*", answer)
