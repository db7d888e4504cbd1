# A naive model of the SQL interface, for the property tests. It shares nothing with the extension:
# it reads Unicode's data files itself and searches with `string first`.
#
# Every text and pattern here is a string of bytes. `unit` is `char` or `byte`, and `options` is a
# list of option words.

namespace eval model {
    variable folder [setting TEST_UNICODE /usr/share/unicode]
    variable case_folding   ;# code point -> code points, statuses C and F
    variable decomposition  ;# code point -> code points, one canonical step
    variable compatibility  ;# the same for the other decompositions
    variable names          ;# code point -> name
    variable categories     ;# code point -> general category, outside the ranges
    variable ranges {}      ;# {first last category ...} for ideographs, syllables and the like
}

# Defines a procedure of the model that works out each answer only once.
proc model::remembered {name parameters body} {
    proc $name $parameters [string map [list <name> $name <key> $[join $parameters ,$] <body> $body] {
        set key "<key>"
        if {![info exists ::model::<name>($key)]} {set ::model::<name>($key) [if 1 {<body>}]}
        return $::model::<name>($key)
    }]
}

# ---- Unicode

proc model::records {name} {
    variable folder
    lmap line [split [read_file $folder/$name] \n] {
        if {$line eq "" || [string index $line 0] eq "#"} continue
        split $line {;}
    }
}

proc model::numbers {hex_list} {
    lmap digits $hex_list {scan $digits %x}
}

proc model::read_unicode {} {
    variable case_folding
    variable decomposition
    variable categories
    variable ranges
    foreach record [records CaseFolding.txt] {
        lassign $record code status mapping
        if {[string trim $status] in {C F}} {set case_folding([scan $code %x]) [numbers $mapping]}
    }
    foreach record [records UnicodeData.txt] {
        lassign $record code name category - - mapping
        set c [scan $code %x]
        set categories($c) $category
        if {[string match *Last> $name]} {lappend ranges $previous $c $category}
        set ::model::names($c) $name
        if {[string index $mapping 0] eq "<"} {
            set ::model::compatibility($c) [numbers [lrange $mapping 1 end]]
        } elseif {$mapping ne ""} {
            set decomposition($c) [numbers $mapping]
        }
        set previous $c
    }
}

# The first letter of the general category: L, M, N and so on.
proc model::class {c} {
    variable categories
    variable ranges
    if {[info exists categories($c)]} {return [string index $categories($c) 0]}
    foreach {first last category} $ranges {
        if {$first <= $c && $c <= $last} {return [string index $category 0]}
    }
    return C
}

proc model::decompose {c} {
    variable decomposition
    if {0xac00 <= $c && $c <= 0xd7a3} {
        set s [expr {$c - 0xac00}]
        set jamo [list [expr {0x1100 + $s / 588}] [expr {0x1161 + $s % 588 / 28}]]
        if {$s % 28} {lappend jamo [expr {0x11a7 + $s % 28}]}
        return $jamo
    }
    if {![info exists decomposition($c)]} {return $c}
    concat {*}[lmap part $decomposition($c) {decompose $part}]
}

# The code points that the code point `c` folds to.
proc model::fold_code_point {c options} {
    variable case_folding
    set folded $c
    if {"loose" in $options} {
        set folded [loose $c]
        set options [lsearch -all -inline $options alnum]
    }
    if {"spaces" in $options && [is_space $c]} {set folded 32}
    if {"nocase" in $options && [info exists case_folding($c)]} {set folded $case_folding($c)}
    if {"noaccent" in $options} {
        set folded [concat {*}[lmap c $folded {expr {[class $c] in {L M} ? [decompose $c] : $c}}]]
        set folded [lmap c $folded {if {0x300 <= $c && $c <= 0x36f} continue; set c}]
    }
    if {"alnum" in $options} {
        set folded [lmap c $folded {if {[class $c] ni {L M N}} continue; set c}]
    }
    return $folded
}

# ---- Characters and pieces

# The characters of `text` as instr counts them: each a byte and the continuation bytes after it.
proc model::characters {text unit} {
    if {$unit eq "byte"} {return [split $text ""]}
    set characters {}
    set character ""
    binary scan $text cu* values
    foreach byte [split $text ""] value $values {
        if {($value & 0xc0) != 0x80 && $character ne ""} {
            lappend characters $character
            set character ""
        }
        append character $byte
    }
    if {$character ne ""} {lappend characters $character}
    return $characters
}

# The code point of a character, or -1 if it is malformed. As a byte, only ASCII has one.
proc model::decode {character} {
    binary scan $character cu* values
    set tail [lassign $values c]
    if {$tail ne ""} {set c [expr {$c & 0x3f >> [llength $tail]}]}
    if {[llength $tail] > 3} {return -1}
    foreach value $tail {set c [expr {$c << 6 | $value & 0x3f}]}
    if {$c > 0x10ffff || (0xd800 <= $c && $c <= 0xdfff) || [utf8 $c] ne $character} {return -1}
    return $c
}

# What folding works on: the character itself, or an ASCII byte and then its stray continuations.
proc model::pieces {character} {
    if {[string length $character] <= 1 || [scan $character %c] >= 0x80} {return [list $character]}
    list [string index $character 0] [string range $character 1 end]
}

