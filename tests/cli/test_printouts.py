"""What other systems and the LMFDB print gives the answer to what was written, or an error."""

from __future__ import annotations

import csv
import io
import subprocess
from pathlib import Path

from harness import GALOIS, InFolder, galois, gap, gp, rows

# Each is x^3 - 3x + 1. Its reverse has the same group, but other automorphisms.
CUBIC = r"""
? x^3 - 3*x + 1
(10:15) gp > f = x^3-3*x+1;
%12 = x^3 - 3*x + 1
Pol([1,0,-3,1])
Pol([1,0,-3,1], 'y)
Polrev([1,-3,0,1], y)
Mod(a, a^3 - 3*a + 1)
K = bnfinit(y^3 - 3*y + 1, 1);
nfinit(Polrev([1,-3,0,1]))
Out[12]//InputForm= 1 - 3*x + x^3
In[1]:= f[x_] := x^3 - 3 x + 1
#^3 - 3 # + 1 &
#1^3 - 3 #1 + 1
1 - 3*#1 + #1^3 &  # a remark
Root[1 - 3 #1 + #1^3 & , 2]
Root[{1 - 3 #1 + #1^3 &, 0.347}]
Function[y, y^3 - 3 y + 1]
x^3 - 3 x + 1 == 0 (* a remark *)
> f := x -> x^3-3*x+1:
RootOf(_Z^3-3*_Z+1, index = real[2])
RootOf(y^3-3*y+1, y)
(%o3) x^3-3*x+1
>>> Poly(x**3 - 3*x + 1, x, domain='QQ')
Out[7]: PurePoly(lambda**3 - 3*lambda + 1, lambda, domain='ZZ')
Poly([1, 0, -3, 1], x)
CRootOf(x**3 - 3*x + 1, 2)
Eq(_x**3 - 3*_x + 1, 0)
\operatorname{Poly}{\left( x^{3} - 3 x + 1, x, domain=\mathbb{Z} \right)}
sage: R.<x> = QQ[]; K.<c> = NumberField(x^3 - 3*x + 1, embedding=1.5)
QQ['x']([1, -3, 0, 1])
R([1, -3, 0, 1])
Number Field in c with defining polynomial x^3 - 3*x + 1 with c = 1.532088886237957?
Number Field with defining polynomial $.1^3 - 3*$.1 + 1 over the Rational Field
Q := Rationals(); P<x> := PolynomialRing(Q); g := P![1,-3,0,1]; // a remark
Polynomial(Rationals(), [1, -3, 0, 1]);
L<b> := ext<Rationals() | x^3 - 3*x + 1>;
julia> Qx, x = polynomial_ring(QQ, "x"); K, a = number_field(x^3 - 3*x + 1, "a")
1//3*x^3 - x + 1//3
Number field over Rational Field with defining polynomial x^3 - 3*x + 1
gap> x := Indeterminate(Rationals, "x");; UnivariatePolynomial(Rationals, [1,-3,0,1]);
$x^3 - 3x + 1$ over $\mathbb{Q}$.
\[ p(X) = X^{3} - 3X + 1 \in \mathbf Z[X]. \]
x³ − 3x + 1 ∈ ℚ[x]
{"name": "a # \"b\"", "coeffs": ["1", "-3", "0", "1"], "more": {"f": [1, 0, 1]}}
""".strip().splitlines()

