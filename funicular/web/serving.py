"""Running the server, on loopback only."""

import gc
import socket
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

import uvicorn
from threadpoolctl import threadpool_limits

from funicular.core.progress import listening
from funicular.errors import InputError
from funicular.files.problem.reading import read
from funicular.web.app import make_app


def serve(file: Path | None, port: int, *, browser: bool) -> None:
    if file:
        read(file)
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise InputError(
            f"port {port} cannot be used ({error.strerror}); choose another, or leave it out", "--port"
        ) from None
    # Without this a reply's last packet waits some 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    port = listener.getsockname()[1]
    address = f"http://127.0.0.1:{port}/"
    print(f"Exploring at {address} (Ctrl-C stops)", flush=True)
    if browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    config = uvicorn.Config(make_app(file, port), log_level="warning", lifespan="off", ws="none", proxy_headers=False)
    # Imported code lives as long as the server; fewer and shorter collections smooth a drag.
    gc.freeze()
    gc.set_threshold(50_000)
    # NumPy's spare threads spin after each small solve, on the cores that the browser needs to paint.
    threadpool_limits(1)
    # The page shows that it is busy, so the terminal need not follow each solve.
    with listener, listening(lambda _: None), suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])
