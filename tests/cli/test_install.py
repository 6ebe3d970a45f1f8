"""The installed product, away from the checkout; the examples of the docs; the release files."""

from __future__ import annotations

import os
import re
import shutil
import sys
from pathlib import Path

from harness import BUILD, ROOT, InFolder, gap, gp, output, shell
from manual import PAGES, TUTORIAL, check_sessions, examples

# Debian's packages of pip and SymPy belong to this one.
PYTHON = "/usr/bin/python3" if shutil.which("apt-get") else sys.executable


def promised(code: str) -> list[str]:
    """The lines that the comments of an example say it prints."""
    return re.findall(r"prints (.*?)(?: \*/)?$", code, re.M)


class Staged(InFolder):
    def check_tree(self) -> dict[str, str]:
        """Checks the files under ./stage, and returns the environment that finds them."""
        stage = Path("stage").resolve()
        (program,), (library,), (pc,), (manual,) = (
            stage.rglob(name) for name in ("bin/galois", "libgalois.so.0", "galois.pc", "galois.1*"))
        self.assertTrue(output([str(program), "x^12-2"], env={}).startswith("12T28 "))
        names = output(["nm", "-D", "--defined-only", str(library)]).split()[2::3]
        declared = re.findall(r"GALOIS_API[^;(]*?(galois_\w+)\(", (ROOT / "src/galois.h").read_text())
        self.assertEqual({name.split("@")[0] for name in names} - {"GALOIS_0"}, set(declared))
        self.assertEqual(shell(f"gzip -dcf '{manual}' | groff -man -ww -z").stderr, "")
        self.assertTrue(list(stage.rglob("bash-completion/completions/galois")))
        environment = {**os.environ, "PKG_CONFIG_PATH": str(pc.parent), "PKG_CONFIG_SYSROOT_DIR": str(stage),
                       "PKG_CONFIG_ALLOW_SYSTEM_CFLAGS": "1", "PKG_CONFIG_ALLOW_SYSTEM_LIBS": "1",
                       "LD_LIBRARY_PATH": str(library.parent)}
        self.assertTrue(examples("c"))
        for code in examples("c"):
            Path("example.c").write_text(code)
            command = "cc -Wall -Wextra -Werror example.c $(pkg-config --cflags --libs galois) && ./a.out"
            self.assertEqual(output(command, env=environment).splitlines(), promised(code))
        return environment


class Install(Staged):
    def test_install_and_python(self) -> None:
        output(["meson", "install", "-C", str(BUILD), "--no-rebuild", "--destdir", os.path.abspath("stage")])
        environment = {**self.check_tree(), "PYTHONPATH": "site"}
        shutil.copytree(ROOT / "bindings/python", "source")
        output([PYTHON, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--target", "site", "./source"])
        self.assertTrue(Path("site/pygalois/py.typed").exists())
        output([PYTHON, str(ROOT / "tests/cli/binding.py")], env=environment)
        for code in examples("python"):
            self.assertEqual(output([PYTHON], code, env=environment).splitlines(), promised(code))


class Pip(InFolder):
    def test_from_a_git_url(self) -> None:
        """With pip's usual isolation, and no index."""
        if not (ROOT / ".git").exists():
            self.skipTest("this is no clone")
        output(["git", "clone", "-q", ROOT.as_uri(), "clone"])
        output([PYTHON, "-m", "pip", "install", "--no-index", "--no-cache-dir", "--target", "site",
                "git+" + Path("clone").resolve().as_uri()])
        shutil.rmtree("clone")
        output([PYTHON, str(ROOT / "tests/cli/binding.py")], env={"PYTHONPATH": "site"})
        code = "import pygalois._library as own; print(own._library()._name)"
        loaded = Path(output([PYTHON], code, env={"PYTHONPATH": "site"}).strip())
        self.assertEqual(loaded.parent, Path("site/pygalois").resolve())
        self.assertTrue(Path("site/pygalois/py.typed").exists())


class Docs(InFolder):
    def test_console(self) -> None:
        for page in PAGES:
            if page != TUTORIAL:
                check_sessions(self, page)

    def test_gp_and_gap(self) -> None:
        for language, run in (("gp", gp), ("gap", gap)):
            (code,) = examples(language)
            code = code.replace("/usr/local/share/galois", f"{ROOT}/bindings/{language}")
            self.assertEqual(run(code), promised(code))

    def test_benchmark(self) -> None:
        output([sys.executable, str(ROOT / "tools/benchmark"), "--galois", str(BUILD / "galois"), "--degrees", "4-5",
                "--seconds", "0.01", "--output", "result"])
        self.assertRegex(Path("result.md").read_text(), r"(?s)polgalois.*\| 5 \|.*nfsubfields.*GaloisType")
        self.assertIn("<circle", Path("result.svg").read_text())
        output([sys.executable, str(ROOT / "tools/benchmark"), "--galois", str(BUILD / "galois"), "--degrees", "4-5",
                "--seconds", "0.01", "--output", "result", "--tail"])
        self.assertRegex(Path("result.md").read_text(), r"(?s)99th.*\| galois \|.*\| polgalois \|")


class Release(Staged):
    def test_package_from_the_tarball_of_a_clone(self) -> None:
        output(["git", "clone", "-q", ROOT.as_uri(), "clone"])
        output(["tar", "xf", output("clone/tools/package source .").strip()])
        shutil.rmtree("clone")
        package = output("galois-*/tools/package deb .").strip()
        self.assertIn("libflint", output(["dpkg-deb", "--field", package, "Depends"]))
        output(f"rm -r galois-* && dpkg-deb --extract '{package}' stage")
        self.check_tree()
