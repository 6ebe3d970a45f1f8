"""Files as people write them give the answers of a clean file, or a message that names the cause."""

from __future__ import annotations

import gzip
from pathlib import Path

from harness import InFolder, galois, rows

CLEAN = "x^5-5*x+12\nx^3-2\n"
LABELS = ["5T2", "3T2"]

SAME = {
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no final newline": CLEAN.strip(),
    "byte-order marks": "\ufeffx^5-5*x+12\n\ufeffx^3-2\n",
    "comments": "# two fields\n\n \t\nx^5-5*x+12  # D5\n\\\\ GP\n// Magma\n/* more\nx^2+1 */\nx^3-2 \\\\ S3\n",
    "print": "x⁵ − 5·x\u00a0+ 12\n$y^{3} - 2$\n",
    "assignments": "f(x) = x^5 - 5x + 12\ng := X**3 - 2;\n",
    "quotes": "\"x^5-5*x+12\"\n'x^3-2'\n",
    "backslash": "x^5-5*x+1\\\n2\nx^\\\n3-2\n",
    "operators": "x^5 -\n5*x +\n   12\n(x-0)*\n(x^2) -\n2\n",
    "rising terms": "12 - 5*x +\nx^5\n-2 +\nx^3\n",
    "wrapped list": "[12, -5, 0,\n 0, 0,\n 1]\n{-2 0 0 1}\n",
    "padded lists": "12,-5,0,0,0,1\n,,,,,\n-2,0,0,1,,\n",
    "quoted entries": '"12";"-5";"0";"0";"0";"1"\n"-2","0","0","1"\n',
    "tabbed lists": "12\t-5\t0\t0\t0\t1\n-2\t0\t0\t1\n",
    "one column": "Polynomial\nx^5-5*x+12\n-2,0,0,1\n",
    "CSV": 'id,"Polynomial",note\n1,x^5-5*x+12,"a, ""b"" #c"\n2,"-2,0,0,1",\n',
    "two-line cell": '```csv\nnote,polynomial\n"a\n# b",x^5-5*x+12\n#N/A,x^3-2\n```\n',
    "semicolons": "sep=;\nid;coeffs;disc\n1;12,-5,0,0,0,1;1,5\n2;[-2,0,0,1];\n",
    "bare last list": "id,coeffs\n1,12,-5,0,0,0,1\n2,-2,0,0,1\n",
    "unusual header": "field\tminimal\tgroup\n5.1\tx^5-5*x+12\tD5\n3.1\tx^3-2\tS3\n",
    "coefficient columns": "a0,a1,a2,a3,a4,a5\n12,-5,0,0,0,1\n-2,0,0,1,0,0\n",
    "numbered rows": "1\tx^5-5*x+12\n2\tx^3-2\n",
    "LMFDB, GP": '\\\\ Downloaded from the LMFDB\ncolumns = ["label", "coeffs"];\ndata = {[\n'
    '["5.1.1000000.1", [12, -5, 0, 0, 0, 1], 1000000, "5T2", [2, 2]],\n["3.1.108.1", [-2, 0, 0, 1], -108, "3T2", []]\n'
    "]};\nmake_data() = [r | r <- data];\n",
    "LMFDB, older": "R.<x> = PolynomialRing(QQ)\ndata = [\\\n[x^5 - 5*x + 12, 1000000, 2, [5]],\\\n"
    "[x^3 - 2, -108, 2, []]]\ndef make_data():\n",
    "LMFDB, Magma": '// LMFDB\ndata := [*\n[* "5.1", [12, -5, 0, 0, 0, 1], 1 *],\n[* "3.1", [-2, 0, 0, 1] *]\n*];\n',
    "LMFDB, text": '# LMFDB\n"5.1"\t[12, -5, 0, 0, 0, 1]\t[2, 2]\n"3.1"\t[-2, 0, 0, 1]\t[]\n',
}


def answers(*arguments: str, text: str | bytes = "") -> list[str]:
    return [row.get("label") or row["error"] for row in rows(*arguments, text=text)]


