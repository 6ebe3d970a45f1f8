# names.g: checks that a name describes a group, by the notation of docs/user/answers.md.

# The place of the last operator outside all parentheses, or fail.
OuterPlace := function(name, operator)
    local depth, i;
    depth := 0;
    for i in Reversed([1 .. Length(name)]) do
        depth := depth + Number([name[i]], c -> c = ')') - Number([name[i]], c -> c = '(');
        if depth = 0 and StartsWith(name{[i .. Length(name)]}, operator) then
            return i;
        fi;
    od;
    return fail;
end;;

# The group that a name without operators stands for.
Atom := function(name)
    local word, numbers, makers;
    makers := rec(M10 := {} -> MathieuGroup(10), OD16 := {} -> SmallGroup(16, 6),
                  SD16 := {} -> SmallGroup(16, 8), He3 := {} -> SmallGroup(27, 3));
    if IsBound(makers.(name)) then
        return makers.(name)();
    fi;
    word := name{[1 .. PositionProperty(name, c -> not IsAlphaChar(c)) - 1]};
    numbers := List(SplitString(name{[Length(word) + 1 .. Length(name)]}, "", "(,)"), Int);
    makers := rec(
        C := CyclicGroup, S := SymmetricGroup, A := AlternatingGroup, M := MathieuGroup,
        D := n -> DihedralGroup(2 * n), Q := DicyclicGroup, SL := SL, GL := GL, PSL := PSL,
        PGL := PGL, PSU := PSU, PSp := PSp, PGammaL := PGammaL,
        ASL := {d, q} -> SemidirectProduct(SL(d, q), GF(q) ^ d),
        AGL := {d, q} -> SemidirectProduct(GL(d, q), GF(q) ^ d),
        F := n -> AllTransitiveGroups(NrMovedPoints, Maximum(Factors(n)), Size, n)[1]);
    return CallFuncList(makers.(word), numbers);
end;;

# A name as a tree: a group, or an operator with two operands.
Parse := function(name)
    local operator, i, left, right, degree;
    for operator in [" x ", " wr ", ".", ":", "^"] do
        i := OuterPlace(name, operator);
        if i = fail then
            continue;
        fi;
        left := Parse(name{[1 .. i - 1]});
        right := name{[i + Length(operator) .. Length(name)]};
        if operator = "^" then
            return Iterated(ListWithIdenticalEntries(Int(right), left),
                {a, b} -> rec(operator := " x ", left := a, right := b, order := a.order * b.order));
        elif operator <> " wr " then
            right := Parse(right);
            return rec(operator := operator, left := left, right := right,
                       order := left.order * right.order);
        fi;
        if Last(right) = ']' then
            i := Last(Positions(right, '['));
            degree := Int(right{[i + 1 .. Length(right) - 1]});
            right := Parse(right{[1 .. i - 1]});
        elif right[1] = 'F' then
            right := Parse(right);
            degree := Maximum(Factors(right.order));
        elif right[1] in "(C" then
            right := Parse(right);
            degree := right.order;
        else
            degree := Int(right{[2 .. Length(right)]});
            right := Parse(right);
        fi;
        left := Iterated(ListWithIdenticalEntries(degree, left),
            {a, b} -> rec(operator := " x ", left := a, right := b, order := a.order * b.order));
        return rec(operator := ":", left := left, right := right,
                   order := left.order * right.order);
    od;
    if name[1] = '(' then
        return Parse(name{[2 .. Length(name) - 1]});
    fi;
    left := Atom(name);
    return rec(group := left, order := Size(left));
end;;

# A wreath product is checked as the split extension of its base group.
Fits := function(group, tree)
    local normal;
    if Size(group) <> tree.order then
        return false;
    elif IsBound(tree.group) then
        return IsomorphismGroups(group, tree.group) <> fail;
    fi;
    normal := NormalSubgroups(group);
    return ForAny(normal, function(sub)
        if not (Fits(sub, tree.left) and Fits(group / sub, tree.right)) then
            return false;
        elif tree.operator = " x " then
            return ForAny(normal, other -> Size(other) = tree.right.order and
                                           IsTrivial(Intersection(sub, other)));
        fi;
        return tree.operator = "." or not (IsSolvable(sub) or IsSolvable(group / sub)) or
               ComplementClassesRepresentatives(group, sub) <> [];
    end);
end;;

# Every name must give the right order. Its structure is checked unless the order has so many prime
# factors that the normal subgroups are too many.
CheckName := function(n, k, name)
    local group, tree, most;
    group := TrivialGroup(IsPermGroup);
    if n > 1 then
        group := TransitiveGroup(n, k);
    fi;
    tree := Parse(name);
    most := 9;
    if n > 15 then
        most := 6;
    fi;
    if Size(group) <> tree.order or
       (Length(Factors(tree.order)) <= most and not Fits(group, tree)) then
        Print(n, "T", k, " is not ", name, "\n");
        QuitGap(1);
    fi;
end;;