proc model::fold_piece {piece options} {
    set c [decode $piece]
    if {$c >= 0} {return [utf8 [fold_code_point $c $options]]}
    if {"alnum" ni $options} {return $piece}
}

# In the sense of `word`.
model::remembered is_letter {piece} {
    set c [decode $piece]
    expr {$piece eq "_" || ($c >= 0 && [class $c] in {L M N})}
}

model::remembered starts_with_letter {text unit} {
    expr {$text ne "" && [is_letter [lindex [pieces [lindex [characters $text $unit] 0]] 0]]}
}

model::remembered ends_in_letter {text unit} {
    expr {$text ne "" && [is_letter [lindex [characters $text $unit] end]]}
}

# What a match does with a dropped piece behind it: it `takes` it in, `passes` it if there is more
# to take in, or `stops`.
model::remembered behind_match {piece options} {
    set c [decode $piece]
    if {[fold_piece $piece $options] eq "" &&
        [fold_piece $piece [lsearch -all -inline -not $options alnum]] ne ""} {
        set verdict stops
    } else {
        set verdict [expr {"loose" in $options && [is_invisible $c] && [class $c] ni {L M N} ? "passes" : "takes"}]
    }
}

# How `word` sees a piece under `loose`: as a `letter`, a `lone` letter, `none`, or not at all.
model::remembered loose_neighbour {piece} {
    set c [decode $piece]
    set first [expr {$c < 0 ? 32 : [lindex [loose $c] 0]}]
    expr {$first eq "" ? "" : $c >= 0 && [is_unspaced $c] ? "lone" :
          $first == 95 || ([is_letter $piece] && [class $first] in {L M N}) ? "letter" : "none"}
}

# The first neighbour that counts, from `offset` on (`step` 1) or before it (`step` -1).
proc model::neighbour {text offset step} {
    set found ""
    while {$found eq ""} {
        if {$step > 0} {
            set piece [lindex [pieces [lindex [characters [string range $text $offset $offset+4] char] 0]] 0]
        } else {
            set piece [lindex [characters [string range $text $offset-5 $offset-1] char] end]
        }
        set found [expr {$piece eq "" ? "none" : [loose_neighbour $piece]}]
        incr offset [expr {$step * [string length $piece]}]
    }
    return $found
}

proc model::folding_options {options} {
    lmap word {nocase noaccent alnum spaces loose} {if {$word ni $options} continue; set word}
}

# {piece folded piece folded ...} for all of `text`.
proc model::folded_pieces {text unit options} {
    upvar #0 ::model::known_[join [folding_options $options] _] known
    set result {}
    foreach character [characters $text $unit] {
        if {![info exists known($character)]} {
            set known($character) [concat {*}[lmap piece [pieces $character] {
                list $piece [fold_piece $piece $options]
            }]]
        }
        lappend result {*}$known($character)
    }
    expr {"spaces" in $options || "loose" in $options ? [in_context $result $options] : $result}
}

# Drops the spaces that follow a space, and under `loose` makes a mark part of its base.
proc model::in_context {pieces options} {
    set result {}
    set last ""
    foreach {piece folded} $pieces {
        set before [expr {$last eq "" ? "" : [lindex $result $last]}]
        if {$folded eq " " && $before eq " "} {
            set folded ""
        } elseif {"loose" in $options && [string length $piece] > 1 &&
                  [set joined [joined [hex $before] [hex $piece]]] ne ""} {
            lset result $last $joined
            set folded ""
        }
        lappend result $piece $folded
        if {$folded ne ""} {set last [expr {[llength $result] - 1}]}
    }
    return $result
}

# What some folded bytes become when a piece joins them, or "". Both are given in hex.
model::remembered joined {before piece} {
    set characters [characters [unhex $before] char]
    set base [expr {$before eq "" ? -1 : [decode [lindex $characters end]]}]
    set composite [expr {$base < 0 ? "" : [composite $base [decode [unhex $piece]]]}]
    expr {$composite eq "" ? "" : [join [lreplace $characters end end [utf8 $composite]] ""]}
}

proc model::fold {text unit options} {
    join [lmap {piece folded} [folded_pieces $text $unit $options] {set folded}] ""
}

# ---- Matches

# Every index at which `pattern` stands in `text`.
proc model::occurrences {text pattern} {
    set found {}
    set at -1
    while {[set at [string first $pattern $text $at+1]] >= 0} {lappend found $at}
    return $found
}

# {start end index} for each stretch of bytes that equals a pattern.
proc model::exact_spans {text patterns} {
    set spans {}
    set index 0
    foreach pattern $patterns {
        foreach at [occurrences $text $pattern] {
            lappend spans [list $at [expr {$at + [string length $pattern]}] $index]
        }
        incr index
    }
    return $spans
}

