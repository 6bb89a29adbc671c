# Replaces what lies between "<!-- study GROUP -->" and "<!-- end -->" by that group's files in
# `tables`, a list of paths.
/^<!-- end -->$/ { skipping = 0 }
!skipping { print }
/^<!-- study [a-z-]+ -->$/ {
    skipping = 1
    count = split(tables, paths, " ")
    for (i = 1; i <= count; i++) {
        if (index(paths[i], "/" $3 "_") == 0)
            continue
        print ""
        while ((getline line < paths[i]) > 0)
            print line
    }
    print ""
}
