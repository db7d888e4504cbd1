# What the index's tests share. Most search the index x on the table t(a, b).

# A field of the index's status.
proc status {field {name x} {connection db}} {
    $connection onecolumn {SELECT json_extract(rk_index_status($name), '$.' || $field)}
}

proc command {word {name x}} {
    db eval "INSERT INTO ${name}($name) VALUES ('$word')"
}

# Makes the index with parts of `size` postings, so that a small table has as many as a large one.
proc make_index {{size 2000} {settings ""}} {
    db eval "CREATE VIRTUAL TABLE x USING rk_index(t, a, b $settings); UPDATE x_state SET part_size = $size"
    command rebuild
}

# Adds rows of some 150 characters. Row N has the word <N>, and none of its others is long.
proc add_rows {first last {table t}} {
    db eval "WITH n(i) AS (SELECT $first UNION ALL SELECT i + 1 FROM n WHERE i < $last)
        INSERT INTO ${table}(rowid, a, b) SELECT i, '<' || i || '>',
            printf('%x and %.60c then %o or %.60c', i * 2654435761, 'h', i * 40503, 'y') FROM n"
}

# The rowids of the rows with `pattern`, which must be those of a scan.
proc rows_with {pattern {connection db} {index x} {table t}} {
    set rowids [$connection eval "SELECT rowid FROM ${index}(\$pattern)"]
    expect $rowids [$connection eval "SELECT rowid FROM $table WHERE instr(a, \$pattern) OR instr(b, \$pattern)"] \
        "the rows with $pattern"
    return $rowids
}
