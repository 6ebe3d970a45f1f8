"""Galois groups and subfields of polynomials over Q, Q(t) and number fields, through libgalois.

>>> galois_group("x^5 - x - 1").label
'5T5'

Calls release the interpreter lock and may run in several threads. Ctrl-C stops a call, and so does
setting the event passed as `cancel`. Other keywords are the command's options: `timeout=2.5`,
`prove=True`, `method="blocks"`, `over="a^2+1"`. A polynomial of Sage or SymPy brings its own base.
"""

from __future__ import annotations

import threading
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Optional

from ._library import Canceled, GaloisError, Option, TimedOut, call
from ._polynomials import as_text

__all__ = ["Canceled", "GaloisError", "Group", "Radical", "Solution", "Subfield", "TimedOut", "call", "galois_group",
           "radicals", "subfields"]


@dataclass(frozen=True)
class Group:
    """A Galois group. Each generator lists the images of the roots 1, ..., degree."""

    degree: int
    label: Optional[str]
    name: str
    order: int
    generators: list[list[int]]
    proved: bool
    transitive: bool
    primitive: bool
    solvable: bool
    even: bool
    open: Optional[str] = None  # the step that is not proved
    base: Optional[str] = None  # a polynomial in a, or "GF(p)"
    cycle_type: Optional[list[int]] = None  # over a prime field


@dataclass(frozen=True)
class Subfield:
    """The field of `polynomial`, which has the root `embedding` modulo the input."""

    degree: int
    polynomial: str
    embedding: str
    blocks: list[list[int]]


@dataclass(frozen=True)
class Radical:
    """The root of `radicand` of this prime index that is near the decimal `value`."""

    name: str
    index: int
    radicand: str
    value: str
    equals: Optional[str] = None  # the formula, if the name only abbreviates it


@dataclass(frozen=True)
class Solution:
    """A formula in the radicals for each distinct root; or none, and the simple factor that forbids them."""

    label: Optional[str]
    name: str
    solvable: bool
    radicals: list[Radical]
    roots: list[str]
    simple_factor: Optional[str]


def _row(function: str, polynomial: Any, cancel: Optional[threading.Event],
         options: dict[str, Option]) -> dict[str, Any]:
    if not isinstance(polynomial, str):
        variable = options.pop("variable", None)
        polynomial = as_text(polynomial, None if variable is None else str(variable),
                             options.get("descending") in (True, "1"), str(options.get("over", "")))
    return call(function, polynomial, cancel=cancel, **options)


def galois_group(polynomial: Any, *, cancel: Optional[threading.Event] = None, **options: Option) -> Group:
    """The group of a string, a list of coefficients from the constant term up, or a SymPy or Sage polynomial."""
    row = _row("group", polynomial, cancel, options)
    row["order"] = int(Decimal(row["order"]))
    return Group(**{key: row[key] for key in Group.__dataclass_fields__ if key in row})


def subfields(polynomial: Any, *, cancel: Optional[threading.Event] = None, **options: Option) -> list[Subfield]:
    """The proper subfields of the number field that an irreducible polynomial defines."""
    row = _row("subfields", polynomial, cancel, options)
    return [Subfield(**{key: field[key] for key in Subfield.__dataclass_fields__}) for field in row["subfields"]]


def radicals(polynomial: Any, *, cancel: Optional[threading.Event] = None, **options: Option) -> Solution:
    """The roots of a polynomial over Q in radicals."""
    row = _row("radicals", polynomial, cancel, options)
    named = [Radical(**{key: r[key] for key in Radical.__dataclass_fields__ if key in r})
             for r in row.get("radicals", [])]
    return Solution(row["label"], row["name"], row["solvable"], named, row.get("roots", []), row.get("simple_factor"))
