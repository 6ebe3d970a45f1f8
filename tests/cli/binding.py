"""The checks of pygalois, which test_install.py runs on an installed copy."""

from __future__ import annotations

import importlib
import signal
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pygalois

# Long to answer, and the engine looks for a cancellation often.
LONG = "x^1500+x^2+3"


class Binding(unittest.TestCase):
    def test_inputs(self) -> None:
        sympy = importlib.import_module("sympy")
        z = sympy.Symbol("z")
        big = 10**5000
        for f in ("x^5-5x+12", [12 * big, -5 * big, 0, 0, 0, big], (4, Fraction(-5, 3), 0, 0, 0, Fraction(1, 3)),
                  z**5 / 2 - 5 * z / 2 + 6, sympy.Poly(z**5 - 5 * z + 12)):
            group = pygalois.galois_group(f)
            self.assertEqual((group.label, group.order, group.proved), ("5T2", 10, True))
        for f in ([0.1, 1], sympy.Poly(z**2 + 1, domain="RR"), None):
            self.assertRaises(TypeError, pygalois.galois_group, f)

    def test_rings(self) -> None:
        sympy = importlib.import_module("sympy")
        x, t, s, odd = map(sympy.Symbol, ("x", "t", "s", "2*I"))
        poly = sympy.Poly
        # With the two variables exchanged, or read as one, none of these has the order 6.
        for f in (x**3 - t**2, s**3 - 1 / t, odd**3 - 2, t**3 - 2, sympy.Eq(x**3, t), poly(x**3 - t), poly(t**3 - x, t),
                  poly(x**3 - 1 / s, x), poly(s**3 - x / 2, s), [s**2, 0, 0, 1], [sympy.Rational(1, 2), 0, "0", 1]):
            self.assertEqual(pygalois.galois_group(f).order, 6, f)
        self.assertEqual(pygalois.galois_group(t**3 - s, variable="t").order, 6)
        self.assertEqual(pygalois.galois_group([1, -s, 0, 0, 0], descending=True).degree, 2)
        self.assertEqual([field.polynomial for field in pygalois.subfields(poly(t**4 - s, t))], ["x^2-t"])
        for f, name in ((poly(x**2 - 2, domain="RR"), "RR"), (x**2 - 0.5, "float"),
                        (poly(x**2 - t, x, domain=sympy.GF(5)[t]), "parameter t"), (poly(x**2 - sympy.pi, x), "pi"),
                        (poly(x**2 - sympy.sqrt(2)), "sqrt"), (x**2 - sympy.cbrt(2), "expression 2"),
                        (x**2 - sympy.E, "expression E"), ([1j, 0, 1], "complex"),
                        (poly(x**2 - s * t, x), r"Q\(s, t\)"), (x**2 - s * t, "in s, t, x"), (x**2 - s, "variable=")):
            self.assertRaisesRegex(TypeError, name, pygalois.galois_group, f)
        self.assertRaisesRegex(pygalois.GaloisError, "at least 1", pygalois.galois_group, poly(t**2 - 2, x))

    def test_bases(self) -> None:
        sympy = importlib.import_module("sympy")
        x, a = sympy.symbols("x a")
        poly, sqrt, i = sympy.Poly, sympy.sqrt, sympy.I
        for f, order in ((poly(x**4 - 2, gaussian=True), 4), (poly(x**4 - 2, extension=sqrt(2)), 4),
                         (poly(x**4 - 2, extension=[sqrt(2), i]), 2), (poly(x**4 - sqrt(2) / 3, x, extension=True), 8),
                         (poly(x**3 - 2, extension=sympy.cbrt(2)), 2), (poly(x**2 - 3 - 2 * sqrt(2), x), 1),
                         (x**2 - 2 * i, 1), ([i, 0, 1], 2), (x**2 - 5 - 2 * sqrt(2) * sqrt(3), 2),
                         (poly(x**4 - 7, modulus=5), 4)):
            group = pygalois.galois_group(f)
            self.assertEqual((group.order, group.proved, group.base is None), (order, True, False), f)
        self.assertEqual(pygalois.galois_group(x**2 - 2 * a, over="a^2+1").order, 1)
        self.assertEqual(pygalois.galois_group("x^4-2", over="i").base, "a^2+1")
        self.assertEqual(pygalois.galois_group(poly(x**3 - 2, modulus=5)).cycle_type, [1, 2])
        self.assertEqual([field.polynomial for field in pygalois.subfields(x**4 - 3 * i)], ["x^2-3*a"])

    def test_other_calls(self) -> None:
        self.assertEqual([field.degree for field in pygalois.subfields("x^8-2", method="blocks")], [2, 4])
        self.assertEqual(pygalois.call("identify", "(1,2,3)")["label"], "3T1")

    def test_errors(self) -> None:
        self.assertRaisesRegex(pygalois.GaloisError, "column 3", pygalois.galois_group, "x^?")
        self.assertRaisesRegex(pygalois.GaloisError, "no option", pygalois.galois_group, "x", speed=3)
        self.assertRaises(pygalois.TimedOut, pygalois.galois_group, LONG, timeout=0.05)

    def test_cancel(self) -> None:
        event = threading.Event()
        event.set()
        self.assertRaises(pygalois.Canceled, pygalois.galois_group, LONG, cancel=event)
        threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()
        self.assertRaises(KeyboardInterrupt, pygalois.galois_group, LONG)

    def test_threads(self) -> None:
        with ThreadPoolExecutor(4) as pool:
            orders = [group.order for group in pool.map(pygalois.galois_group, [f"x^{n}-3" for n in range(3, 12)])]
        self.assertEqual(orders, [6, 8, 20, 12, 42, 32, 54, 40, 110])


if __name__ == "__main__":
    unittest.main()
