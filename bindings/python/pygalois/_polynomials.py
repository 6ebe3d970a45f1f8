"""Lists, and the objects of SymPy and Sage, as text for the library.

An object is taken apart, and never printed: its printed form does not tell the ring of its
coefficients, nor which variable belongs to that ring.
"""

from __future__ import annotations

import importlib
import numbers
import operator
import re
import sys
from decimal import Decimal
from typing import Any, Hashable, Iterable, Optional

from ._library import GaloisError


def _is_instance(value: Any, module: str, name: str) -> bool:
    """As isinstance, for a class of a package that need not be installed."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def _unsupported(what: str) -> TypeError:
    return TypeError(f"{what} is not supported; the coefficients must lie in Q, Q(t), a number field "
                     "or a prime field")


def _fraction(numerator: Any, denominator: Any) -> str:
    # str() refuses integers of more than 4300 digits.
    return f"{Decimal(int(numerator)):f}/{Decimal(int(denominator)):f}"


def _sum(terms: Iterable[str]) -> str:
    return "+".join(terms) or "0"


def _product(factors: Iterable[str]) -> str:
    return "*".join(f"({factor})" for factor in factors)


def _in_a(rationals: Iterable[str]) -> str:
    return _sum(f"({rational})*a^{k}" for k, rational in enumerate(rationals))


def _sympy_in_a(from_highest: list[Any]) -> str:
    return _in_a(_fraction(c.numerator, c.denominator) for c in reversed(from_highest))


def _is_sage_number_field(ring: Any) -> bool:
    return _is_instance(ring, "sage.rings.number_field.number_field_base", "NumberField")


class _Writer:
    """Writes a value with the placeholders {0}, {1}, ... for the variables that occur in it."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.places: dict[Hashable, int] = {}
        self.base = ""  # the words that follow the polynomial

    def set_base(self, words: str) -> None:
        if self.base not in ("", words):
            raise TypeError("the coefficients lie in different fields")
        self.base = words

    def variable(self, key: Hashable, name: str) -> str:
        if key not in self.places:
            self.places[key] = len(self.names)
            self.names.append(name)
        return f"{{{self.places[key]}}}"

    def write(self, value: Any) -> str:
        if _is_instance(value, "sympy", "Basic"):
            return self.sympy(value)
        if _is_instance(value, "sage.symbolic.expression", "Expression"):
            return self.sage_expression(value)
        if _is_instance(value, "sage.structure.element", "Element"):
            return self.sage_element(value)
        if isinstance(value, numbers.Rational):
            return _fraction(value.numerator, value.denominator)
        if isinstance(value, Decimal):
            return _fraction(*value.as_integer_ratio())
        if isinstance(value, numbers.Real):
            raise TypeError(f"the float {value} is not exact; use a Fraction or a string")
        raise TypeError(f"cannot read a {type(value).__name__} as a polynomial or a coefficient")

    def sympy(self, value: Any) -> str:
        if value.is_Poly:
            ground = value.domain
            while ground.is_Composite:
                ground = ground.domain
            if ground.is_AlgebraicField and ground == value.domain:
                self.set_base(" over " + _sympy_in_a(ground.mod.to_list()))
                return _sum(
                    _product([_sympy_in_a(c.to_list()),
                              *(f"{self.sympy(v)}^{k}" for v, k in zip(value.gens, powers) if k)])
                    for powers, c in value.rep.terms())
            if ground.is_FiniteField:
                self.set_base(f" mod {ground.characteristic()}")
            elif ground.is_GaussianRing or ground.is_GaussianField:
                self.set_base(" over i")
            elif not (ground.is_ZZ or ground.is_QQ or ground.is_EX):
                raise _unsupported(f"the domain {value.domain}")
            return self.sympy(value.as_expr())
        if value.is_Rational:
            return _fraction(value.p, value.q)
        if value.is_Symbol:
            return self.variable(value, value.name)
        if value.is_Add:
            return _sum(map(self.sympy, value.args))
        if value.is_Mul:
            return _product(map(self.sympy, value.args))
        if value.is_Pow and value.exp.is_Integer:
            return f"({self.sympy(value.base)})^({value.exp})"
        if value.is_Pow and value.base.is_Rational and value.exp.is_Rational and value.exp.q == 2:
            return f"sqrt({self.sympy(value.base)})^({value.exp.p})"
        if value is sys.modules["sympy"].I:
            return "sqrt(-1)"
        if value.is_Equality:
            return self.sympy(value.lhs - value.rhs)
        raise _unsupported(f"the {'float' if value.is_Float else 'expression'} {value}")

    def sage_expression(self, value: Any) -> str:
        operators = importlib.import_module("sage.symbolic.operators")
        if value.is_symbol():
            return self.variable(str(value), str(value))
        if value.is_numeric():
            number = value.pyobject()
            if _is_sage_number_field(number.parent()) and list(number.parent().polynomial()) == [1, 0, 1]:
                return f"({self.write(value.real().pyobject())}+({self.write(value.imag().pyobject())})*sqrt(-1))"
            return self.write(number)
        operation, operands = value.operator(), value.operands()
        if operation is operators.add_vararg:
            return _sum(map(self.sage_expression, operands))
        if operation is operators.mul_vararg:
            return _product(map(self.sage_expression, operands))
        if operation is operator.pow and operands[1].is_numeric():
            exponent = self.sage_expression(operands[1])
            if exponent.endswith("/1"):
                return f"({self.sage_expression(operands[0])})^({exponent[:-2]})"
            if exponent.endswith("/2") and re.fullmatch(r"[-\d/]+", radicand := self.sage_expression(operands[0])):
                return f"sqrt({radicand})^({exponent[:-2]})"
        if operation is operator.eq:
            return self.sage_expression(operands[0] - operands[1])
        raise _unsupported(f"the expression {value}")

    def sage_element(self, value: Any) -> str:
        """Goes down a tower of polynomial rings and fraction fields, to QQ, a number field or a prime field."""
        sage, ring = importlib.import_module("sage.all"), value.parent()
        if ring is sage.ZZ or ring is sage.QQ:
            return _fraction(value.numerator(), value.denominator())
        if _is_instance(ring, "sage.rings.number_field.order", "Order"):
            return self.sage_element(ring.number_field()(value))
        if _is_sage_number_field(ring):
            self.set_base(" over " + _in_a(map(self.sage_element, ring.absolute_polynomial().list())))
            return f"({_in_a(map(self.sage_element, value.polynomial().list()))})"
        if _is_instance(value, "sage.rings.finite_rings.integer_mod", "IntegerMod_abstract") and ring.is_field():
            self.set_base(f" mod {ring.order()}")
            return _fraction(value, 1)
        if _is_instance(value, "sage.rings.polynomial.polynomial_element", "Polynomial"):
            exponents = [(k,) for k in value.exponents()]
        elif _is_instance(value, "sage.rings.polynomial.multi_polynomial", "MPolynomial"):
            exponents = value.exponents()
        elif _is_instance(value, "sage.rings.fraction_field_element", "FractionFieldElement") or (
                ring in sage.FunctionFields() and ring.base_field() is ring):
            return f"({self.sage_element(value.numerator())})/({self.sage_element(value.denominator())})"
        else:
            raise _unsupported(f"the ring '{ring}'")
        names, terms = ring.variable_names(), []
        for coefficient, powers in zip(value.coefficients(), exponents):
            monomial = [f"{self.variable((ring, name), name)}^{k}" for name, k in zip(names, powers) if k]
            terms.append(_product([self.sage_element(coefficient), *monomial]))
        return _sum(terms)


