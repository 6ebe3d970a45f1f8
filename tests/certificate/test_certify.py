"""The checker accepts what `galois certify` writes now, and what it wrote earlier."""

from __future__ import annotations

import json
import random
import shutil
from pathlib import Path

from checker import STORED, VERIFY
from harness import BUILD, InFolder, galois, gp, output, rows, shell

# As (polynomial, label, order).
KNOWN = [
    ("x-3", "1T1", 1),
    ("x^2/3-5/7", "2T1", 2),
    ("3*x^4-2", "4T3", 8),
    ("x^5-x-1", "5T5", 120),
    ("x^7-7*x+3", "7T5", 168),
    ("(2*x-1)*(3*x+5)^2", None, 1),
    ("(x^2-2)^2*(x^3-2)", None, 12),
    ("(x^6-x-1)*((x+1)^6-x-2)", None, 720),
    ("(x^2+1)*(x^2-2)*(x^2-3)*(x^2-5)*(x^2-7)*(x^2-11)*(x^2-13)*(x^2-17)*(x^2+30)", None, 2**8),
    ("(5*x^9-x-1)^2", "9T34", 362880),
    ("(x^8-x-1)*(x^9-x-1)", None, 40320 * 362880),
    ("x^27-7", "27T176", 486),
    ("x^32+1", None, 32),
    ("x^16-1", None, 8),
]


def seeded_sample() -> list[str]:
    """Compositions and products, whose groups lie in wreath and direct products."""
    draw = random.Random(1)

    def polynomial(variable: str) -> str:
        degree = draw.randint(2, 4)
        return f"({draw.randint(1, 3)}*{variable}^{degree}+({draw.randint(-3, 3)})*{variable}+{draw.randint(1, 9)})"

    return [polynomial(polynomial("x")) if i % 3 else polynomial("x") + "*" + polynomial("(x^2)") for i in range(6)]


class Certify(InFolder):
    def test_new_and_stored_certificates(self) -> None:
        # Schur: the exponential series has the group A_n if 4 divides n, and else S_n.
        giants = gp("foreach([60, 61], n, print(sum(k = 0, n, x^k / k!)))")
        inputs = "\n".join([row[0] for row in KNOWN] + giants + seeded_sample())
        printed = galois("certify", text=inputs).stdout
        found = [json.loads(line) for line in printed.splitlines()]
        self.assertEqual(found, rows("certify", "-j", "2", text=inputs))
        self.assertEqual([(row["label"], int(row["order"])) for row in found[:len(KNOWN)]], [row[1:] for row in KNOWN])
        for certificate, answer in zip(found, rows(text=inputs)):
            for key in ("label", "order", "generators"):
                self.assertEqual(certificate[key], answer[key])
        Path("all.jsonl").write_text(printed + STORED.read_text())
        verdicts = output([str(VERIFY), "all.jsonl"]).splitlines()
        self.assertEqual([line.split()[0] for line in verdicts],
                         ["accepted"] * (len(inputs.splitlines()) + len(STORED.read_text().splitlines())))

    def test_refusals(self) -> None:
        m11 = next(row for row in map(json.loads, STORED.read_text().splitlines()) if row["label"] == "11T6")
        self.assertFalse(rows("--no-proof", m11["polynomial"])[0]["proved"])
        found = rows("certify", "--no-proof", m11["polynomial"], "x^2-t", "7", "x^2+1")
        self.assertEqual(["evidence" in row for row in found], [False, False, False, True])
        self.assertIn("not proved", found[0]["error"])

    def test_exit_status(self) -> None:
        calls: list[tuple[list[str], str, int, list[str]]] = [
            ([], "", 1, ["rejected"]),
            (["-"], '\n{"input": "7", "error": "a constant"}\n\n[]', 1, ["rejected", "rejected"]),
            (["--timeout", "0.001"], STORED.read_text().splitlines()[0], 1, ["undecided"]),
            (["absent"], "", 2, []),
            (["--timeout", "nan"], "", 2, []),
        ]
        for arguments, text, status, verdicts in calls:
            done = shell([str(VERIFY), *arguments], text)
            self.assertEqual((done.returncode, [line.split()[0] for line in done.stdout.splitlines()]),
                             (status, verdicts))

    def test_installed_away_from_galois(self) -> None:
        installed = json.loads(output(["meson", "introspect", "--installed", str(BUILD)]))
        for source, target in installed.items():
            if "/tools/" in source:
                Path("." + target).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(source, "." + target)
        (program,) = Path().rglob("bin/galois-verify")
        self.assertRegex(output([str(program)], STORED.read_text().splitlines()[0]), r"\Aaccepted .*\n\Z")
