"""The commands over number fields and prime fields, against the group of the norm and PARI/GP.

GALOIS_SEED and GALOIS_SAMPLES choose other random polynomials, and more.
"""

from __future__ import annotations

import os
import random
import unittest
from typing import Any

from harness import galois, gp, rows

SEED = int(os.environ.get("GALOIS_SEED", "1"))
SAMPLES = int(os.environ.get("GALOIS_SAMPLES", "60"))

FIELDS = ["a^2+1", "a^2+a+1", "a^2-2", "3*a^2-5", "2*a^2+a+3", "a^3-2", "a^3-3*a+1", "2*a^3+a-5", "a^4+1",
          "a^4+a^3+a^2+a+1", "a^4-2"]

# Each P is a new element of the field.
SHAPES = ["x^3+P*x+P", "x^4+P*x^2+P", "x^4+P*x^2+P^2", "x^6+P*x^3+P^3", "x^6+P*x^4+P*x^2-P^2", "x^5-P", "x^6-P",
          "x^8-P^2", "(x^2+P)^3+P", "P*x^4+P*x+P", "(x^2-P)*(x^2-P)*(x^2-a)", "(x^3-P)^2*(x^2+3)", "x^4-2", "x^6+3",
          "(x+P)^4+1", "(x+P)^5-2", "(P*x)^3-3*x+1", "x^6+x^3+1", "x^3-a*x^2-(a+3)*x-1", "x^8+P*x^4+1"]


def samples(count: int) -> list[tuple[str, str]]:
    state = random.Random(SEED)
    found = []
    for _ in range(count):
        f = state.choice(SHAPES)
        while "P" in f:
            f = f.replace("P", f"(({state.randint(-3, 3)})*a+{state.randint(1, 4)}/{state.choice([1, 1, 2])})", 1)
        found.append((f, state.choice(FIELDS)))
    return found


def stabiliser_on_block(generators: list[list[int]], block: list[int]) -> str:
    """Schreier's generators of the stabiliser of a block, on that block, as cycles."""
    reached = {frozenset(block): tuple(block)}
    queue, found = [tuple(block)], set()
    for frame in queue:
        for g in generators:
            image = tuple(g[x] - 1 for x in frame)
            if frozenset(image) not in reached:
                reached[frozenset(image)] = image
                queue.append(image)
            found.add(tuple(map(reached[frozenset(image)].index, image)))
    return ",".join(sorted(map(cycles, found))) or cycles(tuple(range(len(block))))


def cycles(images: tuple[int, ...]) -> str:
    text, seen = "", set()
    for first in range(len(images)):
        cycle = []
        while first not in seen:
            seen.add(first)
            cycle.append(str(first + 1))
            first = images[first]
        text += f"({','.join(cycle)})" if cycle else ""
    return text


def summary(row: dict[str, Any]) -> tuple[Any, ...]:
    return row.get("error"), row.get("label"), row.get("order")


def answers(lines: list[str], *options: str) -> list[dict[str, Any]]:
    return rows(*options, text="\n\n".join(lines) + "\n")