WRAPPED = [
    "x^3\n    - 3*x + 1", "x^3\n- 3*x\n+ 1", "1-3*x\n+x^3", "x^3-3\n*x+1", "x\n^3-3*x+1", "RootOf(_Z^3\n-3*_Z+1)",
    " 3\nx  - 3⋅x + 1", "                 3\n           f := x  - 3 x + 1", "                   3\nOut[1]= 1 - 3 x + x",
    "        3\n       x\n\n         - 3 x + 1", "         3\nOut[1]= x  - \n \n>    3 x + 1", "#1^3 + 1 -\n 3 #1",
    "\\begin{align}\nf(x) &= x^3 \\\\\n&\\quad - 3x + 1\n\\end{align}", "/* a\nb */ x^3-3*x+1",
    "Number field with defining polynomial x^3 - 3*x + 1\n  over rational field",
    "Number Field with defining polynomial x^3 - 3*x + 1 over the\nRational Field",
    "[\n    x^3 - 3*x + 1\n]", '[\n  {\n    "id": 1,\n    "poly": "x^3-3*x+1"\n  }\n]',
    "1-element Vector{QQPolyRingElem}:\n x^3 - 3*x + 1", "from sympy import *\nx = symbols('x')\nx**3 - 3*x + 1",
    "x^3+00000000000000000000000000000000000000000000000000000000000*x^2\n-3*x+1",
]

# The last row of each has this base.
BASES = {
    "a^2+1": [
        "x^4-a over a^2+1", "x^4 - Mod(a, a^2+1)", "Mod(1, y^2+1)*x^4 - 2", r"x^4-2 \in \mathbb{Q}(i)[x]",
        "Poly(x**4 - 2, x, domain='QQ<I>')", "x^2 - I", "x^2 - E(4)", "x^4-2 mod a^2+1",
        "R.<x> = PolynomialRing(QuadraticField(-1))\nx^4 - 2",
        "K := CyclotomicField(4);\nP<x> := PolynomialRing(K);\nx^4-2"],
    "a^2-2": [r"x^4-2 \in \mathbb{Z}[\sqrt{2}][x]", "x^2 - sqrt(2)", "#1^2 - Sqrt[2] &"],
    "GF(5)": [
        "x^4-7 mod 5", "x^4-7 (mod 5)", r"x^4-7 \pmod{5}", "Mod(1, 5)*x^4 + Mod(3, 5)", "x^4 + Mod(3, 5)",
        "Poly(x**4 - 2, x, modulus=5)", r"x^4-2 \in \mathbb{F}_5[x]",
        "F := GF(5); R<x> := PolynomialRing(F); x^4 - 2;", "R.<x> = GF(5)[]\nf = x^4 - 2", "GF(5)['x']([1,0,1])",
        'R, x = polynomial_ring(GF(5), "x")\n[x^2+2, x^4-2]',
        "Univariate Polynomial Ring in x over Finite Field of size 5\nx^4 + 3"],
}

