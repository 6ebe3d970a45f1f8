"""Running the command, GP and GAP for the tests. Meson names the build folder in GALOIS_BUILD."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GALOIS_BUILD", ROOT / "build")).resolve()
GALOIS = str(BUILD / "galois")
SANITIZED = os.environ.get("GALOIS_SANITIZE", "none") != "none"
os.environ["PATH"] = f"{BUILD}{os.pathsep}{os.environ['PATH']}"

# FLINT takes minutes to factor this, in one call that cannot be interrupted.
SLOW = "(x^3001+x+3^500)*(x^2999-x^5+5^400)*(x^2000+7)"

Row = dict[str, Any]


def shell(command: str | list[str], text: str | bytes = "", **more: Any) -> subprocess.CompletedProcess[str]:
    data = text.encode() if isinstance(text, str) else text
    done = subprocess.run(command, input=data, shell=isinstance(command, str), capture_output=True, timeout=600, **more)
    return subprocess.CompletedProcess(command, done.returncode, done.stdout.decode(), done.stderr.decode())


def output(command: str | list[str], text: str | bytes = "", **more: Any) -> str:
    done = shell(command, text, **more)
    assert done.returncode == 0, f"{command} ended with {done.returncode}: {done.stdout[-2000:]}{done.stderr[-2000:]}"
    return done.stdout


def galois(*arguments: str, text: str | bytes = "", **more: Any) -> subprocess.CompletedProcess[str]:
    done = shell([GALOIS, *arguments], text, **more)
    assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
    return done


def rows(*arguments: str, text: str | bytes = "") -> list[Row]:
    """The JSON rows, after a check that the exit status fits them."""
    done = galois(*arguments, "--json", text=text)
    found = [json.loads(line) for line in done.stdout.splitlines()]
    assert done.returncode == any("error" in row for row in found), (done.returncode, done.stderr)
    return found


def gp(script: str) -> list[str]:
    done = shell(["gp", "-qf", "-s", "100M"], script + "\n")
    assert "***" not in done.stderr, done.stderr
    return done.stdout.splitlines()


def gap(script: str) -> list[str]:
    lines = 'SetPrintFormattingStatus("*stdout*", false);\n' + script + "\nQUIT;\n"
    with tempfile.NamedTemporaryFile("w", suffix=".g") as file:
        file.write(lines.replace("QUIT;", "QuitGap(0);"))
        file.flush()
        return output(["gap", "-q", "-b", "-A", "--quitonbreak", file.name]).splitlines()


class InFolder(unittest.TestCase):
    """Each test runs in an empty folder."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
