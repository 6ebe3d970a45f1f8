"""The checker rejects forged, damaged and oversized certificates, and needs each of its steps."""

from __future__ import annotations

import copy
import itertools
import json
import re
import shutil
from pathlib import Path
from typing import Any, Iterator

from checker import STORED, VERIFY, Checker
from harness import InFolder, Row

TRUE = {row["label"]: row for row in map(json.loads, STORED.read_text().splitlines())}
WITNESSES = ["families", "descents", "squares", "exclusions", "types"]
DROP = object()


def changed(certificate: Row, *path_and_value: Any) -> Row:
    *path, last, value = path_and_value
    result = part = copy.deepcopy(certificate)
    for key in path:
        part = part[key]
    if value is DROP:
        del part[last]
    else:
        part[last] = value
    return result


def plus_constant(polynomial: str, constant: int) -> str:
    head, old = re.split(r"(?=[+-]\d+$)", polynomial)
    return f"{head}{int(old) + constant:+d}"


# ---- Certificates by hand, at a prime where the polynomial splits ----


def symmetric(n: int) -> list[list[int]]:
    return [[2, 1, *range(3, n + 1)], [*range(2, n + 1), 1]]


def invariant(subgroup: list[list[int]], n: int, terms: list[list[int]]) -> Row:
    """The sum of the monomials with these lists of variables."""
    program: list[list[Any]] = [["=", 1], ["=", 0]]
    for term in terms:
        total, product = n + len(program), n + 1
        for variable in term:
            program.append(["*", product, variable])
            product = n + len(program)
        program.append(["+", total, product])
    return {"subgroup": subgroup, "program": program, "precision": 30}


def by_hand(polynomial: str, p: int, roots: list[int], group: tuple[str, int, list[list[int]]], **more: Any) -> Row:
    evidence = {"substitution": ["1", "0", "1"], "prime": p, "modulus": [0, 1], "roots": [[r] for r in roots],
                "frobenius": list(range(1, len(roots) + 1)), "overgroup": symmetric(len(roots)),
                **{key: [] for key in WITNESSES}, **more}
    return {"format": 1, "polynomial": polynomial, "label": group[0], "order": str(group[1]), "generators": group[2],
            "evidence": evidence}


C3, A4, D4 = [[2, 3, 1]], [[2, 3, 1, 4], [1, 3, 4, 2]], [[2, 1, 3, 4], [3, 4, 1, 2]]
CYCLIC = invariant(C3, 3, [[1, 1, 2], [2, 2, 3], [3, 3, 1]])
EVEN = invariant(A4, 4, [[a, a, a, b, b, c] for a, b, c, d in itertools.permutations(range(1, 5))
                         if (b - a) * (c - a) * (d - a) * (c - b) * (d - b) * (d - c) > 0])


def s3_as_c3(**more: Any) -> Row:
    return by_hand("x^3-2", 31, [4, 7, 20], ("3T1", 3, C3), **more)


def c3_as_s3(**more: Any) -> Row:
    return by_hand("x^3-3*x+1", 17, [7, 13, 14], ("3T2", 6, symmetric(3)), **more)


def d4_as_s4(**more: Any) -> Row:
    return by_hand("x^4-2", 73, [18, 55, 25, 48], ("4T5", 24, symmetric(4)), squares=[EVEN], **more)


def giant(polynomial: str, like: Row, **claim: Any) -> Row:
    primes = [q for q in range(13, 200) if all(q % k for k in range(2, q))]
    return {**like, "polynomial": polynomial, "evidence": {"primes": primes}, **claim}


def graph(node_map: list[int]) -> list[Row]:
    return [{"sets": [[1], [2]], "map": node_map, "precision": 5}]


def for_d4(prime: int, points: int = 4) -> list[Row]:
    return [{"prime": prime, "points": list(range(1, points + 1)), "order": "8"}]


S8, A8, S9 = TRUE["8T50"], TRUE["8T49"], TRUE["9T34"]
PAIRS = invariant(D4, 4, [[1, 2], [3, 4]])

