# Brute-force counterparts of rk_fingerprints, rk_passages, rk_repeats and rk_coverage.

source $testdir/cases.tcl

# One {bytes pos end starts} for each folded character of `text`: the positions of the original
# character that it came from and of the last accent or space dropped behind that, and whether it is the
# first that its original gave.
proc folded_characters {text unit options} {
    set result {}
    lassign {0 stops} offset verdict
    set positions [model::positions $text $unit]
    foreach {piece folded} [model::folded_pieces $text $unit $options] {
        set pos [lindex $positions $offset]
        if {$folded eq ""} {
            if {$verdict ne "stops"} {set verdict [model::behind_match $piece $options]}
            if {$verdict eq "takes"} {lset result end 2 $pos}
        } elseif {$offset > 0 && $pos == [lindex $positions $offset-1] && $result ne ""} {
            # Stray bytes behind an ASCII character are part of it.
            lset result end [lreplace [lindex $result end] 0 2 \
                [lindex $result end 0]$folded [lindex $result end 1] $pos]
            set verdict takes
        } else {
            set starts 1
            foreach each [model::characters $folded $unit] {
                lappend result [list $each $pos $pos $starts]
                set starts 0
            }
            set verdict takes
        }
        incr offset [string length $piece]
    }
    return $result
}

# ---- Fingerprints

# The indexes that robust winnowing keeps from a list of hashes.
proc winnow {hashes w} {
    set w [expr {min($w, [llength $hashes])}]
    set kept {}
    for {set first 0} {$w > 0 && $first + $w <= [llength $hashes]} {incr first} {
        set group [lrange $hashes $first [expr {$first + $w - 1}]]
        set least [tcl::mathfunc::min {*}$group]
        set last [lindex $kept end]
        if {$last ne "" && $last >= $first && [lindex $hashes $last] == $least} continue
        lappend kept [expr {$first + [lindex [lsearch -all -exact -integer $group $least] end]}]
    }
    return $kept
}

# {hash pos len ...}
proc model_fingerprints {text unit k w options} {
    set characters [folded_characters $text $unit $options]
    set digits [lmap character $characters {model::digits [lindex $character 0] $unit}]
    set hashes {}
    for {set i 0} {$i + $k <= [llength $digits]} {incr i} {
        lappend hashes [model::hash [lrange $digits $i [expr {$i + $k - 1}]]]
    }
    concat {*}[lmap i [winnow $hashes $w] {
        set pos [lindex $characters $i 1]
        list [lindex $hashes $i] $pos [expr {[lindex $characters [expr {$i + $k - 1}] 2] - $pos + 1}]
    }]
}

# ---- Passages

# The folded characters as a string with one letter for each, which `letters_name` assigns.
proc spell {characters letters_name} {
    upvar 1 $letters_name letters
    join [lmap character $characters {
        set key [hex [lindex $character 0]]
        if {![info exists letters($key)]} {set letters($key) [format %c [expr {256 + [array size letters]}]]}
        set letters($key)
    }] ""
}

# Every shared run that cannot be extended, as {start end source_start} in folded characters.
proc maximal_runs {text source text_edges source_edges min_len earlier_only} {
    set runs {}
    for {set i 0} {$i + $min_len <= [string length $text]} {incr i} {
        foreach j [model::occurrences $source [string range $text $i [expr {$i + $min_len - 1}]]] {
            if {$earlier_only && $j >= $i} break
            if {$i > 0 && $j > 0 && [string index $text $i-1] eq [string index $source $j-1]} continue
            set edges {}
            for {set n 0} 1 {incr n} {
                if {[lindex $text_edges $i+$n] && [lindex $source_edges $j+$n]} {lappend edges $n}
                set letter [string index $text $i+$n]
                if {$letter eq "" || $letter ne [string index $source $j+$n]} break
            }
            lassign [list [lindex $edges 0] [lindex $edges end]] first last
            if {$edges eq "" || $last - $first < $min_len} continue
            lappend runs [list [expr {$i + $first}] [expr {$i + $last}] [expr {$j + $first}]]
        }
    }
    return $runs
}