class Groups(unittest.TestCase):
    def test_known_groups(self) -> None:
        known = {"x^4-2 over a^2+1": "4T1", "x^24-101 over zeta24": "24T1", "x^4-7 mod 5": "4T1", "i^2+1": "2T1",
                 "x^4-Mod(a, a^2+1)*3": "4T1", "x^5-2 over Q(zeta5)": "5T1", "x^4-sqrt(2)": "4T3",
                 "x^3-2 over 2*a-3": "3T2", "x^4-2 over x^2+1": "4T1", "x^7-7*x+3 over a^2+a+2": "7T5",
                 "x^5-x-1 over a^2-2869": "5T4", "x^2+2 mod 2^127-1": "2T1", "(x^2+x+1)^2 mod 2": "2T1",
                 "x^12-2 over a^2-(2^127-1)*(2^107-1)": "12T28"}
        self.assertEqual({row["input"]: row["proved"] and row["label"] for row in answers(list(known))}, known)
        trivial, mixed = answers(["x^2+1 over a^2+1", "(x^2+1)*(x^3+x+1) mod 7"])
        self.assertEqual((trivial["order"], trivial["base"], sorted(f["polynomial"] for f in trivial["factors"])),
                         ("1", "a^2+1", ["x+a", "x-a"]))
        self.assertEqual((mixed["order"], mixed["cycle_type"], mixed["base"]), ("6", [2, 3], "GF(7)"))

    def test_auxiliary_field(self) -> None:
        f = "x^12-4*x^11+4*x^10+12*x^9-72*x^8+168*x^7-132*x^6-324*x^5+1197*x^4-1752*x^3+1500*x^2-672*x+207"
        row = answers([f.replace("x", "(x+a)") + " over a^2+1"], "--explain")[0]
        self.assertEqual((row["label"], row["proved"]), ("12T295", True))
        self.assertIn("auxiliary field", " ".join(row["explain"]))

    def test_against_the_norm(self) -> None:
        """The group over K is that of a block of the norm's roots: those above one root of K."""
        cases = samples(SAMPLES)
        script = """x; a; norms(f, K) = my(g, N, s = 0, r = polroots(K)[1]); f *= Mod(1, K); f /= gcd(f, f'); \\
            until(issquarefree(N), s++; g = subst(f, x, x - s*a); N = polresultant(K, lift(g), a)); \\
            print(N / content(N)); g = subst(lift(g / pollead(g)), a, r); \\
            print(strjoin([strprintf("%.20f %.20f", real(z), imag(z)) | z <- polroots(g)], ";"));\n"""
        lines = gp(script + "\n".join(f"norms({f}, {K})" for f, K in cases))
        groups = []
        for row, line in zip(answers(lines[::2], "--roots", "complex"), lines[1::2]):
            self.assertTrue(row["proved"], row)
            roots = [complex(z.replace("*I", "j").replace(" ", "")) for z in row["roots"]]
            ours = [complex(*map(float, z.split())) for z in line.split(";")]
            block = [min((abs(z - root), k) for k, root in enumerate(roots))[1] for z in ours]
            groups.append(stabiliser_on_block(row["generators"], block))
        found = answers([f"{f} over {K}" for f, K in cases])
        self.assertEqual(len(found), SAMPLES)
        for row, expected in zip(found, answers(groups, "identify"), strict=True):
            self.assertEqual((summary(row), row.get("proved")), (summary(expected), True), row["input"])

    def test_other_prime_and_other_polynomial(self) -> None:
        cases = samples(SAMPLES)
        script = """x; a; other(f, K) = my(c = Mod((a^2 + 3*a - 1) / 2, K), b = modreverse(c)); \\
            print(lift(subst(f, a, b)), " over ", b.mod);\n"""
        lines = [f"{f} over {K}" for f, K in cases]
        first = answers(lines)
        later = answers(lines, "--prime", "5000")
        other = answers(gp(script + "\n".join(f"other({f}, {K})" for f, K in cases)))
        for one, two, three in zip(first, later, other, strict=True):
            self.assertEqual([summary(two), summary(three)], [summary(one)] * 2, one["input"])
            self.assertNotEqual(one["base"], three["base"])
            self.assertTrue(two["prime"] is None or two["prime"] >= 5000)


