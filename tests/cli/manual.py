"""The pages of the manual, and their examples."""

from __future__ import annotations

import re
import unittest
from pathlib import Path

from harness import ROOT, shell

PAGES = [ROOT / "README.md", ROOT / "groupdata/README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TUTORIAL = ROOT / "docs/user/tutorial.md"


def examples(language: str, pages: list[Path] = PAGES) -> list[str]:
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.M | re.S)
    return [code for page in pages for code in pattern.findall(page.read_text())]


def check_sessions(test: unittest.TestCase, page: Path) -> int:
    """Runs the commands that a page shows, and returns their number. A line "..." stands for any lines."""
    sessions = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(examples("console", [page])), re.M)
    for command, expected in sessions:
        with test.subTest(command):
            line = command.replace("tools/run", "galois").replace("galois-verify", f"'{ROOT}/tools/verify'")
            printed = shell("exec 2>&1; " + line).stdout
            test.assertRegex(printed, r"\A" + re.escape(expected).replace("\\.\\.\\.\\\n", r"(.*\n)*") + r"\Z")
    return len(sessions)