def _own_variables(value: Any, keys: Iterable[Any]) -> list[Hashable]:
    """Those of the variables that do not belong to the ring of the coefficients."""
    if _is_instance(value, "sympy", "Poly"):
        for generator in value.gens:
            if not generator.is_Symbol:
                raise _unsupported(f"the generator {generator}")
        return [key for key in keys if key in value.gens]
    if _is_instance(value, "sympy", "Basic") or _is_instance(value, "sage.symbolic.expression", "Expression"):
        return list(keys)
    if not _is_instance(value, "sage.structure.element", "Element"):
        return []
    ring = (value.numerator() if value.parent().is_field() else value).parent()
    return [key for key in keys if key[0] is ring]


def _finish(text: str, writer: _Writer, root: Optional[int], over: str) -> str:
    """Calls the variable at the place `root` x. The other is t, unless it is the generator of the base `over`."""
    parameters = [name for place, name in enumerate(writer.names) if place != root]
    if len(parameters) > 1:
        raise _unsupported(f"the field Q({', '.join(sorted(parameters))})")
    if parameters and writer.base:
        raise _unsupported(f"the parameter {parameters[0]} over a number field or a finite field")
    other = parameters[0] if parameters and parameters[0] in re.findall(r"\w+", over) else "t"
    own = "y" if other == "x" else "x"
    return text.format(*(own if place == root else other for place in range(len(writer.names)))) + writer.base


def _list_text(coefficients: list[Any], descending: bool, over: str) -> str:
    writer = _Writer()
    texts = [value if isinstance(value, str) else writer.write(value) for value in coefficients]
    if all(isinstance(value, str) or re.fullmatch(r"[-\d/]+", text) for value, text in zip(coefficients, texts)):
        return ",".join(texts) + writer.base
    ordered = coefficients[::-1] if descending else coefficients
    return _finish(_sum(f"({writer.write(value)})*x^{k}" for k, value in enumerate(ordered)), writer, None, over)


def as_text(polynomial: Any, variable: Optional[str], descending: bool, over: str = "") -> str:
    """A list or an object as text in x and t. `variable` names the variable of the roots."""
    if isinstance(polynomial, (list, tuple)):
        return _list_text(list(polynomial), descending, over)
    writer = _Writer()
    text = writer.write(polynomial)
    roots = [writer.places[key] for key in _own_variables(polynomial, writer.places)]
    if variable is not None:
        roots = [place for place in roots if writer.names[place] == variable]
    elif len(roots) > 1:
        roots = [place for place in roots if writer.names[place] not in (re.findall(r"\w+", over) or ["t"])]
    if not roots:
        raise GaloisError({"error": f"the degree in {variable or 'the variable of the roots'} must be at least 1"})
    if len(roots) > 1 and len(writer.names) == 2:
        raise TypeError(f"the polynomial has the variables {' and '.join(sorted(writer.names))}; "
                        "name that of the roots with variable=")
    if len(roots) > 1:
        raise _unsupported(f"a polynomial in {', '.join(sorted(writer.names))}")
    return _finish(text, writer, roots[0], over)
