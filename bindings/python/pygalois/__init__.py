"""Galois groups and subfields of polynomials over Q, through libgalois.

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
from fractions import Fraction
from typing import Any, Optional

from ._library import Canceled, GaloisError, Option, TimedOut, call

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


def _coefficient(value: Any) -> str:
    if isinstance(value, float):
        raise TypeError(f"the float {value} is not exact; use a Fraction or a string")
    if isinstance(value, (int, Fraction)):  # str() refuses integers of more than 4300 digits
        return f"{Decimal(value.numerator):f}/{Decimal(value.denominator):f}"
    return str(value)


def _text(polynomial: Any) -> str:
    """The polynomial as the library reads it."""
    if isinstance(polynomial, str):
        return polynomial
    if isinstance(polynomial, (list, tuple)):
        return ",".join(map(_coefficient, polynomial))
    if hasattr(polynomial, "all_coeffs"):  # SymPy's Poly
        characteristic, polynomial = polynomial.domain.characteristic(), polynomial.as_expr()
    elif hasattr(polynomial, "base_ring"):  # Sage
        characteristic = polynomial.base_ring().characteristic()
    elif hasattr(polynomial, "as_poly"):  # a SymPy expression
        characteristic = 0
    else:
        raise TypeError(f"cannot read a {type(polynomial).__name__} as a polynomial")
    if characteristic != 0:
        raise TypeError("the polynomial is over a ring of positive characteristic")
    return str(polynomial)


def galois_group(polynomial: Any, *, cancel: Optional[threading.Event] = None, **options: Option) -> Group:
    """The group of a string, a list of coefficients from the constant term up, or a SymPy or Sage polynomial."""
    row = call("group", _text(polynomial), cancel=cancel, **options)
    row["order"] = int(Decimal(row["order"]))
    return Group(**{key: row[key] for key in Group.__dataclass_fields__ if key in row})


def subfields(polynomial: Any, *, cancel: Optional[threading.Event] = None, **options: Option) -> list[Subfield]:
    """The proper subfields of the number field that an irreducible polynomial defines."""
    row = call("subfields", _text(polynomial), cancel=cancel, **options)
    return [Subfield(**{key: field[key] for key in Subfield.__dataclass_fields__}) for field in row["subfields"]]
