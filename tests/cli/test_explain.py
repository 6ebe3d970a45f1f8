"""--explain: what it says, that this is true, and that it changes no answer."""

from __future__ import annotations

import re
import unittest

from harness import galois, rows

M11 = "x^11-x^10-121*x^9+65*x^8+5345*x^7-481*x^6-96739*x^5-23689*x^4+413690*x^3-493810*x^2+26910*x-856170"
SAMPLES = ["x+1", "x^2+1", "2*x^3-6*x+2", "x^4+8*x+12", "x^5-x-1", "x^5-5*x+12", "x^6-3*x^2-1", "x^7-7*x+3", "x^7-2",
           "x^8-2", "x^12-5", "(x^3-2)*(x^2+3)", "(x^4-2)*(x^4-3)^2", "x^18+9*x^9+27", "x^40-3", "x^4-2*10^90-1", M11,
           "x^4-t", "x^5-x-t", "x^3-t*x^2-(t+3)*x-1", "(x^2-t)*(x^3-t)"]


def account(*arguments: str) -> str:
    return "\n".join(rows(*arguments, "--explain")[0]["explain"])


class Explain(unittest.TestCase):
    def test_dihedral_quintic(self) -> None:
        self.assertRegex(account("x^5-5*x+12"),
                         r"The discriminant is 8000\^2, so the group lies in A5 \(5T4\)\.\n(.*\n)*"
                         r".*the invariant x1.* of D5 \(5T2\) takes the integer value -20,.* lies in D5 .*\n(.*\n)*"
                         r"The cycle type 1, 2, 2 of the prime 17 excludes C5 \(5T1\).*\n"
                         r"So the group is D5")

    def test_text_and_json_agree(self) -> None:
        lines = galois("--explain", "x^18+9*x^9+27").stdout.splitlines()
        self.assertIn("559872", "".join(lines))
        self.assertTrue(lines[-1].startswith("18T16 "))
        self.assertEqual(["  " + line for line in account("x^18+9*x^9+27").split("\n")], lines[:-1])

    def test_details_need_long(self) -> None:
        short, long = account("x^5-5*x+12"), account("--long", "x^5-5*x+12")
        for words in "triangular basis", "normal form", "precision", "starting group":
            self.assertNotIn(words, short)
            self.assertIn(words, long)
        for command in "subfields", "start", "automorphisms", "splitting-field", "decompose":
            short, long = account(command, "x^6-2"), account(command, "--long", "x^6-2")
            self.assertRegex(short, r"\.$")
            self.assertEqual(short.split("\n"), [line for line in long.split("\n") if not line.startswith(" ")])

    def test_answers_stay_and_claims_fit_them(self) -> None:
        for plain, row in zip(rows(*SAMPLES), rows("--explain", *SAMPLES)):
            text = "\n".join(row.pop("explain"))
            self.assertEqual(plain, row)
            self.assertNotRegex(text, r"\d{31}|@|[^.]\n")
            for geometric, order in re.findall(r"(geometric group|group|it) lies in .*, of order (\d+)", text):
                self.assertEqual(int(order) % int(row["geometric_order" if "geo" in geometric else "order"]), 0, text)
            self.assertFalse(re.search(r"group lies in A\d+ \S*\.", text) and not row["even"], text)
            self.assertFalse("does not lie in A" in text and row["even"], text)

    def test_assumptions_are_marked(self) -> None:
        self.assertRegex(account(M11), r"should lie in M11.*\(assumption 1\)\.\n(.*\n)*.*proves assumption 1")
        unproved = account("--no-proof", M11)
        self.assertRegex(unproved, r"This is not proved: .*\n.*without a complete proof\.$")
        self.assertNotRegex(unproved, "lies in M11|proves|the group is M11")

    def test_exceptional_specialisation(self) -> None:
        """At t = 16 the discriminant is a square, but not in Q(t)."""
        text = account("x^4+6*x^2+t")
        self.assertIn("exceptional", text)
        self.assertNotIn("lies in A4", text)
        self.assertIn("So the group is D4", text)
        self.assertIn("the geometric group lies in C4", account("x^4-t"))
