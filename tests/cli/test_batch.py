"""Batches: order, shards, streaming, and what becomes of finished rows after a fault."""

from __future__ import annotations

import json
import os
import pty
import random
import resource
import signal
import subprocess
import unittest
from pathlib import Path

from harness import GALOIS, SANITIZED, SLOW, InFolder, galois, output, rows, shell


def mixed(count: int) -> str:
    """Rows of very different cost, with errors among them."""
    draw = random.Random(1)
    shapes = ["x^5+{}*x+{}"] * 20 + ["x^8+{}*x^4+{}", "(x^2+{})*(x^3+{})", "x^{}+?{}", "x^6+{}*x^3+{}"]
    return "".join(draw.choice(shapes).format(draw.randint(1, 99), draw.randint(1, 99)) + "\n" for _ in range(count))


def start(*arguments: str) -> subprocess.Popen[str]:
    pipe = subprocess.PIPE
    return subprocess.Popen([GALOIS, *arguments], stdin=pipe, stdout=pipe, stderr=pipe, text=True, bufsize=1)


class Threads(InFolder):
    def test_same_bytes_in_threads(self) -> None:
        text = mixed(600)
        threads = galois("--json", "--in-process", "-j4", text=text)
        self.assertEqual(threads.stdout, galois("--json", "--in-process", "-j1", text=text).stdout)
        self.assertEqual([json.loads(line)["input"] for line in threads.stdout.splitlines()], text.split())


class Batches(InFolder):
    def test_order_at_any_number_of_jobs(self) -> None:
        text = mixed(600) + "".join(f"x^2+{i}{'0' * (i % 500)}\n" for i in range(1, 20000))
        one = galois("--json", "-j", "1", text=text).stdout
        self.assertEqual([json.loads(line)["input"] for line in one.splitlines()], text.split())
        self.assertEqual(galois("--json", "-j", "5", text=text).stdout, one)

    def test_shards_under_gnu_parallel(self) -> None:
        Path("in.txt").write_text(mixed(100))
        whole = galois("--json", "in.txt").stdout.splitlines()
        shell("parallel galois -j1 --json --shard {}/3 -o part{} in.txt ::: 1 2 3", env={**os.environ, "HOME": "."})
        for shard in range(3):
            self.assertEqual(Path(f"part{shard + 1}").read_text().splitlines(), whole[shard::3])
        self.assertEqual(galois("--json", "--shard", "0/3", "in.txt").stdout.splitlines(), whole[2::3])

    def test_rows_come_before_the_input_ends(self) -> None:
        with start() as child:
            assert child.stdin and child.stdout
            for polynomial, label in (("x^2+1", "2T1"), ("x^3-2", "3T2")):
                child.stdin.write(polynomial + "\n")
                self.assertEqual(child.stdout.readline().split()[0], label)
        self.assertEqual(child.returncode, 0)

    def test_progress_bar_on_a_terminal(self) -> None:
        Path("in.txt").write_text(f"x^2+1\n{SLOW}\n")
        screen, terminal = pty.openpty()
        subprocess.run([GALOIS, "--timeout", "1", "in.txt"], stdout=subprocess.DEVNULL, stderr=terminal)
        os.close(terminal)
        self.assertRegex(os.read(screen, 9999).decode(), r"\r\[#* +\] +\d+%  1 done")
        os.close(screen)


class Faults(InFolder):
    def test_timeout_inside_flint(self) -> None:
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        first, slow, last = rows("--timeout", "0.5", "-j1", "x^2+1", SLOW, "x^3-2")
        self.assertLess(resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before, 1.5)
        self.assertEqual((first["label"], slow["error"], last["label"]), ("2T1", "timed out", "3T2"))
        self.assertEqual(slow["upper_bound"]["name"], "S8000")

    @unittest.skipIf(SANITIZED, "the sanitizers need more than any limit on memory")
    def test_out_of_memory(self) -> None:
        large = "+".join(f"9^9999999*x^{i}" for i in range(3)) + "+" + "(9^9999999+" * 20 + "1" + ")" * 20
        found = rows("--memory", "30", "-j1", "x^2+1", large, "x^3-2")
        self.assertEqual([row.get("label") or row["error"] for row in found], ["2T1", "out of memory", "3T2"])
        alone = galois("--json", large, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (30 << 20,) * 2))
        self.assertEqual((alone.returncode, json.loads(alone.stdout)["error"]), (1, "out of memory"))

    def test_interrupt(self) -> None:
        with start("-j1", "x^2+1", SLOW, "x^3-2") as child:
            assert child.stdout and child.stderr
            self.assertTrue(child.stdout.readline().startswith("2T1"))
            child.send_signal(signal.SIGINT)
            self.assertEqual(child.stdout.read(), "")
            self.assertIn("--skip 1", child.stderr.read())
        self.assertEqual(child.returncode, 130)
        self.assertTrue(galois("--skip", "2", "x^2+1", SLOW, "x^3-2").stdout.startswith("3T2"))

    def test_closed_pipe(self) -> None:
        with start("x^2+1", SLOW) as child:
            assert child.stdout and child.stderr
            child.stdout.readline()
            child.stdout.close()
            self.assertIn("cannot write the output: Broken pipe", child.stderr.read())
        self.assertEqual(child.returncode, 1)

    def test_full_disk(self) -> None:
        done = shell("galois x^2+1 >/dev/full")
        self.assertEqual(done.returncode, 1)
        self.assertIn("No space left", done.stderr)

    def test_resume_after_a_full_file(self) -> None:
        Path("in.txt").write_text(mixed(100))
        for form in ("json", "csv", "text", "gap"):
            with self.subTest(form):
                call = ("--long", "--format", form, "in.txt")
                whole = galois(*call).stdout
                done = galois(*call, "-o", "out",
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)))
                self.assertEqual((done.returncode, "File too large" in done.stderr), (1, True))
                part = Path("out").read_text()
                self.assertTrue(part.endswith("\n") and whole.startswith(part))
                Path("out").write_text(whole[: len(part) + 7])
                for _ in range(2):
                    self.assertEqual(galois(*call, "-o", "out", "--resume").returncode, 1)
                    self.assertEqual(Path("out").read_text(), whole)

    def test_files_are_not_clobbered(self) -> None:
        Path("in.txt").write_text("x^2+1\n")
        self.assertIn("also an input", galois("in.txt", "-o", "in.txt").stderr)
        self.assertIn("cannot resume", galois("x^3-2", "--json", "-o", "in.txt", "--resume").stderr)
        self.assertEqual(output("cat in.txt"), "x^2+1\n")

    def test_missing_and_damaged_library(self) -> None:
        Path("data").mkdir()
        Path("data/trans8.grp.gz").write_bytes(b"\x1f\x8b\x08 not what it was")
        for folder, word in (("nowhere", "gap-transgrp"), (".", "trans8")):
            for call in (("group", "8T5"), ("validate", "--degree", "8")):
                done = galois(*call, env={**os.environ, "GALOIS_TRANSGRP": folder})
                self.assertEqual((done.returncode, len(done.stdout.splitlines())), (1, 1))
                self.assertIn(word, done.stdout)