class Fields(unittest.TestCase):
    def test_subfields_and_automorphisms(self) -> None:
        """PARI counts them in the absolute field."""
        cases = [(f, K) for f, K in samples(SAMPLES // 2) if "a^4" not in K]
        lines = [f"{f} over {K}" for f, K in cases]
        script = """x; a; y;
            absolute(f) = my(N); for(s = 1, 9, N = polresultant(K, lift(subst(f, x, x - s*a)), a); \\
                if(issquarefree(N), break)); N / content(N);\n"""
        expected = []
        for (f, K), fields, maps in zip(cases, answers(lines, "subfields"), answers(lines, "automorphisms")):
            script += f"K = {K}; f = ({f}) * Mod(1, K); print(polisirreducible(absolute(f)));\n"
            expected.append("0" if "reducible" in fields.get("error", "") else "1")
            if expected[-1] == "0":
                continue
            pairs = ",".join(f"[{s['polynomial']},{s['embedding']}]" for s in fields["subfields"])
            script += f"""S = [{pairs}] * Mod(1, K); A = [{",".join(maps["automorphisms"])}] * Mod(1, K);
                N = polredbest(absolute(f));
                r = nfroots(subst(N, x, y), subst(K, a, x));
                print(!#[s | s <- S, subst(s[1], x, Mod(s[2], f)) != 0 || !polisirreducible(absolute(s[1]))], \\
                      !#[h | h <- A, subst(f, x, Mod(h, f)) != 0], #Set(liftall(A)) == #A);
                print(#r > 1 || (#[L | L <- nfsubfields(N), poldegree(L[1]) % poldegree(K) == 0 && \\
                                   nfisincl(K, L[1])] == #S + 2 && #nfgaloisconj(N) == #A));\n"""
            expected += ["111", "1"]
        self.assertEqual(gp(script), expected)

    def test_counts(self) -> None:
        """Cyclic and elementary abelian groups."""
        lines = ["x^12-5 over zeta12", "x^8-40*x^6+352*x^4-960*x^2+576 over i", "x^8-x^4+1 over a^3-2",
                 "x^6-a over 3*a^2+1"]
        self.assertEqual([len(row["subfields"]) for row in answers(lines, "subfields")], [4, 14, 14, 2])
        self.assertEqual([len(row["automorphisms"]) for row in answers(lines, "automorphisms")], [12, 8, 8, 6])

    def test_many_pairs(self) -> None:
        """With too many orbits of Frobenius on pairs, subfields over Q divide them first."""
        f = gp("f = x; foreach([2, 3, 5, 7, 11], p, f = polresultant(subst(f, x, x - y), y^2 - p, y)); print(f)")[0]
        for row in answers([f"{f} over i", f"{f.replace('x', '(x+i)')} over i"]):
            self.assertEqual((row["order"], row["proved"], row["transitive"]), ("32", True, True))

    def test_embed(self) -> None:
        for g, f, count, same in (("x^2-a", "x^4-a over a^2+2", 2, False), ("x^2-3*i", "x^2-sqrt(2)", 0, False),
                                  ("x^2-3*i", "x^2+3*i", 2, True), ("2*x^3-1 over zeta3", "x^3-2", 3, True),
                                  ("x^2-3", "x^2-i", 0, False), ("x-a", "x^3-a over a^2-2", 1, False)):
            row = rows("embed", g, f)[0]
            self.assertEqual((len(row["embeddings"]), row["isomorphic"]), (count, same), (g, f))
        row = rows("embed", "--over", "2*a^2+1", "3*x^2-a", "a*x^4-3")[0]
        check = f"a = Mod('a, 2*'a^2+1); print([(3*h^2 - a) % (a*x^4-3) == 0 | h <- [{','.join(row['embeddings'])}]])"
        self.assertEqual(gp(check), ["[1, 1]"])

    def test_fixed_and_splitting_fields(self) -> None:
        f, K = "3*x^4+a*x^2+1/2", "2*a^2+a+3"
        whole = rows("splitting-field", f"{f} over {K}")[0]
        quadratic = rows("fixed-field", "--degree", "2", f"{f} over {K}")[0]["fields"]
        self.assertEqual((whole["degree"], len(quadratic)), (8, 3))
        self.assertEqual(len(rows("embed", "--over", K, f, whole["polynomial"])[0]["embeddings"]), 4)
        for field in quadratic:
            inside = rows("embed", "--over", K, field["polynomial"], whole["polynomial"])[0]
            self.assertEqual(len(inside["embeddings"]), 2)
            named = rows("fixed-field", "--subgroup", field["subgroup"], f"{f} over {K}")[0]
            self.assertTrue(rows("embed", "--over", K, named["polynomial"], field["polynomial"])[0]["isomorphic"])

    def test_start(self) -> None:
        f, K = "3*x^6+a*x^3+1/2", "2*a^2+a+3"
        row = rows("start", f"{f} over {K}")[0]
        check = f"""one = Mod(1, {row['prime']}^{row['precision']}); a = {row['base_root']} * one;
            R = [Mod(z * one, {row['modulus']}) | z <- [{','.join(row['roots'])}]];
            print({K} == 0, [subst({f}, x, z) | z <- R] == vector(6), #Set(liftall(R)))"""
        self.assertEqual((gp(check), row["wreath_order"]), (["116"], "72"))


class Refusals(unittest.TestCase):
    def test_messages(self) -> None:
        for arguments, message in (
                (["x^2-a over a^2-1"], "base is reducible"), (["x^2-a over (a^2+1)^2"], "base is reducible"),
                (["x^2-b over a^2+1"], "second unknown"), (["x^2-t over a^2+1"], "no parameter"),
                (["x^2-1/(a^2+1) over a^2+1"], "division by zero"), (["(a^2+1)*x+1 over a^2+1"], "constant"),
                (["x+1/x over i"], "rational function"), (["x^2-1/5 mod 5"], "division by zero"),
                (["5*x+1 mod 5"], "constant"), (["subfields", "x^4-2 over a^2-2"], "reducible over the base"),
                (["decompose", "x^4 over i"], "does not take a number field"),
                (["subfields", "x^4-7 mod 5"], "does not take a prime field"),
                (["--roots", "complex", "x^2-i"], "does not take"),
                (["embed", "x^2-3 over i", "x^2-a over a^2+2"], "bases"),
                (["--timeout", "0.05", "x^1500+a*x^2+3 over a^2+1"], "time")):
            self.assertIn(message, rows(*arguments)[0].get("error", ""), arguments)
        self.assertEqual(galois("--over", "a^2+", "x^2-2").returncode, 2)

    def test_option(self) -> None:
        found = answers(["x^4-2", "-2,0,0,0,1", "x^2-2*a", "x^4-2 over Q", "x^4-2 mod 5"], "--over", "a^2+1")
        self.assertEqual([(row["order"], row.get("base")) for row in found],
                         [("4", "a^2+1"), ("4", "a^2+1"), ("1", "a^2+1"), ("8", None), ("4", "GF(5)")])
