# galois.g: Galois groups of any degree in GAP, through the command galois on the PATH.

# GaloisRow(f, option, ...): the command's answer for a polynomial over the rationals, as a record
# with the keys of its JSON. The options are strings, such as "--prove".
GaloisRow := function(f, options...)
    local program, input, output, row;
    if not IsUnivariatePolynomial(f) or
       not ForAll(CoefficientsOfUnivariatePolynomial(f), IsRat) then
        ErrorNoReturn("galois: not a polynomial over the rationals");
    fi;
    program := Filename(DirectoriesSystemPrograms(), "galois");
    if program = fail then
        ErrorNoReturn("galois: the command is not on the PATH");
    fi;
    input := JoinStringsWithSeparator(
        List(Concatenation(CoefficientsOfUnivariatePolynomial(f), [0]), String), ",");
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
