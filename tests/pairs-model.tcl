# The brute-force counterpart of rk_pairs.

source $testdir/copy-model.tcl

# The windows of a spelled document.
proc windows_of {spelled min_len} {
    set size [string length $spelled]
    set width [expr {min($min_len, $size)}]
    set windows {}
    for {set i 0} {$size > 0 && $i + $width <= $size} {incr i} {
        lappend windows [string range $spelled $i [expr {$i + $width - 1}]]
    }
    return $windows
}

# For each character of a document, 1 if it lies in one of the `shared` windows, and otherwise 0.
proc covered_by {spelled windows shared} {
    set covered [string repeat 0 [string length $spelled]]
    set i 0
    foreach window $windows {
        set width [string length $window]
        if {$window in $shared} {
            set covered [string replace $covered $i [expr {$i + $width - 1}] [string repeat 1 $width]]
        }
        incr i
    }
    return $covered
}

# Each passage is a run of shared windows, and together they hold every covered character.
proc check_evidence {json shared a b what} {
    upvar 1 characters characters windows windows covered covered
    set width [string length [lindex $shared 0]]
    set runs {}
    for {set i 0} {$i < [llength $windows($a)]} {incr i} {
        foreach j [lsearch -all -exact $windows($b) [lindex $windows($a) $i]] {
            for {set n 0} {[set window [lindex $windows($a) $i+$n]] in $shared &&
                           $window eq [lindex $windows($b) $j+$n]} {incr n} {}
            if {$n == 0} continue
            set count [expr {$n + $width - 1}]
            dict set runs [concat [original_range $characters($a) $i $count] \
                [original_range $characters($b) $j $count]] {}
        }
    }
    set passages [rows_of_four [regexp -all -inline {\d+} $json]]
    expect $passages [lsort -integer -index 0 $passages] "the order of passages: $what"
    foreach passage $passages {
        expect [dict exists $runs $passage] 1 "passage $passage of $a and $b: $what"
    }
    foreach side [list $a $b] column {0 2} {
        foreach character $characters($side) bit [split $covered($side) ""] {
            set at [lindex $character 1]
            set holders [lmap passage $passages {
                lassign [lrange $passage $column end] pos len
                expr {$pos <= $at && $at < $pos + $len}
            }]
            if {$bit} {expect [expr {1 in $holders}] 1 "character $at of $side, $a and $b: $what"}
        }
    }
}

# `members` is a list of {is_template bytes}, none of them empty.
proc check_pairs {members min_len most options type} {
    set unit [expr {$type eq "BLOB" ? "byte" : "char"}]
    set values {}
    set documents {}
    set holders {}
    set id 0
    foreach member $members {
        lassign $member is_template bytes
        incr id
        lappend values "([expr {$is_template ? "NULL" : $id}], CAST(x'[hex $bytes]' AS $type))"
        set characters($id) [folded_characters $bytes $unit $options]
        set spelled($id) [spell $characters($id) letters]
        set windows($id) [windows_of $spelled($id) $min_len]
        foreach window [lsort -unique $windows($id)] {
            dict incr holders $window [expr {$is_template ? $most + 1 : 1}]
        }
        if {!$is_template} {lappend documents $id}
    }
    set query "SELECT * FROM rk_pairs((SELECT rk_set(column2, column1) FROM (VALUES [join $values ,])),
        $min_len, $most, '$options')"
    set rows {}
    foreach {a b a_coverage b_coverage longest json} [db eval $query] {
        lappend rows [list $a $b $a_coverage $b_coverage $longest]
        set evidence($a,$b) $json
    }

    set expected {}
    foreach a $documents {
        foreach b [lrange $documents [lsearch $documents $a]+1 end] {
            set shared [lmap window [lsort -unique $windows($a)] {
                if {$window ni $windows($b) || [dict get $holders $window] > $most} continue
                set window
            }]
            if {$shared eq ""} continue
            set shares [lmap side [list $a $b] {
                set covered($side) [covered_by $spelled($side) $windows($side) $shared]
                expr {double([regexp -all 1 $covered($side)]) / [string length $covered($side)]}
            }]
            set longest [tcl::mathfunc::max {*}[lmap run [split $covered($a) 0] {string length $run}]]
            lappend expected [list [tcl::mathfunc::max {*}$shares] [list $a $b {*}$shares $longest]]
            if {[info exists evidence($a,$b)]} {check_evidence $evidence($a,$b) $shared $a $b $query}
        }
    }
    expect $rows [lmap row [lsort -real -decreasing -index 0 $expected] {lindex $row 1}] $query
}

# A text and some patchworks of it, of which some are templates.
proc random_members {alphabet options} {
    set original [random_text $alphabet [random_size 5 60]]
    set members [list [list 0 $original]]
    foreach _ [lrepeat [random 1 5] {}] {
        set bytes [patchwork $original $alphabet [random 1 3] $options][pick $alphabet]
        set member [list [expr {[random 0 5] == 0}] [pick [list $bytes $bytes $bytes $original]]]
        set members [linsert $members [random 0 [llength $members]] $member]
    }
    return $members
}
