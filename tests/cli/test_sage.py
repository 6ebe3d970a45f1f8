"""pygalois and `--format sage`, in Sage itself."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

from harness import BUILD, ROOT, InFolder, galois, output
from test_systems import HOSTILE, STARTS, starts

RINGS = """
import pygalois
def answer(f, **options):
    try:
        return pygalois.galois_group(f, **options).order
    except (TypeError, pygalois.GaloisError) as error:
        return error
def over(ring, name="x"):
    return polygen(ring, name)
s, t = var("s t")
K, F, M = QQ["s"].fraction_field(), FunctionField(QQ, "x"), QQ["x,t"]
N = NumberField(x^2 - 2, "t")
"""

# With the two variables exchanged, or read as one, none of these has the order 6.
READ = ["x^3 - 2", "t^3 - 1/2", "x^3 == t^2", "s^3 - 1/t", "t^3 - s, variable='t'", "(x + 10^5000)^3 - 2",
        "over(ZZ)^3 - 2", "over(QQ, 't')^3 - 1/2", "over(QQ, 'I')^3 - 2, timeout=60.5", "over(K)^3 - 1/K.0",
        "over(K, 't')^3 - K.0", "over(ZZ['x'], 't')^3 - polygen(ZZ)", "over(F, 'y')^3 - 1/F.0", "M.0^3 - M.1^2",
        "M.1^3 - 2", "M.0^3 - 1/M.1", "M.1^3 - M.0, variable='t'", "[1/2, 0, 0, 1]", "[K.0^2, 0, 0, 1]",
        "(over(K)^3 - 2).list()"]

# Over Q, none of these would have this order.
BASES = {
    "over(QuadraticField(-1, 'i'))^4 - 2": 4, "over(N)^2 - 3 - 2*N.0": 1, "over(ZZ[I])^4 - 2": 4,
    "over(GF(5))^3 - 2": 2, "(over(GF(7))^3 - 2).list()": 3, "(over(N)^4 - 2).list()": 4, "N['x,y'].0^4 - 2": 4,
    "over(CyclotomicField(5))^5 - 2": 5, "over(NumberField(3*x^2 + 1, 'b'))^3 - 1/2": 3,
    "over(N.extension(over(N)^2 + 1, 'j'))^8 - 3": 8, "x^2 - 2*I": 1, "x^4 - 3*I*sqrt(2)": 4,
    "x^3 - 2, over='zeta3'": 3,
}

REFUSED = {
    "over(GF(25))^2 + 2": "Finite Field", "over(N['s'])^4 - N['s'].0": "parameter s",
    "over(Zmod(6))^2 + 1": "modulo 6", "over(RR)^2 - 2": "Real Field", "over(CC)^2 - 2": "Complex Field",
    "over(QQbar)^2 - 2": "Algebraic Field", "over(AA)^2 - 2": "Algebraic Real Field",
    "over(Qp(7))^2 - 2": "7-adic", "over(SR, 'y')^2 - 2": "Symbolic Ring", "over(QQ[['t']])^2 - 2": "Power Series",
    "over(GF(5)['t'].fraction_field())^2 - GF(5)['t'].0": "Finite Field",
    "over(F.extension(over(F, 'y')^2 - F.0, 'y'), 'z')^2 - 2": "Function field in y",
    "(over(RR)^2 - 2).list()": "Real Field", "(over(QQbar)^2 - 2).list()": "Algebraic Field",
    "x^2 - 2^(1/3)": "expression 2", "x^2 - pi": "pi", "x^2 - e": "expression e",
    "x^2 - 0.5": "Real Field", "x^2 - s": "variable=", "x^2 - s*t": "in s, t, x",
    "over(QQ['s,t'])^2 - prod(QQ['s,t'].gens())": r"Q\(s, t\)", "K['x'](K.0^2 - 2)": "at least 1",
}


def setUpModule() -> None:
    if not shutil.which("sage"):
        print("skipped: Sage is not installed")
        sys.exit(77)


def sage(script: str) -> list[str]:
    Path("script.sage").write_text(script + "\n")
    library = next(path for path in BUILD.glob("libgalois.*") if path.is_file())
    # Debian's Sage runs the first python3 on the path, which must be Debian's.
    return output([str(shutil.which("sage")), "script.sage"], env={
        **os.environ, "PATH": f"/usr/bin:{os.environ['PATH']}", "DOT_SAGE": os.path.abspath("dot"),
        "PYTHONPATH": str(ROOT / "bindings/python"), "PYTHONDONTWRITEBYTECODE": "1",
        "GALOIS_LIBRARY": str(library)}).splitlines()


def code(*arguments: str) -> str:
    return galois(*arguments, "--format", "sage").stdout


class Binding(InFolder):
    def test_rings(self) -> None:
        answers = sage(RINGS + "\n".join(f"print(answer({f}))" for f in [*READ, *REFUSED]))
        self.assertEqual({f: answer for f, answer in zip(READ, answers) if answer != "6"}, {})
        self.assertEqual(len(answers), len(READ) + len(REFUSED))
        for (f, name), answer in zip(REFUSED.items(), answers[len(READ):]):
            self.assertRegex(answer, name, f)

    def test_bases(self) -> None:
        answers = sage(RINGS + "\n".join(f"print(answer({f}))" for f in BASES))
        self.assertEqual(dict(zip(BASES, answers)), {f: str(order) for f, order in BASES.items()})


class Code(InFolder):
    def test_groups_and_roots(self) -> None:
        script = "\n".join(starts("sage")) + """
