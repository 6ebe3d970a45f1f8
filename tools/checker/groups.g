# groups.g: the group theory of the checker. The sections follow docs/user/certificate-format.md.
#
# Verify takes a record of integers from tools/verify. It checks what concerns groups alone, has
# arithmetic.gp check what concerns the roots, and then goes through the maximal subgroups. Gamma is
# the Galois group. Any error ends GAP, and leaves the certificate undecided.

SetPrintFormattingStatus("*stdout*", false);
for package in ["transgrp", "primgrp", "smallgrp"] do
    if LoadPackage(package, false) <> true then
        Error("GAP lacks the package ", package, "\n");
    fi;
od;
# The tables of marks have the maximal subgroups of groups such as M24. They load AtlasRep, which
# must not download anything.
SetUserPreference("AtlasRep", "AtlasRepAccessRemoteFiles", false);
LoadPackage("tomlib", false : OnlyNeeded);

MOST_MEMBERS := 10^5;
MOST_INDEX := 10^6;

Need := function(condition, reason)
    if not condition then
        JUMP_TO_CATCH(reason);
    fi;
end;

GroupOf := images -> Group(List(images, PermList), ());
ImageLists := {perms, n} -> List(perms, g -> ListPerm(g, n));
OrbitsOn := {G, points} -> Set(Orbits(G, points), Set);

# ---- The arithmetic ----

ForGP := function(value)
    if IsInt(value) then
        return String(value);
    fi;
    return Concatenation("[", JoinStringsWithSeparator(List(value, ForGP), ","), "]");
end;

# Calls a function of arithmetic.gp, which returns lists of integers or rejects.
Arithmetic := function(name, arguments)
    local call, reply;
    call := Concatenation("answer(", name, ",", ForGP(arguments), ")\n");
    reply := "";
    Process(DirectoryCurrent(), Filename(DirectoriesSystemPrograms(), "gp"), InputTextString(call),
            OutputTextString(reply, true), ["-q", "-f", GAPInfo.SystemEnvironment.ARITHMETIC]);
    NormalizeWhitespace(reply);
    Need(not StartsWith(reply, "rejected "), reply{[10 .. Length(reply)]});
    if not StartsWith(reply, "holds ") then
        Error("PARI/GP failed: ", reply, "\n");
    fi;
    return EvalString(reply{[7 .. Length(reply)]});
end;

# ---- The claim ----

# The library's group of the label, which has the order of G; or fail if the label is rightly null.
LabelledGroup := function(c, G)
    local T;
    if c.n = 32 or c.n > 47 or not IsTransitive(G, [1 .. c.n]) then
        Need(c.label = [], "the group has no label");
        return fail;
    fi;
    Need(c.label <> [] and c.label[1] = c.n, "the label is not of the group's degree");
    if c.n = 1 then
        Need(c.label[2] = 1, "there is no such label");
        return G;
    elif not TransitiveGroupsAvailable(c.n) then
        Error("the transitive groups library lacks degree ", c.n, "\n");
    fi;
    Need(c.label[2] <= NrTransitiveGroups(c.n), "there is no such label");
    T := TransitiveGroup(c.n, c.label[2]);
    Need(Size(T) = Size(G), "the label is that of a group of another order");
    return T;
end;

# The library's cheap invariants leave a few labels, among which conjugacy decides.
HasLabel := function(G, T, label)
    local candidates;
    candidates := Flat([TransitiveIdentification(G : cheap := 2)]);
    return label[2] in candidates and
        (Length(candidates) = 1 or IsConjugate(SymmetricGroup(label[1]), G, T));
end;

# ---- Evidence for S_n and A_n ----

CheckGiant := function(c, G)
    local even, types;
    even := not IsNaturalSymmetricGroup(G);
    Need(NrMovedPoints(G) = c.n and (not even or IsNaturalAlternatingGroup(G)),
         "the group is neither symmetric nor alternating");
    SetSize(G, Factorial(c.n) / (1 + Number([even], IdFunc)));
    Need(Size(G) = c.order, "the generators give another order");
    LabelledGroup(c, G);  # No other group of degree n has this order.
    types := Arithmetic("giant", [c.polynomial, c.n, c.primes, Number([even], IdFunc)]);
    # Jordan: a transitive group with a cycle of prime length r, n/2 < r < n - 2, contains A_n.
    Need(ForAny(Flat(types), r -> IsPrimeInt(r) and 2 * r > c.n and r < c.n - 2),
         "no prime shows that the Galois group contains the alternating group");
    Need(even or ForAny(types, type -> IsOddInt(c.n - Length(type))),
         "no prime shows an odd permutation");
end;

# ---- Families of sets ----

