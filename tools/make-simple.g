# make-simple.g: makes groupdata/simple.txt. The caller binds `last_order`, the largest order of a
# simple group to write, and `path`.
LoadPackage("primgrp");
LoadPackage("transgrp");
LoadPackage("smallgrp");

# The simple composition factors of the primitive groups of degree up to 47, but for the alternating
# groups that act only naturally there. Each is given by a primitive action: [order, degree].
simple_groups := [
    [60, 5], [168, 8], [360, 10], [504, 9], [660, 12], [1092, 14], [2448, 18], [2520, 7],
    [3420, 20], [4080, 17], [5616, 13], [6048, 28], [6072, 24], [7800, 26], [7920, 11], [9828, 28],
    [12180, 30], [14880, 32], [20160, 8], [20160, 21], [25308, 38], [25920, 27], [32736, 33],
    [34440, 42], [39732, 44], [95040, 12], [181440, 9], [372000, 31], [443520, 22], [1451520, 28],
    [1814400, 10], [6065280, 40], [9999360, 31], [10200960, 23], [244823040, 24]];

# Those with an automorphism that moves this action to another. They get both, side by side.
doubled := [[5616, 13], [20160, 21], [95040, 12], [372000, 31], [6065280, 40], [9999360, 31]];

# From this order on, TomLib's tables of marks are loaded to save time.
needs_marks := 10000;

# The whole automorphism group, given the normaliser of the simple group on n points.
Double := function(top, n)
    local simple, stabiliser, other, action;
    simple := PerfectResiduum(top);
    stabiliser := Stabilizer(simple, 1);
    other := First(GeneratorsOfGroup(AutomorphismGroup(simple)),
        a -> NrMovedPoints(Image(a, stabiliser)) = n);
    action := Union(List([stabiliser, Image(other, stabiliser)], h -> Orbit(simple, h)));
    return Group(List(GeneratorsOfGroup(AutomorphismGroup(simple)),
        a -> Permutation(a, action, {h, b} -> Image(b, h))));
end;

# An involution and an element of the least prime order that generate the group with it.
Pair := function(simple)
    local element, p, a, b, i;
    element := function(p)
        local g;
        repeat g := Random(simple); until Order(g) mod p = 0;
        return g ^ (Order(g) / p);
    end;
    for p in PrimeDivisors(Size(simple)) do
        for i in [1 .. 200] do
            a := element(2);
            b := element(p);
            if Size(Group(a, b)) = Size(simple) then return [a, b]; fi;
        od;
    od;
    Error("no generating pair");
end;

text := "";
out := OutputTextString(text, false);
SetPrintFormattingStatus(out, false);
WriteLine(out, "galois simple groups 1");

WriteGroup := function(kind, order, gens)
    AppendTo(out, kind, " ", order, " ",
        ReplacedString(JoinStringsWithSeparator(List(gens, String), ","), " ", ""), "\n");
end;

for entry in Filtered(simple_groups, e -> e[1] <= last_order) do
    if entry[1] >= needs_marks and LoadPackage("tomlib", false) <> true then
        Error("the package TomLib is needed");
    fi;
    Reset(GlobalMersenneTwister, 1);
    Reset(GlobalRandomSource, 1);
    groups := Filtered(List([1 .. NrPrimitiveGroups(entry[2])], k -> PrimitiveGroup(entry[2], k)),
        g -> Size(PerfectResiduum(g)) = entry[1]);
    SortBy(groups, Size);
    aut := Last(groups);
    if entry in doubled then aut := Double(aut, entry[2]); fi;
    simple := PerfectResiduum(aut);
    if not IsSimpleGroup(simple) or Size(aut) <> Size(AutomorphismGroup(simple)) then
        Error("not the automorphism group");
    fi;
    WriteGroup("T", entry[1], Pair(simple));
    WriteGroup("O", Size(aut), SmallGeneratingSet(aut));
    outer := NaturalHomomorphismByNormalSubgroup(aut, simple);
    for class in ConjugacyClassesSubgroups(Image(outer)) do
        almost := PreImage(outer, Representative(class));
        WriteGroup("A", Size(almost), SmallGeneratingSet(almost));
        for maximal in MaximalSubgroupClassReps(almost) do
            if not IsSubset(maximal, simple) then
                WriteGroup("M", Size(maximal), SmallGeneratingSet(maximal));
            fi;
        od;
    od;
od;
CloseStream(out);

# Adler-32, as in zlib.
low := 1;
high := 0;
for letter in text do
    low := (low + IntChar(letter)) mod 65521;
    high := (high + low) mod 65521;
od;
FileString(path, Concatenation(text, "S ", String(65536 * high + low, 10), "\n"));
QuitGap(0);