for g, s in zip(galois[::2], galois[1::2]):
    f = QQ["x"](s["input"])
    print(all(c.valuation(s["prime"]) >= s["precision"] for r in s["roots"] for c in f(r) % s["modulus"]),
          s["group"].order() == s["order"], g["group"].order() == g["order"], g["group"].is_subgroup(s["group"]))
"""
        self.assertEqual(sage(script), ["True True True True"] * len(STARTS))

    def test_both_rings_in_one_file(self) -> None:
        Path("rows.sage").write_text(code("subfields", "3*x^8-2", "t*x^8-t^2-1", "x^4-t", HOSTILE))
        script = """
load("rows.sage")
for row, f in zip(galois, [3*x^8 - 2, t*x^8 - t^2 - 1, x^4 - t]):
    print([s["polynomial"](s["embedding"]) % f for s in row["subfields"]],
          all(s[key].parent() is f.parent() for s in row["subfields"] for key in ("polynomial", "embedding")))
print(NumberField(galois[0]["subfields"][0]["polynomial"], "a").degree(), f.base_ring().is_field())
print(galois[3]["input"])"""
        self.assertEqual(sage(script), ["[0, 0] True", "[0, 0] True", "[0] True", "2 True", HOSTILE])

    def test_other_commands(self) -> None:
        checks = [
            (code("automorphisms", "t*x^2-x-1"),
             "[(t*h^2 - h - 1) % (t*x^2 - x - 1) for h in row['automorphisms']]", "[0, 0]"),
            (code("embed", "x-t", "x^2-t"), "[(h == t, h.degree()) for h in row['embeddings']]", "[(True, 0)]"),
            (code("(x^2-t)*(x^2+1)"), "prod(f['polynomial'] for f in row['factors']) == (x^2-t)*(x^2+1)", "True"),
            (code("splitting-field", "x^3-t"), "row['polynomial'].degree()", "6"),
            (code("fixed-field", "--degree", "2", "x^4-t"),
             "[f['polynomial'].degree() for f in row['fields']]", "[2, 2, 2]"),
            (code("decompose", "x^4+1/x^4"),
             "{d['outer'](d['inner']) == x^4 + 1/x^4 for d in row['decompositions']}", "{True}"),
            (code("subfields", "x^6-a over 3*a^2+1"),
             "[s['polynomial'](s['embedding']) % (s['embedding'].parent().0^6 - s['embedding'].base_ring().0)"
             " for s in row['subfields']], row['base']", "[0, 0] 3*a^2 + 1"),
            (code("x^3-2 mod 5"), "prod(f['polynomial'] for f in row['factors'])", "x^3 + 3"),
            (code("group", "12T31"), "row['group'].order()", "48"),
        ]
        script = "".join(f"{rows}row = galois[0]\nprint({value})\n" for rows, value, _ in checks)
        self.assertEqual(sage(script), [expected for _, _, expected in checks])