# For each step, by its reason: a false claim that would be accepted without it.
FALSE_CLAIMS = {
    "the generators give another order": changed(TRUE["4T1"], "order", "8"),
    "the group has no label": changed(TRUE[None], "label", "5T1"),
    "the label is not of the group's degree": changed(TRUE["4T1"], "label", "5T1"),
    "there is no such label": changed(TRUE["1T1"], "label", "1T2"),
    "the label is that of a group of another order": changed(S8, "label", "8T49"),
    "the group has another label": changed(TRUE["4T1"], "label", "4T2"),
    "the group is neither symmetric nor alternating": changed(A8, "generators", symmetric(8)[1:]),
    "no prime shows that the Galois group contains the alternating group": giant("x^8-2", S8),
    "no prime shows an odd permutation": {**S8, "polynomial": A8["polynomial"], "evidence": A8["evidence"]},
    "the discriminant is no square": {**A8, "polynomial": S8["polynomial"], "evidence": S8["evidence"]},
    "the polynomial is reducible": giant("x^9-x^2-x", S9, evidence=S8["evidence"]),
    "the polynomial has another number of roots": giant("x^8-x-1", S9),
    "the orbits are not those of the factors of the polynomial":
        by_hand("x^3-6*x^2+11*x-6", 5, [1, 2, 3], ("3T1", 3, C3), descents=[CYCLIC]),
    "the families do not single out the overgroup": s3_as_c3(overgroup=C3),
    "the Galois group does not permute a family": s3_as_c3(overgroup=C3, families=graph([0, 1])),
    "the descents do not end at the group": s3_as_c3(),
    "the value of a descent is no integer": s3_as_c3(descents=[CYCLIC]),
    "an invariant has one value at two cosets": s3_as_c3(descents=[invariant(C3, 3, [[1], [2], [3]])]),
    "an invariant is not fixed by its subgroup": c3_as_s3(squares=[invariant(C3, 3, [[1], [2], [2]])]),
    "the subgroup of a square has not index 2": c3_as_s3(squares=[invariant([], 3, [[1], [2], [2], [2]])]),
    "the squares are not as many as the independent subgroups of index 2": c3_as_s3(),
    "the Galois group lies in a subgroup of index 2": c3_as_s3(squares=[CYCLIC]),
    "nothing excludes a maximal subgroup of order ": d4_as_s4(types=for_d4(5)),
    "an excluded value may be an integer": d4_as_s4(exclusions=[PAIRS]),
    "the Frobenius element is wrong": d4_as_s4(exclusions=[PAIRS], frobenius=[2, 3, 1, 4]),
    "a prime for a cycle type is composite or bad": d4_as_s4(types=for_d4(2)),
}

# Without these steps the later ones would compute with nonsense, or without end.
S12 = by_hand("x^12-1", 13, list(range(1, 13)), ("12T301", 479001600, symmetric(12)))
S22 = by_hand("x^22-1", 23, list(range(1, 23)), ("22T59", 1124000727777607680000, symmetric(22)))
GUARDS = {
    "the substitution leaves the polynomial not integral": s3_as_c3(descents=[CYCLIC], substitution=["2", "0", "1"]),
    "p is no prime": s3_as_c3(descents=[CYCLIC], prime=62),
    "the modulus does not define an unramified ring of a degree prime to p":
        s3_as_c3(descents=[CYCLIC], modulus=[0, 2]),
    "two roots are equal": changed(s3_as_c3(descents=[CYCLIC]), "evidence", "roots", 0, [7]),
    "a root is no root of the polynomial": changed(s3_as_c3(descents=[CYCLIC]), "evidence", "roots", 0, [5]),
    "the group lacks the Frobenius element": s3_as_c3(descents=[CYCLIC], frobenius=[2, 1, 3]),
    "the subgroup of an invariant is no subgroup": s3_as_c3(overgroup=[], descents=[CYCLIC]),
    "the nodes of a family are not apart": s3_as_c3(overgroup=C3, families=graph([1])),
    "the nodes of a family have no polynomial over Z": by_hand(
        "x^4-2", 73, [18, 25, 55, 48], ("4T3", 8, D4), overgroup=D4, squares=[
            invariant([[2, 1, 3, 4], [1, 2, 4, 3]], 4, [[1], [2]])] * 2,
        families=[{"sets": [[1, 2]], "map": [0, 1], "precision": 5}]),
    "the points of a cycle type are no union of orbits": d4_as_s4(types=for_d4(5, 3)),
    "the index of a subgroup is too large": changed(S12, "evidence", "descents", [invariant([], 12, [])]),
    "a family has too many members": changed(
        S22, "evidence", "families", [{"sets": [list(range(1, 12))], "map": [0, 1], "precision": 1}]),
}


class Steps(InFolder):
    def test_every_step_has_a_forgery(self) -> None:
        source = "".join(path.read_text() for path in (VERIFY.parent / "checker").iterdir())
        reasons = set(re.findall(r'^ *[^#\\\n]*\b[Nn]eed\([^";]*"([^"]+)"', source, re.M)) - {"rejected "}
        self.assertEqual(reasons, {*FALSE_CLAIMS, *GUARDS})

    def test_each_step_rejects_and_is_needed(self) -> None:
        """In a copy of the checker, the step whose reason is in the file `skipped` does nothing."""
        skipped = Path("skipped").resolve()
        shutil.copy(VERIFY, "verify")
        shutil.copytree(VERIFY.parent / "checker", "checker")
        for name, old, new in [
            ("groups.g", "if not condition then",
             f'if not condition and not StartsWith(reason, Chomp(StringFile("{skipped}"))) then'),
            ("arithmetic.gp", "if(!condition,", f'if(!condition && reason != readstr("{skipped}")[1],'),
        ]:
            path = Path("checker", name)
            self.assertEqual(path.read_text().count(old), 1)
            path.write_text(path.read_text().replace(old, new))
        check = Checker(Path("verify").resolve())
        self.addCleanup(check.close)
        for reason, forgery in {**FALSE_CLAIMS, **GUARDS}.items():
            with self.subTest(reason):
                skipped.write_text("none\n")
                word, given = check(forgery)
                self.assertEqual((word, given[:len(reason)]), ("rejected", reason))
                if reason in FALSE_CLAIMS:
                    skipped.write_text(reason + "\n")
                    self.assertEqual(check(forgery)[0], "accepted")


