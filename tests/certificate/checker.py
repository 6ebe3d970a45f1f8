"""Running tools/verify for the tests."""

from __future__ import annotations

import json
import subprocess
from pathlib import Path

from harness import ROOT, Row

VERIFY = ROOT / "tools/verify"

# Certificates as the first release with them wrote them. They are never written anew.
STORED = Path(__file__).with_name("format-1.jsonl")


class Checker:
    """One run of a checker, which is given a line at a time."""

    def __init__(self, program: Path = VERIFY) -> None:
        self.process = subprocess.Popen([str(program)], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __call__(self, certificate: Row | bytes) -> tuple[str, str]:
        """The verdict and its reason."""
        assert self.process.stdin and self.process.stdout
        line = certificate if isinstance(certificate, bytes) else json.dumps(certificate).encode()
        self.process.stdin.write(line + b"\n")
        self.process.stdin.flush()
        printed = self.process.stdout.readline().decode().strip()
        return printed.split()[0], printed.partition(": ")[2]

    def close(self) -> int:
        self.process.communicate()
        return self.process.returncode
