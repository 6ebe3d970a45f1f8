# types.g: writes the input of t-inspection.c from GAP's TransGrp and PrimGrp libraries.
# types.txt is the output of
#   gap -q -c 'transitive:=[2..9];; primitive:=[10..33];;' tests/numbers/poly/types.g
# A line holds the degree, the order, 1 if the group contains A_n (else 0), its block sizes, and
# its cycle types. A list starts with its length; a type lists pairs of a length and its count.

SetPrintFormattingStatus("*stdout*", false);

PrintGroup := function(group, n)
    local sizes, types, type;
    sizes := Set(AllBlocks(group), Length);
    types := Set(ConjugacyClasses(group),
                 c -> Collected(CycleLengths(Representative(c), [1 .. n])));
    Print(n, " ", Size(group), " ", Number([group], g -> 2 * Size(g) >= Factorial(n)), " ");
    Print(JoinStringsWithSeparator(Concatenation([Length(sizes)], sizes, [Length(types)]), " "));
    for type in types do
        Print(" ", Length(type), " ", JoinStringsWithSeparator(Flat(type), " "));
    od;
    Print("\n");
end;

for n in transitive do
    for k in [1 .. NrTransitiveGroups(n)] do
        PrintGroup(TransitiveGroup(n, k), n);
    od;
od;
for n in primitive do
    for k in [1 .. NrPrimitiveGroups(n) - 2] do
        PrintGroup(PrimitiveGroup(n, k), n);
    od;
od;
QUIT;
