# What the index-odd tests share. Each searches the index x on the table t(a, b), and holds the
# answer against a scan.

# Rows of hay with rowids 10, 20 and so on: enough that a search does not simply read them all.
proc hay {rows} {
    return "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT $rows)
        INSERT INTO t(rowid, a, b) SELECT 10 * i, 'bale ' || i, printf('%.600c', 'h') FROM n;"
}

# Makes the index. Small parts give a small table the several parts and segments of a large one.
proc index_sql {{settings {}}} {
    return "CREATE VIRTUAL TABLE x USING rk_index(t, a, b $settings);
        UPDATE x_state SET part_size = 1000; INSERT INTO x(x) VALUES ('rebuild');"
}

proc check_index {} {
    db eval {INSERT INTO x(x) VALUES ('check')}
}

# Raises an error unless the two queries give the same.
proc expect_same {by_index by_scan {what {}}} {
    expect [uplevel 1 [list db eval $by_index]] [uplevel 1 [list db eval $by_scan]] "$by_index\n$what"
}

# The rowids that a search for `pattern` gives, after comparing them with a scan in both directions.
proc found {pattern} {
    foreach order {DESC ASC} {
        set rowids [db eval "SELECT _rowid_ FROM x(\$pattern) ORDER BY 1 $order"]
        expect $rowids [db eval "SELECT _rowid_ FROM t WHERE instr(a, \$pattern) OR instr(b, \$pattern)
            ORDER BY 1 $order"] "the rows with $pattern"
    }
    return $rowids
}
