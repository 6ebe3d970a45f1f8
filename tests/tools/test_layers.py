"""tools/check-layers accepts the sources, and rejects each kind of wrong include."""
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Tuple

ROOT = Path(__file__).resolve().parents[2]


class Layers(unittest.TestCase):
    def check(self, name: str, text: str) -> Tuple[int, str]:
        """Runs the check on a copy of the sources with one more file."""
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder)
            shutil.copy(ROOT / "meson.build", copy)
            for part in "src", "invariants":
                shutil.copytree(ROOT / part, copy / part)
            (copy / name).parent.mkdir(exist_ok=True)
            (copy / name).write_text(text)
            run = subprocess.run([sys.executable, ROOT / "tools/check-layers", copy], capture_output=True, text=True)
        return run.returncode, run.stdout

    def test_downwards(self) -> None:
        self.assertEqual(self.check("src/descent/new.c", '#include "groups/perm/perm.h"\n'), (0, ""))

    def test_wrong_includes(self) -> None:
        for name, header, reason in [
            ("src/descent/new.c", "over/rationals/rationals.h", "points upwards"),
            ("invariants/new.h", "../src/api/api.h", "points upwards"),
            ("src/groups/perm/new.c", "numbers/poly/poly.h", "joins groups and numbers"),
            ("src/api/new.c", "descent/driver.h", "is private to its folder"),
        ]:
            self.assertEqual(self.check(name, f'\n#include "{header}"\n'),
                             (1, f"{name}:2: the include of {header} {reason}\n"))

    def test_unlisted_folder(self) -> None:
        self.assertEqual(self.check("src/new/new.c", ""), (1, "src/new/new.c: its folder is not in meson.build\n"))


if __name__ == "__main__":
    unittest.main()
