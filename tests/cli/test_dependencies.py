"""Finding FLINT, nauty and TransGrp, however they are packaged."""

from __future__ import annotations

import json
import os
import shutil
from pathlib import Path

from harness import ROOT, InFolder, galois, output, shell


class Libraries(InFolder):
    def setUp(self) -> None:
        """pkg-config sees only the folder pc, which has GMP and zlib."""
        super().setUp()
        os.mkdir("pc")
        for name in ("gmp", "zlib"):
            shutil.copy(output(["pkg-config", "--path", name]).strip(), "pc")
        self.environment = {**os.environ, "PKG_CONFIG_LIBDIR": os.path.abspath("pc"), "PKG_CONFIG_PATH": ""}

    def compile_nauty(self) -> str:
        """Compiles the file that includes both libraries, and returns the command."""
        output(["meson", "setup", "build", str(ROOT)], env=self.environment)
        commands = json.loads(Path("build/compile_commands.json").read_text())
        command: str = next(entry["command"] for entry in commands if entry["file"].endswith("/nauty.c"))
        output(command + " -fsyntax-only", cwd="build")
        return command

    def test_without_files(self) -> None:
        self.compile_nauty()

    def test_files_of_later_releases(self) -> None:
        flags = shell("pkg-config --cflags nauty || pkg-config --cflags libnauty").stdout.strip()
        for name, library in (("flint", "flint"), ("libnauty", "nauty")):
            Path(f"pc/{name}.pc").write_text(
                f"Name: {name}\nDescription:\nVersion: 3\nCflags: -DFROM_{name} {flags}\nLibs: -l{library}\n")
        command = self.compile_nauty()
        self.assertIn("-DFROM_flint", command)
        self.assertIn("-DFROM_libnauty", command)


class TransGrp(InFolder):
    def test_folders(self) -> None:
        """A damaged file shows which copy is read. A copy without the file is passed over."""
        for variable, folder in (("HOME", ".gap/pkg/transgrp-3.6.5"), ("CONDA_PREFIX", "share/gap/pkg/transgrp"),
                                 ("CONDA_PREFIX", "lib/gap/pkg/TransGrp"),
                                 ("HOMEBREW_PREFIX", "opt/gap/libexec/pkg/transgrp")):
            with self.subTest(folder):
                file = Path("a [prefix]", folder, "data/trans8.grp").resolve()
                file.parent.mkdir(parents=True)
                file.write_text("damaged")
                environment = {variable: os.path.abspath("a [prefix]")}
                self.assertIn(f"damaged: {file}", galois("group", "8T1", env=environment).stderr)
                self.assertEqual(galois("group", "9T1", env=environment).stdout, galois("group", "9T1", env={}).stdout)
                shutil.rmtree("a [prefix]")