REFUSED = {
    "a number field": [
        "x^4-2 over Q(a)", "x^2 - RootOf(_Z^2+1)",
        "Number Field in b with defining polynomial x^2 - 2 over its base field",
        "K<t> := NumberField(x^2+1); R<y> := PolynomialRing(K);\nf := y^4 - t;"],
    "a finite field": ["x^4-2 over GF(25)", "Z(5)*x^2+Z(5)^0", "R<x> := PolynomialRing(GF(5^2));\nR![1,0,1]"],
    "or f mod p": ["Mod(x^4-2, 5)"],
    "a p-adic field": [
        r"x^4+2 \in \mathbb{Q}_2[x]", "x^2 + (1 + O(5^3))", "R.<x> = Qp(5)[]; x^4 - 5",
        "label,coeffs,p,e,f\na,\"5,0,1\",5,2,1",
        "# Local number fields downloaded from the LMFDB\ndata = [\\\n[7, x^3 + 7, 3, 1]]",
        'columns = ["label", "coeffs", "p", "e"]\ndata = [\n["a", [7, 0, 0, 1], 7, 3]\n]',
        '"=HYPERLINK(""/knowledge/show/lf.label"", ""label"")","=HYPERLINK(""/lf.poly"", ""coeffs"")"\na,"[7, 0, 1]"'],
    "a real or complex": ["Poly(1.0*x**4 - 2.5, x, domain='RR')", "x^2+1 over QQbar"],
    "not of number fields": [
        '# Classical modular forms downloaded from the LMFDB\n"23.2.a.a"\t2\t[-1, 0, -2, 2]',
        'columns := ["label", "trace_display"];\ndata := [*\n[* "a", [-1, 0, -2, 2] *]\n*];',
        "\\\\ Elliptic curves downloaded from the LMFDB\ndata = [\\\n[0,-1,1,0,0]]",
        "# Trace form for 23.2.a.a, downloaded from the LMFDB\n\n[0, 2, -1, 0, -1]",
        '# Abelian varieties over finite fields downloaded from the LMFDB\n"1.2.a"\t[3, 9, 9]',
        "# Dirichlet characters downloaded from the LMFDB\ndata = [\n[\"5.2\", [1, 4]]\n]"],
    "no column of polynomials": [
        'columns = ["label", "class_group"]\ndata = [\n["2.0.84.1", [2, 2]]\n]',
        '# Number fields downloaded from the LMFDB\n"2.0.84.1"\t-84\t[2, 2]'],
    "drawn on several lines": [
        " 5   3⋅x\nx  - ─── + 12\n      2", " 5   3*x\nx  - --- + 12\n      2", " 2\nx    1\n-- + -\n2    3",
        " 5   3\nx  - - x + 12\n     2", "6      4\nx  - 6 x  + 1",
        " 9\nx  + " + "1" * 73 + "\n\n    2\n11*x  + 1"],
    "exponents seem to be lost": ["x  - 6 x  + 1"],
    "unclear whether the line": ["x^5+x^3\n-x^2+2"],
    "not known": ["polcyclo(5)+1", "GaloisGroup(f)"],
    "earlier statement": ["f := x^2+1;\ng := f^2+1;", "t = 3\nx^2-t"],
    "other text": ["h = minpoly(z)"],
    "does not end": ["/* open\nx^2+1"],
    "ends before": ["data = [\n[1,0,1],\n[1,0"],
    "rounds": ["x**3 - 5//2"],
    "may be missing": ["tx^2+t+1"],
    "second formula": ["$x^2+1$ $x^3-2$"],
    "found '&'": ["3 & x^2+1"],
}

TWO = [
    "[x^2 + 1, x^3 - 2]", "%6 = [x^2 + 1, x^3 - 2]~", "{1 + x^2, -2 + y^3}", "x^2+1, x^3-2", "x^2+1; x^3-2;",
    "L := [\n    x^2 + 1,\n    x^3 - 2\n];", "[[1,0,1], [-2,0,0,1]]", "[CRootOf(x**2 + 1, 0), CRootOf(x**3 - 2, 1)]",
    '["x^2+1", "x^3-2"]', "{Root[1 + #1^2 &, 1], Root[-2 + #1^3 &, 1]}", "x^2+1\n-x^3+2", "- x^2-1\n- x^3-2",
    "+x^2+1\n+x^3-2", " x^2+1\n-x^3+2", "x^2+1\n-2,0,0,1", "x^2+1\n-2 0 0 1", "  1  0  1\n  2  0  0  1",
    " 1 0 1\nx^3-2",
    "-4\tx^2+1\n-108\tx^3-2", " 2\nx  + 1\n 3\nx  - 2", "#1 first\nx^2+1 #1\n# #1^2 &\nx^3-2",
    '[{"f": "x^2+1"}, {"f": [-2,0,0,1]}]', "data = [\n[1,0,1],\n[-2,0,0,1]\n]",
    "/* Global number fields downloaded from the LMFDB\n [polynomial, discriminant] */\n"
    "P<x> := PolynomialRing(Rationals());\ndata := [*\\\n[*x^2 + 1, -4, [**]*],\\\n[*x^3 - 2, -108, [*2, 2*]*]*];",
    '#=\nNumber fields downloaded from the LMFDB\n=#\nRx,x = PolynomialRing(QQ)\ncolumns = ["sig", "coeffs"]\n'
    'data = [[[0, 1], [1, 0, 1]], [[1, 1],\n[-2, 0, 0, 1]]]\nfunction make_data()\n    return [r for r in data]\nend',
    '// LMFDB\ndata := [\n<"2.0.4.1", [1, 0, 1]>\n];\nx^3-2',
    "# Oscar code for working with number field 2.0.4.1\nusing Oscar\nQx, x = polynomial_ring(QQ); "
    "K, a = number_field(x^2 + 1)\ndefining_polynomial(K)\nn = degree(K); p = 7\n"
    "# SageMath code for working with number field 3.1.108.1\n"
    "x = polygen(QQ);  K.<a> = NumberField(x^3 - 2)\nK.degree()",
]

