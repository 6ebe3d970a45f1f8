# maximal-gap.g: writes the transitive maximal subgroups of a seeded sample of library groups, as
# GAP finds them. The caller binds `degrees`, `sample` (groups of each degree) and `path`.
#
# A group is a line "G degree generators", then a line "M degree generators" for each class.
LoadPackage("transgrp");
LoadPackage("primgrp");
LoadPackage("smallgrp");
SetInfoLevel(InfoPerformance, 0);
out := OutputTextFile(path, false);
SetPrintFormattingStatus(out, false);
source := RandomSource(IsMersenneTwister, 1);

WriteGroup := function(kind, n, group)
    AppendTo(out, kind, " ", n, " ", GeneratorsOfGroup(group), "\n");
end;

# Few groups of a degree are not solvable, and they come late in the library.
Numbers := function(count)
    if sample >= count then return [1 .. count]; fi;
    return Set([1 .. sample],
        i -> count - Random(source, 0, QuoInt(count - 1, [1, 4, 16][i mod 3 + 1])));
end;

for n in degrees do
    for k in Numbers(NrTransitiveGroups(n)) do
        group := Group(GeneratorsOfGroup(TransitiveGroup(n, k)));
        # GAP cannot list the maximal subgroups where twisted ones may exist.
        result := CALL_WITH_CATCH(MaximalSubgroupClassReps, [group]);
        if result[1] then
            WriteGroup("G", n, group);
            for maximal in Filtered(result[2], m -> IsTransitive(m, [1 .. n])) do
                WriteGroup("M", n, maximal);
            od;
        fi;
    od;
od;
CloseStream(out);
QuitGap(0);
