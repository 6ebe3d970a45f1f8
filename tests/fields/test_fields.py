"""The commands for fields, on known answers and on bad input. The argument is the program."""

from __future__ import annotations

import json
import math
import re
import subprocess
import sys
import unittest
from typing import Any

PROGRAM = sys.argv.pop(1)


def ask(*words: str, status: int = 0) -> Any:
    done = subprocess.run([PROGRAM, "--json", *words], capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert done.returncode == status, (words, done.returncode, done.stderr)
    return json.loads(done.stdout) if status < 2 else done.stderr


class Fields(unittest.TestCase):
    def test_known_answers(self) -> None:
        for f in ("x^6+18*x^4+101*x^2+167", "x^4-2*x^2-2*x+1"):
            row = ask("splitting-field", f)
            self.assertEqual((row["degree"], row["polynomial"][:4], row["proved"]), (24, "x^24", True))
        for f in ("x+1", "x^4-1/6*x^3-1/3*x^2+2/15*x-8/13"):
            self.assertEqual(ask("automorphisms", f)["automorphisms"], ["x"])
        row = ask("embed", "(2*x-1)*(x^2+1)^2", "x^4+1")
        self.assertEqual((sorted(row["embeddings"]), row["isomorphic"]), (["-x^2", "1/2", "x^2"], False))

    def test_small_coefficients(self) -> None:
        fields = ask("fixed-field", "--degree", "2", "x^8-2")["fields"]
        self.assertEqual(sorted(field["polynomial"] for field in fields), ["x^2+1", "x^2+2", "x^2-2"])
        for field in fields:
            again = ask("fixed-field", "--subgroup", field["subgroup"], "x^8-2")
            self.assertEqual(again["polynomial"], field["polynomial"])
        self.assertEqual(ask("fixed-field", "--degree", "3", "x^8-2")["fields"], [])

    def test_signs_of_pairs(self) -> None:
        """The roots of y^52 - y - 3 have the product -3 and the discriminant d, by the formula for trinomials."""
        d = -(52**52 * 3**51 + 51**51)
        classes = [-3, d, -3 * d]
        for field in ask("fixed-field", "--degree", "2", "x^105-x^3-3*x")["fields"]:
            b, c = re.fullmatch(r"x\^2(-x|)([+-]\d+)", field["polynomial"]).groups()  # type: ignore[union-attr]
            own = bool(b) - 4 * int(c)
            classes.remove(next(e for e in classes if e * own > 0 and math.isqrt(e * own) ** 2 == e * own))
        self.assertEqual(classes, [])

    def test_roots_of_a_product(self) -> None:
        roots = ask("--roots", "complex", "--digits", "3", "(x^99-x-1)*(x^2-2)")["roots"]
        self.assertEqual(sorted(roots[:2]), ["-1.414", "1.414"])

    def test_close_roots(self) -> None:
        roots = ask("--roots", "complex", "--digits", "3", "((x-1)^2-2/10^80)*((x-1)^2+1/10^80)")["roots"]
        self.assertEqual((len(set(roots)), sum("I" in root for root in roots)), (4, 2))

    def test_refusals(self) -> None:
        for words, reason in (
            (("automorphisms", "x^4-1"), "reducible"),
            (("automorphisms", "(x^2+1)^2"), "reducible"),
            (("embed", "x^2+", "x^4+1"), "in G: "),
            (("splitting-field", "x^7-x-1"), "degree 5040, above the limit of 2000; --max-degree"),
            (("splitting-field", "--triangular", "--max-degree", "5", "x^3-2"), "degree 6, above the limit of 5"),
            (("fixed-field", "--subgroup", "()", "x^9-x-1"), "degree 362880"),
            (("fixed-field", "--subgroup", "(1,2)", "x^3-3*x+1"), "not in the Galois group"),
            (("fixed-field", "--subgroup", "(1,4)", "x^3-2"), "in --subgroup: "),
        ):
            self.assertIn(reason, ask(*words, status=1)["error"])
        self.assertIn("two polynomials", ask("embed", status=2))
        self.assertIn("--subgroup", ask("fixed-field", "x^3-2", status=2))
        self.assertIn("--subgroup", ask("fixed-field", "--degree", "2", "--subgroup", "()", "x^3-2", status=2))


if __name__ == "__main__":
    unittest.main()
