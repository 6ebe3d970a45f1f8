# galois.g: Galois groups of any degree in GAP, through the command galois on the PATH.

# GaloisText(f): a polynomial as the command reads it, or fail. Coefficients in a simple extension of
# the rationals, in a prime field or in a cyclotomic field bring that as the base.
GaloisText := function(f)
  local sum, list, family;
  if not IsUnivariatePolynomial(f) then
    return fail;
  fi;
  sum := {list, name} -> JoinStringsWithSeparator(Concatenation(["0"], List([1 .. Length(list)],
    i -> Concatenation("(", String(list[i]), ")*", name, "^", String(i - 1)))), "+");
  list := CoefficientsOfUnivariatePolynomial(f);
  family := CoefficientsFamily(FamilyObj(f));
  if ForAll(list, IsCyc) then
    return sum(list, "x");
  elif ForAll(list, c -> IsFFE(c) and DegreeFFE(c) = 1) then
    return Concatenation(sum(List(list, Int), "x"), " mod ", String(Characteristic(f)));
  elif ForAll(list, IsAlgebraicElement) and ForAll(family!.polCoeffs, IsRat) and IsRationals(family!.baseField) then
    return Concatenation(sum(List(list, c -> sum(ExtRepOfObj(c), "a")), "x"), " over ", sum(family!.polCoeffs, "a"));
  fi;
  return fail;
end;;

# GaloisRow(f, option, ...): the command's answer for a polynomial, as a record with the keys of its
# JSON. The options are strings, such as "--prove", or "--over", "a^2+1".
GaloisRow := function(f, options...)
    local program, input, output, row;
    input := GaloisText(f);
  if input = fail then
    ErrorNoReturn("galois: not a polynomial over the rationals, a number field or a prime field");
    fi;
    program := Filename(DirectoriesSystemPrograms(), "galois");
    if program = fail then
        ErrorNoReturn("galois: the command is not on the PATH");
    fi;
    output := "";
    Process(DirectoryCurrent(), program, InputTextString(input), OutputTextString(output, true),
            Concatenation(options, ["--format", "gap"]));
    if PositionSublist(output, "Add(") = fail then
        ErrorNoReturn("galois: the command gave no answer");
    fi;
    row := ReadAsFunction(InputTextString(
        Concatenation("local x, y, t, galois;", output, "return galois[1];")))();
    if IsBound(row.error) then
        ErrorNoReturn("galois: ", row.error);
    fi;
    return row;
end;;

# GaloisPermGroup(f, option, ...): the Galois group, as permutations of the distinct roots.
GaloisPermGroup := function(arguments...)
    local row;
    row := CallFuncList(GaloisRow, arguments);
    if not row.proved then
        Info(InfoWarning, 1, "galois: not proved: ", row.open);
    fi;
    SetSize(row.group, row.order);
    return row.group;
end;;

# GaloisRadicals(f, option, ...): a record of the named radicals and of a formula for each distinct
# root, as strings; or fail if f is not solvable.
GaloisRadicals := function(f, options...)
    local row;
    row := CallFuncList(GaloisRow, Concatenation([f, "radicals"], options));
    if not row.solvable then
        return fail;
    fi;
    return rec(radicals := row.radicals, roots := row.roots);
end;;