# The same for each run of whole pieces that folds to what a pattern folds to.
proc model::folded_spans {text patterns unit options} {
    lassign {"" 0 0 stops} folded_text offset folded_offset verdict
    foreach {piece folded} [folded_pieces $text $unit $options] {
        if {$folded ne ""} {
            set start_of($folded_offset) $offset
            append folded_text $folded
            incr folded_offset [string length $folded]
            set verdict takes
        } elseif {$verdict ne "stops"} {
            set verdict [behind_match $piece $options]
        }
        incr offset [string length $piece]
        if {$verdict eq "takes"} {set end_of($folded_offset) $offset}
    }
    lmap span [exact_spans $folded_text [lmap pattern $patterns {fold $pattern $unit $options}]] {
        lassign $span start end index
        if {![info exists start_of($start)] || ![info exists end_of($end)]} continue
        list $start_of($start) $end_of($end) $index
    }
}

# No piece that is a letter is longer than 4 bytes, so 5 bytes either way decide.
proc model::stands_alone {text unit start end {options {}}} {
    if {"loose" in $options} {
        return [expr {([neighbour $text $start -1] ne "letter" || [neighbour $text $start 1] eq "lone") &&
                      ([neighbour $text $end 1] ne "letter" || [neighbour $text $end -1] eq "lone")}]
    }
    expr {![ends_in_letter [string range $text $start-5 $start-1] $unit] &&
          ![starts_with_letter [string range $text $end $end+4] $unit]}
}

# For each byte of `text`, the position of the character that holds it.
proc model::positions {text unit} {
    binary scan $text cu* values
    set pos 0
    lmap value $values {
        incr pos [expr {$pos == 0 || $unit eq "byte" || ($value & 0xc0) != 0x80}]
    }
}

# The rows of rk_matches, each {pos len byte_offset byte_len index-of-the-pattern}.
proc model::matches {text patterns unit options} {
    if {[folding_options $options] eq ""} {
        set spans [exact_spans $text $patterns]
    } else {
        set spans [folded_spans $text $patterns $unit $options]
    }
    set positions [positions $text $unit]
    set rows [lmap span [lsort -integer -index 0 [lsort -integer -decreasing -index 1 $spans]] {
        lassign $span start end index
        set pos [lindex $positions $start]
        if {$pos eq [lindex $positions [expr {$start - 1}]]} continue
        if {"word" in $options && ![stands_alone $text $unit $start $end $options]} continue
        set last_pos [lindex $positions [expr {$end - 1}]]
        list $pos [expr {$last_pos - $pos + 1}] $start [expr {$end - $start}] $index
    }]
    expr {"disjoint" in $options ? [disjoint $rows] : $rows}
}

proc model::disjoint {rows} {
    set free 0
    lmap row $rows {
        lassign $row - - offset size
        if {$offset < $free} continue
        set free [expr {$offset + $size}]
        set row
    }
}

# ---- What the functions make of those rows

# rk_find in a text of `length` characters.
proc model::find {rows length start nth} {
    if {$start > 0} {
        set positions [lmap row $rows {if {[lindex $row 0] < $start} continue; lindex $row 0}]
    } else {
        set last [expr {$length + $start + 1}]
        set positions [lreverse [lmap row $rows {if {[lindex $row 0] > $last} continue; lindex $row 0}]]
    }
    expr {$nth <= [llength $positions] ? [lindex $positions $nth-1] : 0}
}

proc model::find_empty_pattern {length start} {
    set pos [expr {$start > 0 ? $start : $length + $start + 1}]
    expr {1 <= $pos && $pos <= $length + 1 ? $pos : 0}
}

# rk_translate with one tag for each pattern, of which NULL keeps the match. With the same tag for
# all, this is rk_replace.
proc model::translate {text rows tags} {
    lassign {"" 0} result copied
    foreach row [disjoint $rows] {
        lassign $row - - offset size index
        if {[lindex $tags $index] eq "NULL"} continue
        append result [string range $text $copied $offset-1] [lindex $tags $index]
        set copied [expr {$offset + $size}]
    }
    append result [string range $text $copied end]
}

proc model::highlight {text rows open close html} {
    set escapes [expr {$html ? {& &amp; < &lt; > &gt; \" &quot; ' &#39;} : {}}]
    set stretches {}
    set covered 0
    foreach row $rows {
        lassign $row - - offset size
        if {$offset >= $covered} {lappend stretches $offset {}}
        set covered [expr {max($covered, $offset + $size)}]
        lset stretches end $covered
    }
    lassign {"" 0} result copied
    foreach {start end} $stretches {
        append result [string map $escapes [string range $text $copied $start-1]] \
            $open [string map $escapes [string range $text $start $end-1]] $close
        set copied $end
    }
    append result [string map $escapes [string range $text $copied end]]
}

# ---- Hashes

# The digits that rk_hash sees.
proc model::digits {text unit} {
    lmap character [characters $text $unit] {
        set c [expr {$unit eq "byte" ? [scan $character %c] : [decode $character]}]
        expr {$c < 0 ? 0xfffd : $c}
    }
}

proc model::hash {digits {base 1425089352415399822} {modulus 2305843009213693951}} {
    set hash 0
    foreach digit $digits {set hash [expr {($hash * $base + $digit) % $modulus}]}
    return $hash
}

source $testdir/loose-model.tcl
model::read_unicode