Members := function(W, sets)
    local members, seen, member, g, image;
    members := [Immutable(sets)];
    seen := Set(members);
    for member in members do
        for g in GeneratorsOfGroup(W) do
            image := Immutable(OnTuplesSets(member, g));
            if not image in seen then
                AddSet(seen, image);
                Add(members, image);
            fi;
        od;
        Need(Length(members) <= MOST_MEMBERS, "a family has too many members");
    od;
    return seen;
end;

# Whether W holds every permutation that keeps its orbits and permutes each family. Call those
# permutations symmetries. W consists of symmetries, as each family is an orbit of W.
HoldsAllSymmetries := function(W, n, families)
    local members, holding, Ranks, Refined, Singled, Cell, Maps, orbits, colours, cell, j, i, x;
    members := Concatenation(List([1 .. Length(families)], k -> List(families[k], m -> [k, m])));
    holding := List([1 .. n], x -> [[], []]);  # by point and place: the members that have it there
    for j in [1 .. Length(members)] do
        for i in [1 .. Length(members[j][2])] do
            for x in members[j][2][i] do
                Add(holding[x][i], j);
            od;
        od;
    od;

    Ranks := function(values, trace)
        local sorted;
        sorted := SortedList(MakeImmutable(values));
        Add(trace, sorted);
        return List(values, value -> PositionSorted(sorted, value));
    end;

    # Colour refinement. It never looks at the numbers of points or members. So a symmetry that takes
    # one colouring to another does the same for their refinements, and their traces are equal.
    Refined := function(colours)
        local trace, count, ranks;
        trace := [];
        repeat
            count := Length(Set(colours));
            ranks := Ranks(List(members, m -> [m[1], List(m[2], s -> SortedList(colours{s}))]), trace);
            colours := Ranks(List([1 .. n], x ->
                [colours[x], List(holding[x], js -> SortedList(ranks{js}))]), trace);
        until Length(Set(colours)) = count;
        return rec(colours := colours, trace := trace);
    end;

    Singled := function(refined, x)
        local colours;
        colours := ShallowCopy(refined.colours);
        colours[x] := 0;
        return Refined(colours);
    end;

    # The points of the least colour that several have. There are none if all colours differ.
    Cell := refined ->
        Positions(refined.colours, First(Concatenation(Collected(refined.colours), [[0, 2]]),
                                         pair -> pair[2] > 1)[1]);

    # False only if no symmetry takes the colouring a to b. The symmetries in H keep b, so one image
    # from each of their orbits is enough.
    Maps := function(a, b, H)
        local next;
        if a.trace <> b.trace or Cell(a) = [] then
            return a.trace = b.trace;
        fi;
        next := Singled(a, Cell(a)[1]);
        return ForAny(OrbitsOn(H, Cell(b)), o -> Maps(next, Singled(b, o[1]), Stabilizer(H, o[1])));
    end;

    # Down a chain of point stabilisers: if the symmetries and W have the same orbit at each level,
    # they have the same order. Only the identity keeps the last colouring.
    orbits := OrbitsOn(W, [1 .. n]);
    colours := Refined(List([1 .. n], x -> PositionProperty(orbits, o -> x in o)));
    while Cell(colours) <> [] do
        orbits := OrbitsOn(W, Cell(colours));
        x := orbits[1][1];
        cell := Singled(colours, x);
        if ForAny(orbits{[2 .. Length(orbits)]},
                  o -> Maps(cell, Singled(colours, o[1]), Stabilizer(W, o[1]))) then
            return false;
        fi;
        colours := cell;
        W := Stabilizer(W, x);
    od;
    return true;
end;

# ---- Invariants ----

# Adds to an invariant its group H, and representatives t of the cosets H t in K.
AddCosets := function(invariant, K)
    invariant.H := GroupOf(invariant.subgroup);
    Need(IsSubset(K, invariant.H), "the subgroup of an invariant is no subgroup");
    Need(Size(K) <= MOST_INDEX * Size(invariant.H), "the index of a subgroup is too large");
    invariant.cosets := List(RightTransversal(K, invariant.H), IdFunc);
end;

# What arithmetic.gp needs of some invariants, with the cosets that pass a test.
WithCosets := {invariants, n, test} -> List(invariants, i ->
    [i.program, i.subgroup, i.precision, ImageLists(Filtered(i.cosets, t -> test(t, i.H)), n)]);

# ---- Maximal subgroups ----

Constituent := {G, points} -> Group(List(GeneratorsOfGroup(G), g -> RestrictedPerm(g, points)), ());