GROUPS = [
    "Group([ (1,2)(3,4), (1,3)(2,4) ])", "gap> G := Group( (1,2)(3,4),\n  (1,3)(2,4) );",
    '{"(1 2)(3 4)", "(1 3)(2 4)"}',
    "PermutationGroup<4 | (1, 2)(3, 4), (1, 3)(2, 4)>", "sub<Sym(4) | (1,2)(3,4), (1,3)(2,4)>;",
    "Permutation Group with generators [(1,2)(3,4), (1,3)(2,4)]", "PermutationGroup([[(1,2),(3,4)], [(1,3),(2,4)]])",
    "PermutationGroup[{Cycles[{{1, 2}, {3, 4}}], Cycles[{}], Cycles[{{1, 3}, {2, 4}}]}]", "<(1 2)(3 4), (1 3)(2 4)>",
    "Permutation group G acting on a set of cardinality 4\nOrder = 4 = 2^2\n"
    "    (1, 2)(3, 4)\n    (1, 3)\n        (2, 4)",
]


def labels(*arguments: str, text: str = "") -> list[str]:
    return [str(row.get("label") or row.get("error")) for row in rows(*arguments, text=text)]


class Printouts(InFolder):
    def test_one_polynomial(self) -> None:
        (expected,) = rows("automorphisms", "x^3-3*x+1")
        for text in CUBIC + WRAPPED:
            with self.subTest(text):
                found = [row.get("automorphisms", row) for row in rows("automorphisms", text=text + "\n")]
                self.assertEqual(found, [expected["automorphisms"]])
        typed = [text for text in CUBIC if "a remark" not in text]
        self.assertEqual(labels(*typed), ["3T1"] * len(typed))

    def test_two_polynomials(self) -> None:
        for text in TWO:
            with self.subTest(text):
                self.assertEqual(labels(text=text + "\n"), ["2T1", "3T2"])
        self.assertEqual(labels(TWO[0]), ["2T1", "3T2"])

    def test_refusals(self) -> None:
        for message, texts in REFUSED.items():
            for text in texts:
                with self.subTest(text):
                    self.assertIn(message, labels(text=text + "\n")[-1])
        for text in REFUSED["drawn on several lines"] + REFUSED["unclear whether the line"]:
            self.assertTrue(all("error" in row for row in rows(text=text)), text)

    def test_bases(self) -> None:
        for base, texts in BASES.items():
            for text in texts:
                with self.subTest(text):
                    self.assertEqual(rows(text=text + "\n")[-1].get("base"), base)

    def test_real_printouts(self) -> None:
        printed = gp("f = polsubcyclo(101, 25); printtex(f); print(polsubcyclo(13, 3)); print(Mod(x, f))")
        self.assertEqual(labels(text="\n".join(printed)), ["25T1", "3T1", "25T1"])
        printed = gap('SetPrintFormattingStatus("*stdout*", true); Print(CyclotomicPolynomial(Rationals, 29), "\\n");')
        self.assertEqual((len(printed) > 1, labels(text="\n".join(printed))), (True, ["28T1"]))

    def test_late_sequel(self) -> None:
        with subprocess.Popen([GALOIS], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                              text=True) as process:
            assert process.stdin and process.stdout
            print("x^5+x^3", file=process.stdin, flush=True)
            process.stdout.readline()
            self.assertIn("go on from", process.communicate("   - x + 1\n")[0])

    def test_groups(self) -> None:
        for text in GROUPS:
            with self.subTest(text):
                self.assertEqual(labels("identify", text=text), ["4T2"])
        self.assertEqual(rows("identify", "PermutationGroup<5 | (1,2,3)>")[0]["degree"], 5)
        self.assertIn("error", rows("identify", "[[2,3,1],[2,1,3]]")[0])


