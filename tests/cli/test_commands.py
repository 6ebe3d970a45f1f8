"""Each command's keys and text, and the answers to wrong calls."""

from __future__ import annotations

import csv
import io
import re
from pathlib import Path

from harness import ROOT, InFolder, galois, output, rows


class Commands(InFolder):
    def test_group(self) -> None:
        self.assertEqual(galois("x^5-x-1").stdout, "5T5  S5  order 120  proved\n")
        (row,) = rows("x^4-2")
        expected = {"input": "x^4-2", "degree": 4, "label": "4T3", "order": "8", "name": "D4", "proved": True,
                    "transitive": True, "primitive": False, "solvable": True, "even": False}
        self.assertEqual({key: row[key] for key in expected}, expected)
        self.assertTrue(all(sorted(images) == [1, 2, 3, 4] for images in row["generators"]))
        self.assertIn("https://www.lmfdb.org/GaloisGroup/4T3", galois("--long", "x^4-2").stdout)

    def test_reducible(self) -> None:
        (row,) = rows("(x^3-2)*(x^2+3)^2")
        self.assertEqual((row["degree"], row["label"], row["order"], row["transitive"]), (5, None, "6", False))
        self.assertEqual([(f["polynomial"], f["label"]) for f in row["factors"]], [("x^2+3", "2T1"), ("x^3-2", "3T2")])
        self.assertIn("factors 2T1, 3T2", galois("(x^3-2)*(x^2+3)").stdout)

    def test_options_reach_the_engine(self) -> None:
        (row,) = rows("--prime", "1000", "--seed", "7", "--prove", "x^8-2")
        self.assertEqual((row["label"], row["proved"], row["prime"] >= 1000), ("8T8", True, True))

    def test_subfields(self) -> None:
        for method in ("auto", "generating", "blocks", "dixon"):
            (row,) = rows("subfields", "--method", method, "x^6+108")
            self.assertEqual([field["degree"] for field in row["subfields"]], [2, 3, 3, 3])
            self.assertEqual(sorted(sum(row["subfields"][0]["blocks"], [])), [1, 2, 3, 4, 5, 6])
        self.assertEqual(len(rows("subfields", "--degree", "3", "x^6+108")[0]["subfields"]), 3)
        self.assertIn("error", rows("subfields", "x^2-1")[0])

    def test_identify_and_lookup(self) -> None:
        found = rows("identify", text="(1,2,3),(1,2)\n(1,2),(3,4)\n(1,2\n")
        self.assertEqual([(row.get("label"), row.get("order")) for row in found],
                         [("3T2", "6"), (None, "4"), (None, None)])
        (row,) = rows("group", "5T5")
        self.assertEqual((row["order"], row["transitive_maximal_subgroups"]), ("120", ["5T3", "5T4"]))
        self.assertIn("error", rows("group", "5T6")[0])
        cycles = re.findall("generators: (.*)", galois("group", "12T31").stdout)[0]
        self.assertEqual(rows("identify", cycles)[0]["label"], "12T31")

    def test_validate(self) -> None:
        self.assertEqual(output("galois validate --degree 2-8").splitlines()[-1], "86 passed, 0 failed")
        sample = output("galois validate --degree 9-24 --sample 2 --seed 5 --shard 1/2")
        self.assertRegex(sample.splitlines()[-1], "^16 passed, 0 failed")
        Path("known.tsv").write_text("# label, order, polynomial\n5T5\t120\tx^5-x-1\n3T2 -2,0,0,1\n4T1\t4\tx^4+1\n")
        done = galois("validate", "known.tsv")
        self.assertEqual((done.returncode, done.stdout.splitlines()[-1]), (1, "2 passed, 1 failed"))
        self.assertIn("line 4: 4T1: the group found is 4T2", done.stdout)
        self.assertEqual(galois("validate", "--degree", "101").returncode, 1)
        self.assertEqual(output("galois validate --degree 32 --sample 3").splitlines()[0],
                         "degree 32: 3 passed, 0 failed")
        self.assertEqual(output("galois validate --intransitive --degree 2-8").splitlines()[-1], "140 passed, 0 failed")


class Formats(InFolder):
    def test_csv(self) -> None:
        table = list(csv.DictReader(io.StringIO(galois("--format", "csv", "-x^3+2", "1,0,1", '=A1&"b"').stdout)))
        self.assertEqual([row["input"] for row in table], ["'-x^3+2", "1,0,1", "'=A1&\"b\""])
        self.assertEqual([(row["label"], bool(row["error"])) for row in table],
                         [("3T2", False), ("2T1", False), ("", True)])

    def test_pictures(self) -> None:
        lattice = output("dot -Tplain", galois("subfields", "--format", "dot", "x^6+108").stdout)
        self.assertEqual((lattice.count("\nnode "), lattice.count("\nedge ")), (6, 8))
        descent = output("dot -Tplain", galois("--format", "dot", "x^18+9*x^9+27").stdout)
        self.assertIn("18T16", descent)
        self.assertGreater(descent.count("\nedge "), 1)
        odd = output("dot -Tplain", galois("--format", "dot", 'x^2"]; a -> b; c [label="\\').stdout)
        self.assertEqual(odd.count("\nnode "), 1)


class Calls(InFolder):
    def test_wrong_calls(self) -> None:
        for call, message in {
            "--jsno": "did you mean --json?",
            "-json": "did you mean --json?",
            "subfeilds x^4+1": "did you mean 'subfields'?",
            "--method blocks x": "not an option of 'galois'",
            "--timeout": "needs a value",
            "--timeout soon": "number of seconds",
            "--json=1": "takes no value",
            "-j 0": "from 1 to",
            "--shard 4/3": "I/N",
            "--format xml": "text, json",
            "--prove --no-proof": "exclude",
            "--resume": "--output",
            "start --format dot": "no picture",
            "validate --degree 9-3": "range",
            **{f"validate --degree 3 --format {form}": "text or json" for form in "csv gap gp magma sage".split()},
        }.items():
            with self.subTest(call):
                done = galois(*call.split())
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(message, done.stderr)

    def test_help_fits_a_screen(self) -> None:
        for command in ("", "subfields", "validate"):
            lines = output(f"galois {command} --help").splitlines()
            self.assertTrue(10 < len(lines) <= 30 and max(map(len, lines)) <= 80, lines)

    def test_every_option_is_documented(self) -> None:
        commands = [word for word in output("galois __complete").split() if word[0] != "-"]
        words = {word for command in ["", *commands] for word in output(f"galois __complete {command}").split()}
        for page in ("docs/user/commands.md", "docs/galois.1"):
            text = (ROOT / page).read_text().replace("\\-", "-")
            self.assertEqual([word for word in words if word not in text], [], page)

    def test_completion(self) -> None:
        for line, words in {"galois sub": "subfields", "galois subfields --me": "--method --memory"}.items():
            script = f"""source '{ROOT}/src/cli/completion.bash'; COMP_WORDS=({line})
                COMP_CWORD={line.count(' ')}; _galois; echo "${{COMPREPLY[@]}}" """
            self.assertEqual(output(["bash", "-c", script]).strip(), words)
