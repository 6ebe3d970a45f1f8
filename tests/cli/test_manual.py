"""What the manual cites exists, and the tutorial prints what it shows."""

from __future__ import annotations

import re
import unittest
from pathlib import Path

from harness import ROOT, InFolder
from manual import PAGES, TUTORIAL, check_sessions

FOLDERS = ["src", "invariants", "groupdata", "bindings", "tests", "tools", "docs", ".ci"]
FILES = [path for folder in FOLDERS for path in (ROOT / folder).rglob("*") if path.is_file()]
SOURCES = {path: path.read_text() for path in FILES
           if path.suffix in (".c", ".h", ".py", ".build") and path != Path(__file__).resolve()}
WORDS = {word for text in SOURCES.values() for word in re.findall(r"\w+", text)}

LINK = re.compile(r"\[([^\[\]]*)\]\(([^():\s]+)\)")
PATH = re.compile(rf"(?<![\w/.-])(?:{'|'.join(map(re.escape, FOLDERS))})/[\w/.*-]*[\w*]")

# Names from other systems.
FOREIGN = {"new_galois_format"}


def anchors(page: Path) -> list[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def broken_links(page: Path, text: str) -> list[str]:
    """A link from a name to a C file must lead to the definition of that function."""
    broken = []
    for label, link in LINK.findall(text):
        name, _, anchor = link.partition("#")
        target = (page.parent / name).resolve() if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
        elif target.suffix == ".c" and re.fullmatch(r"`\w+`", label):
            if not re.search(rf"^\w.*\b{label[1:-1]}\([^;{{]*\{{", target.read_text(), re.M):
                broken.append(label)
    return broken


def missing_paths(text: str) -> list[str]:
    paths = [path for path in PATH.findall(re.sub(r"ninja -C build [\w/ -]*", "", text)) if not any(ROOT.glob(path))]
    names = re.findall(r"`([a-z\d*-]+\.[ch])`", text)
    return paths + [name for name in names if not any(path.match(name) for path in FILES)]


def missing_names(text: str) -> list[str]:
    names = re.findall(r"\b(?:gal|GAL|galois)_\w+", text) + re.findall(r"`([a-z]+(?:_[a-z]+)+)`", text)
    return [name for name in names if name not in WORDS | FOREIGN]


class References(unittest.TestCase):
    def test_pages(self) -> None:
        for page in PAGES:
            with self.subTest(str(page.relative_to(ROOT))):
                text = page.read_text()
                self.assertEqual(broken_links(page, text) + missing_paths(text) + missing_names(text), [])

    def test_pages_that_sources_cite(self) -> None:
        cited = {name for text in SOURCES.values() for name in re.findall(r"docs/[\w/-]+\.md", text)}
        self.assertEqual([name for name in cited if not (ROOT / name).exists()], [])

    def test_index_is_complete(self) -> None:
        index = ROOT / "docs/README.md"
        listed = {(index.parent / link).resolve() for _, link in LINK.findall(index.read_text())}
        self.assertEqual(set(PAGES) - listed, {ROOT / "README.md", index})

    def test_false_references_are_found(self) -> None:
        links = "[a](none.md) [b](limits.md#none) [c](limits.md#time) [`gal_run`](../../src/api/galois-group.c)"
        self.assertEqual(broken_links(TUTORIAL, links), ["none.md", "limits.md#none", "`gal_run`"])
        self.assertEqual(missing_paths("`src/none.c`, `none.h`, `src/galois.h`, `api.h`"), ["src/none.c", "none.h"])
        self.assertEqual(missing_names("gal_absent, `no_such_name`, `gal_run`"), ["gal_absent", "no_such_name"])


class Tutorial(InFolder):
    def test_examples(self) -> None:
        self.assertGreater(check_sessions(self, TUTORIAL), 8)