# {pos len} in the original for `count` folded characters from `start`.
proc original_range {characters start count} {
    set pos [lindex $characters $start 1]
    list $pos [expr {[lindex $characters [expr {$start + $count - 1}] 2] - $pos + 1}]
}

proc has_frequent_window {text source start end min_len} {
    for {set i $start} {$i + $min_len <= $end} {incr i} {
        set window [string range $text $i [expr {$i + $min_len - 1}]]
        if {[llength [model::occurrences $source $window]] > 32} {return 1}
    }
    return 0
}

# Checks `rows`, a list of {pos len source_pos source_len}, against the four rules, and returns the
# covered share of the text.
proc check_rules {rows text source unit min_len options earlier_only what} {
    foreach side {text source} {
        set characters($side) [folded_characters [set $side] $unit $options]
        set edges($side) [list {*}[lmap each $characters($side) {lindex $each 3}] 1]
        set $side [spell $characters($side) letters]
    }
    set size [string length $text]
    if {$size == 0} {
        expect $rows {} "rows for an empty text: $what"
        return 0.0
    }
    set min_len [expr {min($min_len, $size)}]
    set runs [maximal_runs $text $source $edges(text) $edges(source) $min_len $earlier_only]
    foreach run $runs {
        lassign $run start end source_start
        set count [expr {$end - $start}]
        set run_of([concat [original_range $characters(text) $start $count] \
            [original_range $characters(source) $source_start $count]]) $run
    }

    # How far the row reaches that starts last at or before each character.
    set reach [lrepeat $size 0]
    lassign {-1 0 0} last_start last_end covered
    foreach row $rows {
        expect [info exists run_of($row)] 1 "rule 1, row $row: $what"
        lassign $run_of($row) start end
        expect [expr {$start > $last_start && $end > $last_end}] 1 "rule 3, row $row: $what"
        for {set i $start} {$i < $end} {incr i} {lset reach $i $end}
        incr covered [expr {$end - max($start, $last_end)}]
        lassign [list $start $end] last_start last_end
    }
    foreach run [lsort -unique [lmap run $runs {lrange $run 0 1}]] {
        lassign $run start end
        if {[lindex $reach $start] >= $end} continue
        expect [lsearch -exact [lrange $reach $start $end-1] 0] -1 "rule 2, run $run: $what"
        # Each part of the run that has only rare windows is a shared run too.
        for {set from $start} {$from + $min_len <= $end} {incr from} {
            set to [expr {max([lindex $reach $from] + 1, $from + $min_len)}]
            if {$to > $end || 0 in $edges(text) || 0 in $edges(source)} break
            expect [has_frequent_window $text $source $from $to $min_len] 1 "rule 4, run $from $to: $what"
        }
        expect [has_frequent_window $text $source $start $end $min_len] 1 "rule 4, run $run: $what"
    }
    expr {double($covered) / $size}
}

# The rows of a query, as a list of lists of four.
proc rows_of_four {values} {
    lmap {a b c d} $values {list $a $b $c $d}
}

# Checks rk_passages and rk_coverage on every kernel, each of which has its own random base.
proc check_passages {text source min_len options {types {TEXT TEXT}}} {
    set unit [expr {$types eq {BLOB BLOB} ? "byte" : "char"}]
    set arguments "CAST(@text AS [lindex $types 0]), CAST(@source AS [lindex $types 1]), $min_len, '$options'"
    set what "$arguments with x'[hex $text]', x'[hex $source]'"
    set query "SELECT pos, len, source_pos, source_len FROM rk_passages($arguments)"
    set values [db eval $query]
    set share [check_rules [rows_of_four $values] $text $source $unit $min_len $options 0 $what]
    foreach connection [kernel_connections] {
        expect [$connection eval $query] $values "$connection: $what"
        expect [$connection eval "SELECT rk_coverage($arguments)"] $share "$connection, coverage: $what"
    }
}

