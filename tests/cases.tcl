# Random texts and patterns, and the check of every search function against the model.

source $testdir/model.tcl

# ---- Alphabets: lists of byte strings

proc letters {string} {
    lmap letter [split $string ""] {bytes_of $letter}
}

proc code_points {args} {
    lmap c $args {utf8 $c}
}

set alphabets [dict create \
    two       [letters ab] \
    dna       [letters ACGT] \
    cases     [letters "aAbB -"] \
    prose     [letters "eeettaaoinsshrdlucmkzETAOSKZ      .,-_09\n"] \
    edges     [letters "@AZ\[`az\{/09:_<>&\"'\0\x7f"] \
    latin     [letters "aeEéÉèñÑøØåÅÿŸµ×ªǅǆȺⱥ\u00a0 "] \
    cyrillic  [letters "аАеЕёЁиИйЙрРяЯѢѣ ,"] \
    greek     [letters "αΑάΆσςΣιΙΐᾳᾼωΩ\u2126\u0345\u037e "] \
    cjk       [letters "中文字。、\uf900\u8c48がか\u3099１"] \
    hangul    [letters "한하가각\u1112\u1161\u11ab\u1100 "] \
    marks     [letters "eEé\u0300\u0301\u0323\u036f\u0344\u0483\u20d7ệ -"] \
    growing   [letters "sSßẞſkK\u212aiIİı\u0307ΐﬁﬃf\ufeff"] \
    spacing   [letters "abA  \t\r\n\u00a0\u0085\u2003\u3000\u00ad\u200b\ufe0f\u0301-"] \
    joining   [letters "иИй\u0306\u0301\u200dはハﾊばパ\u3099ﾞ゜ーوؤا\u0654\u0650ـেোা ."] \
    variants  [letters "aeæÆłlœ1½²①ｌ'’ʼ.…-–≠=\u0338ﷺ㎒™_ㄱㅏ가ไ่ "] \
    astral    [code_points 0x10400 0x10428 0x1f600 0x1d15e 0x2f800 0x4e3d 0x1109a 0x10ffff 0x61 0x20] \
    malformed [lmap digits {61 41 20 80 a9 c3 c3a9 c389 cc81 e4b8 c080 eda080 f4908080 ff} {unhex $digits}]]

proc random_alphabet {} {
    concat_alphabets [lmap _ [lrepeat [pick {1 1 1 2 3}] {}] {pick [dict keys $::alphabets]}]
}

proc concat_alphabets {names} {
    set alphabet {}
    foreach name $names {lappend alphabet {*}[dict get $::alphabets $name]}
    return $alphabet
}

# ---- Texts and patterns

# Small sizes are as likely as large ones, on a logarithmic scale.
proc random_size {low high} {
    expr {int(($low + 1) * (($high + 2.0) / ($low + 1)) ** rand()) - 1}
}

# About `size` letters, in one of the shapes that send the search down different paths.
proc random_text {alphabet size} {
    set text ""
    switch [pick {uniform uniform periodic runs sparse halves}] {
        uniform {return [random_string $alphabet $size]}
        halves {
            set first [random 0 $size]
            return [random_text $alphabet $first][random_text [random_alphabet] [expr {$size - $first}]]
        }
        periodic {
            set period [random_size 1 70]
            set motif [random_string $alphabet $period]
            for {set left $size} {$left > 0} {incr left [expr {-$times * $period}]} {
                set times [random 1 [expr {$left / $period + 1}]]
                append text [string repeat $motif $times] [random_string $alphabet [random 0 1]]
            }
        }
        runs {
            for {set left $size} {$left > 0} {incr left -$run} {
                set run [random_size 1 $left]
                append text [string repeat [pick $alphabet] $run]
            }
        }
        sparse {
            for {set left $size} {$left > 0} {incr left -$run} {
                set run [random_size 1 $left]
                append text [random_string [dict get $::alphabets prose] $run] [random_string $alphabet 2]
            }
        }
    }
    return $text
}

# Up to `longest` bytes of `text`, mostly whole characters. Now and then one byte is changed, so
# that it nearly matches, or it is folded, so that it matches only under `options`.
proc random_pattern {text alphabet longest options} {
    set size [random_size 1 $longest]
    if {$text eq "" || [random 0 9] == 0} {return [random_string $alphabet [expr {min($size, 4)}]]}
    set start [random 0 [expr {max(0, [string length $text] - $size)}]]
    set end [expr {$start + $size}]
    if {[random 0 7]} {
        while {[string match \[\x80-\xbf\] [string index $text $start]]} {incr start -1}
        while {[string match \[\x80-\xbf\] [string index $text $end]]} {incr end}
    }
    set pattern [string range $text $start $end-1]
    switch [random 0 5] {
        0 {
            set at [random 0 [expr {[string length $pattern] - 1}]]
            set pattern [string replace $pattern $at $at [pick $alphabet]]
        }
        1 - 2 {if {$options ne ""} {set pattern [model::fold $pattern char $options]}}
    }
    return $pattern
}

