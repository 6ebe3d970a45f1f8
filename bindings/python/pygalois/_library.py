"""Calling libgalois through ctypes."""

from __future__ import annotations

import ctypes
import functools
import json
import os
import sys
import threading
from ctypes import c_char_p, c_void_p
from pathlib import Path
from typing import Any, Optional, Union

Option = Union[bool, int, float, str]

_ETIMEOUT, _ECANCELED = 3, 4


class GaloisError(ValueError):
    """A computation failed. `row` is the command's JSON row for the failure."""

    def __init__(self, row: dict[str, Any]) -> None:
        super().__init__(row["error"])
        self.row = row


class TimedOut(GaloisError):
    """The time ran out; `row["upper_bound"]` may hold a group that contains the answer."""


class Canceled(GaloisError):
    """The event passed as `cancel` was set."""


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    """The library that GALOIS_LIBRARY names, or else the package's own, or else the system's."""
    name = "libgalois.0.dylib" if sys.platform == "darwin" else "libgalois.so.0"
    own = Path(__file__).resolve().with_name(name)
    try:
        library = ctypes.CDLL(os.environ.get("GALOIS_LIBRARY") or (str(own) if own.exists() else name))
    except OSError as error:
        raise OSError(f"{error}; install galois, or set GALOIS_LIBRARY to the library's path") from None
    library.galois_context_new.restype = c_void_p
    library.galois_error.restype = library.galois_output.restype = c_char_p
    return library


class _Job(threading.Thread):
    """One computation, in its own thread so that the caller's can still take signals."""

    def __init__(self, function: str, inputs: tuple[str, ...], options: dict[str, Option]) -> None:
        super().__init__(daemon=True)
        self.library = _library()
        self.function = getattr(self.library, "galois_" + function)
        self.inputs = [text.encode() for text in inputs]
        self.context = c_void_p(self.library.galois_context_new())
        self.status, self.output = 0, b""
        self.done = threading.Event()
        for name, value in [*options.items(), ("format", "json")]:
            text = f"{value:f}" if isinstance(value, float) else str(int(value) if isinstance(value, bool) else value)
            if self.library.galois_set(self.context, name.replace("_", "-").encode(), text.encode()):
                raise GaloisError({"error": self.library.galois_error(self.context).decode(errors="replace")})

    def __del__(self) -> None:
        if hasattr(self, "context"):
            self.library.galois_context_free(self.context)

    def run(self) -> None:
        self.status = self.function(self.context, *self.inputs)
        self.output = self.library.galois_output(self.context)
        self.library.galois_thread_cleanup()
        self.done.set()


def call(function: str, *inputs: str, cancel: Optional[threading.Event] = None, **options: Option) -> dict[str, Any]:
    """The JSON row of the library's `galois_<function>`, as in `call("identify", "(1,2,3),(1,2)")`."""
    if not inputs or any("\0" in text for text in inputs):
        raise GaloisError({"error": "the input is missing, or has a zero character"})
    job = _Job(function, inputs, options)
    job.start()
    try:
        while not job.done.wait(0.02):
            if cancel and cancel.is_set():
                job.library.galois_cancel(job.context)
    finally:
        job.library.galois_cancel(job.context)
    row: dict[str, Any] = json.loads(job.output)
    if job.status:
        raise {_ETIMEOUT: TimedOut, _ECANCELED: Canceled}.get(job.status, GaloisError)(row)
    return row