# ---- Changes to a true certificate ----


def changes(true: Row) -> Iterator[tuple[Any, ...]]:
    """Each field in turn, as its path and a wrong value."""
    evidence, n = true["evidence"], len(true["generators"][0])
    swap = symmetric(n)[0]
    yield "format", 2
    yield "polynomial", plus_constant(true["polynomial"], 1)
    # This one keeps the roots to the full precision, and every cycle type.
    modulus = evidence["prime"] ** max(w["precision"] for key in WITNESSES[:4] for w in evidence[key])
    for witness in evidence["types"]:
        modulus *= witness["prime"]
    yield "polynomial", plus_constant(true["polynomial"], modulus)
    yield "label", None
    yield "label", f"{n}T{int(true['label'].split('T')[1]) + 1}"
    yield "order", str(2 * int(true["order"]))
    yield "generators", true["generators"][:1]
    yield "generators", symmetric(n)
    yield "generators", [[swap[g[x - 1] - 1] for x in swap] for g in true["generators"]]
    yield "evidence", S8["evidence"]
    for i in range(3):
        yield "evidence", "substitution", i, "3"
    yield "evidence", "prime", 1009
    yield "evidence", "modulus", 0, evidence["modulus"][0] + 1
    yield "evidence", "roots", evidence["roots"][1:] + evidence["roots"][:1]
    yield "evidence", "frobenius", list(range(1, n + 1))
    yield "evidence", "overgroup", symmetric(n)
    yield "evidence", "overgroup", true["generators"]
    yield "evidence", "families", 0, "sets", [[1]]
    yield "evidence", "families", 0, "map", [0]
    yield "evidence", "types", 0, "prime", evidence["prime"] ** 2
    yield "evidence", "types", 0, "points", [1]
    yield "evidence", "types", 0, "order", "1"
    for key in WITNESSES[1:4]:
        yield "evidence", key, 0, "subgroup", true["generators"][:1]
        yield "evidence", key, 0, "program", [["=", 1]]
    for key in WITNESSES[:4]:
        yield "evidence", key, 0, "precision", 0
    for key in WITNESSES:
        yield from (("evidence", key, i, DROP) for i in range(len(evidence[key])))
    yield from ((key, DROP) for key in true if key != "input")
    yield from (("evidence", key, DROP) for key in evidence)


def leaves(value: Any, *path: Any) -> Iterator[tuple[Any, ...]]:
    """The path of every key, and of the first entry of every list."""
    for key in value if isinstance(value, dict) else [0] if isinstance(value, list) and value else []:
        yield (*path, key)
        yield from leaves(value[key], *path, key)


class Forgeries(InFolder):
    def test_rejected(self) -> None:
        check = Checker()
        true = next(row for row in TRUE.values() if all(row["evidence"].get(key) for key in WITNESSES))
        line = json.dumps(true).encode()
        self.assertEqual(check({**true, "input": "x^2+1"})[0], "accepted")
        for change in changes(true):
            with self.subTest(change[:-1]):
                self.assertEqual(check(changed(true, *change))[0], "rejected")

        touch = f"touch {Path('ran').resolve()}"
        code = [f'x^2+1; system("{touch}")', f'1)); Exec("{touch}"); #', "x^2+1\naccepted", "1\n"]
        for path in leaves({key: true[key] for key in true if key != "input"}):
            for value in [*code, True, 1.5, 10**30, {}]:
                with self.subTest(path, value=value):
                    self.assertEqual(check(changed(true, *path, value))[0], "rejected")
        self.assertFalse(Path("ran").exists())

        n = len(true["generators"][0])
        damages: list[tuple[Row | bytes, str]] = [
            (line[:-1], "not valid JSON"),
            (line + line, "not valid JSON"),
            (line.replace(b"x", b"\xff"), "not valid JSON"),
            (b"[" * 10**6, "not valid JSON"),
            (line[:-1] + b', "order": "1"}', "twice"),
            (line + b" " * 2**25, "longer than"),
            (changed(true, "polynomial", "x^999999999-2"), "degree"),
            (changed(true, "polynomial", true["polynomial"] + "+1"), "one degree"),
            (changed(true, "order", "9" * (10**6 + 1)), "too many digits"),
            (changed(true, "generators", [[1] * n]), "no permutation"),
            (changed(true, "evidence", "squares", 0, "precision", 10**9), "precision"),
            (changed(true, "evidence", "squares", 0, "program", [["+", 1, n + 1]]), "operand"),
            (changed(true, "evidence", "squares", 0, "program", [["*", i, i] for i in range(n, 99)]), "too large"),
        ]
        for damaged, reason in damages:
            word, given = check(damaged)
            self.assertEqual(word, "rejected")
            self.assertIn(reason, given)
        self.assertEqual(check(true)[0], "accepted")
        self.assertEqual(check.close(), 1)