# `text` with `pattern` put in at a few places, its two ends among them.
proc plant {text pattern} {
    for {set left [random 0 3]} {$left > 0} {incr left -1} {
        set size [string length $text]
        set at [pick [list 0 $size [random 0 $size] [random 0 $size]]]
        set text [string range $text 0 $at-1]$pattern[string range $text $at end]
    }
    return $text
}

# Every subset of `words`.
proc subsets {words} {
    set subsets {{}}
    foreach word $words {
        lappend subsets {*}[lmap subset $subsets {list {*}$subset $word}]
    }
    return $subsets
}

# The types of text and pattern, of those that `options` allow.
proc random_types {{options {}}} {
    set types [pick {{TEXT TEXT} {TEXT TEXT} {TEXT TEXT} {TEXT TEXT} {BLOB BLOB} {BLOB TEXT} {TEXT BLOB}}]
    expr {$types eq {BLOB BLOB} && "loose" in $options ? {BLOB TEXT} : $types}
}

# ---- The check

# Checks one pattern against the model on every kernel.
proc check_pattern {text pattern options {types {TEXT TEXT}}} {
    check_search $text [list $pattern] $options $types 0
}

# The same for a set, in which at least one pattern is not empty.
proc check_set {text patterns options {types {TEXT TEXT}}} {
    foreach connection [kernel_connections] {
        $connection transaction {
            $connection eval {CREATE TABLE IF NOT EXISTS patterns(id, bytes); DELETE FROM patterns}
            set id -1
            foreach pattern $patterns {
                incr id
                $connection eval {INSERT INTO patterns VALUES ($id, @pattern)}
            }
        }
    }
    check_search $text $patterns $options $types 1
}

# {{start nth} expected ...} for rk_find, from both ends, from a match, from beside one and from anywhere.
proc find_checks {rows length is_empty} {
    set near [expr {$rows eq "" ? 1 : [lindex [pick $rows] 0] + [random -1 1]}]
    set anywhere [random 1 [expr {$length + 2}]]
    set late [random 1 [expr {[llength $rows] + 1}]]
    set checks {}
    foreach {start nth} [list 1 1 -1 1 $near 1 [expr {$near - $length - 1}] [random 1 2] \
        [pick [list $anywhere -$anywhere]] [random 1 3] [pick {1 -1}] $late] {
        if {$start == 0} continue
        lappend checks [list $start $nth] [expr {$is_empty
            ? [model::find_empty_pattern $length $start] : [model::find $rows $length $start $nth]}]
    }
    return $checks
}

proc check_search {text patterns options types is_set} {
    lassign $types text_type pattern_type
    set unit [expr {$types eq {BLOB BLOB} ? "byte" : "char"}]
    set pattern [lindex $patterns 0]
    set rows [model::matches $text $patterns $unit $options]
    set is_empty [expr {!$is_set && [model::fold $pattern $unit $options] eq ""}]
    set finds [find_checks $rows [llength [model::characters $text $unit]] $is_empty]
    set html [pick {0 1}]

    set t "CAST(@text AS $text_type)"
    set p "CAST(@pattern AS $pattern_type)"
    set set_of "(SELECT rk_set(CAST(bytes AS $pattern_type), %s) FROM patterns)"
    if {$is_set} {set p [format $set_of id]}
    set checks [list \
        "group_concat(printf('%d %d %d %d %d', pos, len, byte_offset, byte_len, tag), ',')
         FROM rk_matches($t, $p, \$options)" [expr {$rows eq "" ? "NULL" : [join $rows ,]}] \
        "rk_count($t, $p, \$options)" [llength $rows] \
        "CAST(rk_replace($t, $p, '<=>', \$options) AS BLOB)" \
            [model::translate $text $rows [lrepeat [llength $patterns] <=>]] \
        "CAST(rk_highlight($t, $p, '<', '/>', \$options || iif(\$html, ' html', '')) AS BLOB)" \
            [model::highlight $text $rows < /> $html]]
    if {$is_set} {
        set id -1
        lappend checks "CAST(rk_translate($t, [format $set_of {nullif(id % 10, 3)}], \$options) AS BLOB)" \
            [model::translate $text $rows [lmap _ $patterns {expr {[incr id] % 10 == 3 ? "NULL" : $id % 10}}]]
    }

    set case "types $types, options '$options', [string length $text] bytes of text\
        x'[hex [string range $text 0 299]]', patterns [lmap each [lrange $patterns 0 19] {hex $each}]"
    foreach connection [kernel_connections] {
        foreach {sql expected} $checks {
            expect [$connection onecolumn "SELECT $sql"] $expected "$connection: $sql\n$case"
        }
        foreach {arguments expected} $finds {
            lassign $arguments start nth
            expect [$connection onecolumn "SELECT rk_find($t, $p, \$start, \$nth, \$options)"] $expected \
                "$connection: rk_find from $start, nth $nth\n$case"
        }
    }
}

# One round of a property test: a text of `shortest` to `longest` letters, and a pattern of up to
# `longest_pattern` bytes.
proc check_random_pattern {shortest longest longest_pattern options} {
    set alphabet [random_alphabet]
    set text [random_text $alphabet [random_size $shortest $longest]]
    set pattern [random_pattern $text $alphabet $longest_pattern $options]
    check_pattern [plant $text $pattern] $pattern $options [random_types $options]
}