# One from each class. GAP lists them; the cases only save time.
MaximalsAboveIndex2 := function(G)
    local orbit, A, B, map;
    if Size(G) = 2^LogInt(Size(G), 2) then
        return [];
    fi;
    # Goursat: a maximal subgroup of A x B holds A or B, or is a diagonal over a simple quotient of
    # both. If A is a symmetric group, such a diagonal has index 2.
    for orbit in OrbitsOn(G, MovedPoints(G)) do
        A := Constituent(G, orbit);
        B := Constituent(G, Difference(MovedPoints(G), orbit));
        if Size(B) > 1 and IsNaturalSymmetricGroup(A) and Size(A) * Size(B) = Size(G) then
            return Concatenation(List(MaximalsAboveIndex2(A), M -> ClosureGroup(B, M)),
                                 List(MaximalsAboveIndex2(B), M -> ClosureGroup(A, M)));
        fi;
    od;
    if IsSolvableGroup(G) then
        map := IsomorphismPcGroup(G);
    else
        map := IdentityMapping(G);
    fi;
    return List(Filtered(MaximalSubgroupClassReps(Image(map)), M -> 2 * Size(M) < Size(G)),
                M -> PreImage(map, M));
end;

CycleTypes := {M, n} ->
    Set(ConjugacyClasses(M), class -> SortedList(CycleLengths(Representative(class), [1 .. n])));

# Whether Gamma lies in no conjugate of M. Each invariant and each type is checked by now.
IsExcluded := function(c, G, M)
    local types;
    if Length(OrbitsOn(M, [1 .. c.n])) > Length(OrbitsOn(G, [1 .. c.n])) then
        return true;
    fi;
    if ForAny(c.exclusions, i -> Size(i.H) mod Size(M) = 0 and
              ForAny(i.cosets, t -> ForAll(GeneratorsOfGroup(M), g -> t * g / t in i.H))) then
        return true;
    fi;
    types := Filtered(c.types, w -> w.order = Size(M));
    # Lagrange's theorem often spares the classes.
    return ForAny(types, w -> Size(Action(M, w.points)) mod Lcm(w.type) <> 0) or
           ForAny(types, w -> not w.type in CycleTypes(Action(M, w.points), Length(w.points)));
end;

# ---- Evidence for any group ----

CheckGeneral := function(c, G)
    local n, T, phi, W, K, invariant, families, Outside, types, i, M;
    n := c.n;
    Need(Size(G) = c.order, "the generators give another order");
    T := LabelledGroup(c, G);
    phi := PermList(c.frobenius);
    Need(phi in G, "the group lacks the Frobenius element");

    W := GroupOf(c.overgroup);
    K := W;
    for invariant in c.descents do
        AddCosets(invariant, K);
        K := invariant.H;
    od;
    Need(K = G, "the descents do not end at the group");
    families := List(c.families, family -> Members(W, family.sets));
    Need(HoldsAllSymmetries(W, n, families), "the families do not single out the overgroup");

    for invariant in Concatenation(c.squares, c.exclusions) do
        AddCosets(invariant, G);
    od;
    Need(ForAll(c.squares, i -> Length(i.cosets) = 2), "the subgroup of a square has not index 2");
    Need(Length(c.squares) = Number(AbelianInvariants(G), IsEvenInt),
         "the squares are not as many as the independent subgroups of index 2");

    Need(ForAll(c.types, w -> Union(Orbits(G, w.points)) = w.points),
         "the points of a cycle type are no union of orbits");

    Outside := {t, H} -> not t in H;
    types := Arithmetic("general", [
        [c.polynomial, c.substitution, c.prime, c.modulus, c.roots, c.frobenius], c.q, c.point,
        OrbitsOn(W, [1 .. n]),
        List([1 .. Length(families)], k -> [c.families[k].map, c.families[k].precision,
                                            OrbitsDomain(Group(phi), families[k], OnTuplesSets)]),
        WithCosets(c.descents, n, Outside), WithCosets(c.squares, n, Outside),
        WithCosets(c.exclusions, n, {t, H} -> t * phi / t in H),
        List(c.types, w -> [w.prime, w.points])]);
    for i in [1 .. Length(types)] do
        c.types[i].type := types[i];
    od;
    Print("shown the Galois group lies in the group, and in no subgroup of index 2\n");

    for M in MaximalsAboveIndex2(G) do
        Need(IsExcluded(c, G, M),
             Concatenation("nothing excludes a maximal subgroup of order ", String(Size(M))));
    od;
    Print("shown the Galois group and its order, but not the label\n");

    Need(T = fail or n = 1 or HasLabel(G, T, c.label), "the group has another label");
end;

Verify := function(c)
    local check, outcome;
    check := CheckGeneral;
    if IsBound(c.primes) then
        check := CheckGiant;
    fi;
    outcome := CALL_WITH_CATCH(check, [c, GroupOf(c.generators)]);
    if outcome[1] = true then
        Print("accepted ", JoinStringsWithSeparator(c.label, "T"), "  order ", c.order, "\n");
    else
        Print("rejected ", outcome[2], "\n");
    fi;
end;
