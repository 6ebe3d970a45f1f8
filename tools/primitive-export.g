# primitive-export.g: writes the primitive groups of PrimGrp that do not contain the alternating
# group, as input for make-primitive. The caller binds `last_degree` and `path`.
#
# A group is a line "degree order count", then a line of images for each of its count generators.
LoadPackage("primgrp");
out := OutputTextFile(path, false);
SetPrintFormattingStatus(out, false);
for n in [5 .. last_degree] do
    for k in [1 .. NrPrimitiveGroups(n)] do
        # The order stands in the library's record, so the two largest groups are never built.
        if 2 * PRIMGrp(n, k)[2] < Factorial(n) then
            group := PrimitiveGroup(n, k);
            AppendTo(out, n, " ", Size(group), " ", Length(GeneratorsOfGroup(group)), "\n");
            for g in GeneratorsOfGroup(group) do
                AppendTo(out, JoinStringsWithSeparator(List(ListPerm(g, n), String), " "), "\n");
            od;
        fi;
    od;
od;
CloseStream(out);
QuitGap(0);