proc check_repeats {text min_len options {type TEXT}} {
    set arguments "CAST(@text AS $type), $min_len, '$options'"
    set rows [rows_of_four [db eval "SELECT pos, len, source_pos, source_len FROM rk_repeats($arguments)"]]
    check_rules $rows $text $text [expr {$type eq "BLOB" ? "byte" : "char"}] $min_len $options 1 \
        "$arguments with x'[hex $text]'"
}

# Whether folded character `index` is the first of a word, or with `side` 2, comes after the last.
proc is_word_edge {text characters options index side} {
    if {$index < [llength $characters] && ![lindex $characters $index 3]} {return 0}
    set cut [expr {$side == 1 ? [lindex $characters $index 1] - 1 : [lindex $characters $index-1 2]}]
    set at [string length [join [lrange [model::characters $text char] 0 $cut-1] ""]]
    if {"loose" in $options} {
        set around [list [model::neighbour $text $at 1] [model::neighbour $text $at -1]]
    } else {
        set around [lmap is_letter [list [model::starts_with_letter [string range $text $at $at+4] char] \
            [model::ends_in_letter [string range $text $at-5 $at-1] char]] {lindex {none letter} $is_letter}]
    }
    lassign [expr {$side == 1 ? $around : [lreverse $around]}] inside outside
    expr {$inside eq "lone" || ($inside eq "letter" && $outside ne "letter")}
}

# Checks that `word` trims the rows that there are without it. Both texts are well formed.
proc check_words {text source min_len options} {
    set query "SELECT pos, len, source_pos, source_len
        FROM rk_passages(CAST(@text AS TEXT), CAST(@source AS TEXT), $min_len, '$options"
    lassign [lmap each [list $text $source] {folded_characters $each char $options}] own other
    set expected {}
    foreach {pos len source_pos _} [db eval $query')] {
        set start [lsearch -index 1 $own $pos]
        set end [expr {[lindex [lsearch -all -index 2 $own [expr {$pos + $len - 1}]] end] + 1}]
        set shift [expr {[lsearch -index 1 $other $source_pos] - $start}]
        while {$start < $end && !([is_word_edge $text $own $options $start 1] &&
                                  [is_word_edge $source $other $options [expr {$start + $shift}] 1])} {incr start}
        while {$start < $end && !([is_word_edge $text $own $options $end 2] &&
                                  [is_word_edge $source $other $options [expr {$end + $shift}] 2])} {incr end -1}
        if {$start == $end} continue
        lappend expected [concat [original_range $own $start [expr {$end - $start}]] \
            [original_range $other [expr {$start + $shift}] [expr {$end - $start}]]]
    }
    foreach column {2 1 0} {set expected [lsort -integer -index $column $expected]}
    expect [rows_of_four [db eval "$query word')"]] $expected "$query word') with x'[hex $text]', x'[hex $source]'"
}

# Pieces of `source`, cut at any byte and some of them folded, with a few letters between them.
proc patchwork {source alphabet pieces options} {
    set text ""
    for {set i 0} {$i < $pieces} {incr i} {
        append text [random_pattern $source $alphabet [expr {[string length $source] + 1}] $options] \
            [random_string $alphabet [random 0 2]]
    }
    return $text
}

# Without `loose`, whose model is slow to start, and which has passages-loose.test to itself.
proc random_folding {} {
    concat [pick [list {} {} {*}[subsets {nocase noaccent alnum}]]] [pick {{} {} spaces}]
}

# Two well-formed texts that share phrases.
proc texts_of_phrases {alphabet} {
    set alphabet [concat $alphabet [letters "  -_"]]
    set phrases [lmap _ {1 2 3} {random_string $alphabet [random 1 12]}]
    lmap _ {1 2} {random_string [concat $phrases $phrases $alphabet] [random 1 12]}
}