class Variables(InFolder):
    def test_variable(self) -> None:
        self.assertEqual(labels("--variable", "y", "y^3-x^2", "y^3-2", "[-s,0,0,1]", "[y^2-s, y^3-s]"),
                         ["3T2", "3T2", "3T2", "2T1", "3T2"])
        self.assertEqual(labels("--variable", "t", "t^3-x^2") + labels("t^3-x^2"), ["3T2", "2T1"])
        self.assertIn("does not occur", labels("--variable", "y", "x^2+1")[0])
        self.assertIn("--variable", labels("y^3-x^2")[0])
        self.assertEqual(len(rows("embed", "--variable", "y", "y^2-s", "y^4-s")[0]["embeddings"]), 2)

    def test_named_in_the_line(self) -> None:
        for text in ("Poly(t**3 - x**2, t, domain='ZZ[x]')", r"t^3 - x^2 \in \mathbb{Q}(x)[t]",
                     "Function field in y defined by y^3 - x^2",
                     "K<x> := FunctionField(Rationals());\nR<t> := PolynomialRing(K);\nf := t^3 - x^2;"):
            with self.subTest(text):
                self.assertEqual(labels(text=text), ["3T2"])
        self.assertEqual(labels(text="x = polygen(QQ, 'x'); t = polygen(QQ, 't')\nt^3 - x^2"), ["2T1"])


class Columns(InFolder):
    TABLE = 'label,coeffs,disc,note\n007,"1,0,1",-4,"a, ""b"""\n8,x^^2,,=1\n'

    def test_only_row(self) -> None:
        self.assertEqual(labels("--column", "3", text="a,3,x^2+1"), ["2T1"])
        self.assertEqual(labels("--column", "2", text="a\tx - 1"), ["1T1"])
        self.assertEqual(labels("--column", "2", text="7:1,0,1:1,2"), ["2T1"])
        self.assertIn("header", labels("--column", "2", text="a,x")[0])

    def test_keep(self) -> None:
        kept = [{"label": "007", "disc": "-4", "note": 'a, "b"'}, {"label": "8", "disc": "", "note": "=1"}]
        self.assertEqual([row["kept"] for row in rows("--keep", text=self.TABLE)], kept)
        whole = galois("--keep", "--format", "csv", text=self.TABLE).stdout
        self.assertEqual([[row[key] for key in ("kept_label", "disc", "note", "label")]
                          for row in csv.DictReader(io.StringIO(whole))],
                         [["007", "-4", 'a, "b"', "2T1"], ["8", "", "'=1", ""]])
        Path("out.csv").write_text("".join(whole.splitlines(True)[:2]))
        galois("--keep", "--format", "csv", "-o", "out.csv", "--resume", text=self.TABLE)
        self.assertEqual(Path("out.csv").read_text(), whole)
        for text in ('{"id": "a\\"", "f": [1,0,1], "h": [2, 2]}',
                     'columns = ["id", "coeffs", "h"]\ndata = [\n["a\\"", [1,0,1], [2, 2]]]'):
            self.assertEqual(rows("--keep", text=text)[0]["kept"], {"id": 'a"', "h": "[2, 2]"})
        self.assertEqual(galois("--keep", "x").returncode, 2)

    def test_validate(self) -> None:
        for text in ('label,r,coeffs,group\n4.0.125.1,0,"1,-1,1,-1,1",4T1\nb,0,"1,0,0,0,1",4T3\n',
                     '{"f": "x^2+1", "group": "2T1"}\n{"group": "3T1", "f": [-2,0,0,1]}\n'):
            self.assertEqual(galois("validate", "-", text=text).stdout.splitlines()[-1], "1 passed, 1 failed")
