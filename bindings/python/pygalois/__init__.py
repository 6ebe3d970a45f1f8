"""Galois groups and subfields of polynomials over Q and Q(t), through libgalois.

>>> galois_group("x^5 - x - 1").label
'5T5'

Calls release the interpreter lock and may run in several threads. Ctrl-C stops a call, and so does
setting the event passed as `cancel`. Other keywords are the command's options: `timeout=2.5`,
`prove=True`, `method="blocks"`.
"""

from __future__ import annotations

import threading
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Optional

from ._library import Canceled, GaloisError, Option, TimedOut, call
from ._polynomials import as_text

__all__ = ["Canceled", "GaloisError", "Group", "Subfield", "TimedOut", "call", "galois_group", "subfields"]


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


@dataclass(frozen=True)
class Subfield:
    """The field of `polynomial`, which has the root `embedding` modulo the input."""

    degree: int
    polynomial: str
    embedding: str
    blocks: list[list[int]]


def _row(function: str, polynomial: Any, cancel: Optional[threading.Event],
         options: dict[str, Option]) -> dict[str, Any]:
    if not isinstance(polynomial, str):
        variable = options.pop("variable", None)
        polynomial = as_text(polynomial, None if variable is None else str(variable),
                             options.get("descending") in (True, "1"))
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
