# stored.g: reads calls of Compare from the file `path`. From degree 8 on, a primitive group has steps
# only to primitive ones.
LoadPackage("transgrp");
LoadPackage("primgrp");
LoadPackage("smallgrp");
compared := 0;

Compare := function(n, k, labels)
    local group, points, maximals;
    group := TransitiveGroup(n, k);
    points := [1 .. n];
    maximals := Filtered(MaximalSubgroupClassReps(group), subgroup -> IsTransitive(subgroup, points));
    if n >= 8 and IsPrimitive(group, points) then
        maximals := Filtered(maximals, subgroup -> IsPrimitive(subgroup, points));
    fi;
    if SortedList(List(maximals, TransitiveIdentification)) <> SortedList(labels) then
        Print(n, "T", k, " has the steps ", labels, "\n");
        QuitGap(1);
    fi;
    compared := compared + 1;
end;

Read(path);

# All groups of degree 4 to 9, and the imprimitive ones of degree 10.
QuitGap(compared = Sum([4 .. 10], NrTransitiveGroups) - NrPrimitiveGroups(10));