class Files(InFolder):
    def test_spellings(self) -> None:
        for name, text in SAME.items():
            with self.subTest(name):
                self.assertEqual(answers(text=text), LABELS)

    def test_encodings(self) -> None:
        text = "𝑥⁵ − 5𝑥 + 12\r\nx^3-2\r\n"
        for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
            with self.subTest(encoding):
                self.assertEqual(answers(text=("\ufeff" + text).encode(encoding)), LABELS)
        self.assertEqual(answers(text=CLEAN.encode("utf-16-le")), LABELS)
        self.assertEqual(answers(text=CLEAN.encode("utf-16-be")), LABELS)
        self.assertIn("UTF-8", answers(text="x²+1".encode("cp1252"))[0])

    def test_options(self) -> None:
        self.assertEqual(answers("--descending", text="1,0,0,0,-5,12\n1 0 0 -2\n"), LABELS)
        two = "g,h\nx^2+1,x^5-5*x+12\nx^2+2,x^3-2\n"
        self.assertEqual(answers("--column", "H", text=two), LABELS)
        self.assertEqual(answers("--column", "2", text=two), LABELS)
        self.assertEqual(answers("--column=2", text=two.partition("\n")[2]), LABELS)
        self.assertIn("--column", answers("--column", "k", text=two)[-1])

    def test_ambiguous_tables(self) -> None:
        for text in ("g,h\nx^2+1,x^3-2\n", "id,a0,a1,a2\n7,1,0,1\n", "a2,a1,a0\n1,0,0\n", "-\t2\t-\tx^2+1\n"):
            with self.subTest(text):
                self.assertIn("--column", answers(text=text)[0])
        self.assertIn("separator", answers(text='"1,200",0,1')[0])
        self.assertIn("spreadsheet", answers(text="1,0,1,#REF!,1")[0])
        self.assertIn("more cells", answers(text="coeffs,id\n1,0,1,7\n")[0])

    def test_title(self) -> None:
        for title in ("Quintics", "Fields, by degree", "My table,,,"):
            for body in (CLEAN, SAME["CSV"]):
                first, *rest = answers(text=f"{title}\n{body}")
                self.assertIn("title", first)
                self.assertEqual(rest, LABELS)

    def test_bad_lines_stop_nothing(self) -> None:
        found = rows(text=b"x^2+1\n\nx^2+*3\nx^2+\nx^3-2\n7\n0\nx\0y\n1/x\n\n+ 3*x\nx^4+1 +")
        self.assertEqual([row.get("label") or row["line"] for row in found], ["2T1", 3, 4, "3T2", 6, 7, 8, 9, 11, 12])
        self.assertEqual(found[1]["column"], 5)
        self.assertIn("constant", found[4]["error"])

    def test_arguments(self) -> None:
        Path("f.txt").write_text(CLEAN + "x^^2\n")
        Path("f.gz").write_bytes(gzip.compress(CLEAN.encode()))
        found = answers("-x^2+2", "f.txt", "-", "-1,0,0,0,2", "g.txt", "polys", ".", "f.gz", text="x+1")
        self.assertEqual(found[:3] + found[4:6], ["2T1", *LABELS, "1T1", "4T3"])
        self.assertEqual(found[6:9], ["no such file", "no such file", "this is a folder, not a file"])
        self.assertIn("compressed", found[9])
        done = galois("f.txt")
        self.assertIn("error: f.txt, line 3, column 3: ", done.stdout.splitlines()[2])
        self.assertIn("f.txt, line 3, column 3: ", done.stderr)

    def test_long_lines(self) -> None:
        found = answers(text="1" * (33 << 20) + "\n" + "(" * 10**6 + f"\nx^3-{'7' * 20000}\n" + CLEAN)
        self.assertIn("32 MB", found[0])
        self.assertIn("nesting", found[1])
        self.assertEqual(found[2:], ["3T2", *LABELS])
