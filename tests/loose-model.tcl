# The model of `loose` for one code point, worked out afresh from Unicode's data files. Part of
# model.tcl. The files are read at the first use, as most tests need none of them.

# Whether the file gives the code point `c` one of the `values`.
proc model::has_property {c file values} {
    foreach {first last} [property_ranges $file $values] {
        if {$first <= $c && $c <= $last} {return 1}
    }
    return 0
}

model::remembered property_ranges {file values} {
    variable folder
    set pattern "(?n)^(\\w+)(?:\\.\\.(\\w+))? *;\[^#\]*\\m(?:[join $values |])\\M"
    set found {}
    foreach line [lsearch -all -inline -regexp [split [read_file $folder/$file] \n] [join $values |]] {
        if {[regexp $pattern $line - first last]} {lappend found {*}[numbers "$first [lindex "$last $first" 0]"]}
    }
    set found
}

proc model::is_space {c} {
    has_property $c PropList.txt White_Space
}

proc model::is_invisible {c} {
    has_property $c DerivedCoreProperties.txt Default_Ignorable_Code_Point
}

proc model::is_unspaced {c} {
    expr {[has_property $c Scripts.txt {Han Hiragana Katakana Hangul Thai Lao Khmer Myanmar}] ||
          ([has_property $c ScriptExtensions.txt {Hani Hira Kana}] &&
           ([class $c] in {L M N} || $c in [codes_of ゛゜]))}
}

# Fills `weights` (code point -> first-level weights) and `plainest` (weight -> code point).
model::remembered read_collation {_} {
    variable folder
    variable weights
    variable plainest
    variable names
    foreach line [split [read_file $folder/allkeys.txt] \n] {
        if {![regexp {^(\w+) +; (\S+)} $line - code elements]} continue
        set c [scan $code %x]
        set levels [string map {[. {} [* {} . { } ] { }} $elements]
        set weights($c) [lmap {first - -} $levels {if {$first eq "0000"} continue; set first}]
        if {[llength $weights($c)] != 1 || [info exists ::model::decomposition($c)] ||
            [info exists ::model::compatibility($c)] || [info exists ::model::case_folding($c)]} continue
        set rank [format {%03d %d %s %06x} [llength $levels] [string match {* LETTER SMALL *} $names($c)] \
            [lrange $levels 1 2] $c]
        if {![info exists best($weights($c))] || [string compare $rank $best($weights($c))] < 0} {
            set best($weights($c)) $rank
            set plainest($weights($c)) $c
        }
    }
}

# The plainest characters that sort as `c` does.
proc model::sorts_as {c} {
    variable weights
    variable plainest
    read_collation once
    if {![info exists weights($c)]} {return $c}
    if {[regexp {^(FB[4-9AB].) (....)$} $weights($c) - high low]} {
        return [expr {("0x$high" & 0x3f) << 15 | "0x$low" & 0x7fff}]
    }
    lmap weight $weights($c) {
        if {![info exists plainest($weight)]} {return $c}
        set plainest($weight)
    }
}

proc model::codes_of {string} {
    lmap character [split $string ""] {scan $character %c}
}

set model::spellings {
    ' ‘’‚‛‹›′ʹʻʼʽˈ´׳  {"} “”„‟«»″ʺ〝〞〟״  / ⁄∕  ~ 〜  ゝ ヽ  \u3099 ゛  \u309a ゜
    b ᴃ  d ᴆꝱ  e ɛᶓəǝ  o ɔ  g ɡ  h ɧ  hv ƕ  i ıɩ  j ȷ  l ꝇꝲ  m ꝳ  n ŋꝴ  oi ƣ  q ĸ  r ꝵꝶ  t ꝷ  th þᵺꝥꝧ  ue ᵫ  v ỽ
    \u0627 \u0671\u0672\u0673  \u0643 \u06a9  \u064a \u06cc  ... ⋯
}

# A mark that collation ignores, and a reader does not.
proc model::is_meaningful {c} {
    set file IndicSyllabicCategory.txt
    expr {[format %x $c] in {338 e4d ecd 17c6 3099 309a} ||
          [has_property $c $file {Vowel_Dependent Tone_Mark Visarga}] ||
          ([has_property $c $file Bindu] && $::model::categories($c) eq "Mc")}
}

# What `c` stands for at the next remove; `c` itself if it is folded already.
proc model::loose_step {c} {
    variable categories
    variable compatibility
    if {[is_invisible $c] || (0x363 <= $c && $c <= 0x36f)} {return {}}
    if {[is_space $c]} {return 32}
    if {![info exists categories($c)] || $categories($c) in {Cc Cf}} {return $c}
    if {$c < 0x10000} {
        foreach {plain group} $::model::spellings {
            if {[string first [format %c $c] $group] >= 0} {return [codes_of $plain]}
        }
    }
    if {[has_property $c PropList.txt Dash] && $c ni [codes_of ⁓〰゠᐀]} {return 45}
    if {[info exists ::model::decomposition($c)]} {return $::model::decomposition($c)}
    if {[info exists compatibility($c)]} {
        return [expr {[lindex $compatibility($c) 0] == 32 ? [sorts_as $c] : $compatibility($c)}]
    }
    if {[regexp {^LATIN (?:SMALL |CAPITAL )*LETTER (?:SMALL CAPITAL |BARRED |DOTLESS |LONG )?([A-Z]|AE|OE|DZ)(?: BAR| DIGRAPH)?$} \
             [regsub { WITH .*} $::model::names($c) ""] - letters]} {
        return [codes_of [string tolower $letters]]
    }
    if {[info exists ::model::case_folding($c)] && $c != 0x345} {return $::model::case_folding($c)}
    set plain [sorts_as $c]
    expr {$plain eq "" && [is_meaningful $c] ? $c : $plain}
}

model::remembered loose {c} {
    set parts [loose_step $c]
    if {$parts ne $c} {
        set folded {}
        foreach part $parts {
            set composite [expr {$folded eq "" ? "" : [composite [lindex $folded end] $part]}]
            if {$composite eq ""} {lappend folded {*}[loose $part]} {lset folded end $composite}
        }
        set parts $folded
    }
    set parts
}

# mark -> {base composite ...}, for the composites that are letters of their own.
model::remembered composites {_} {
    variable decomposition
    variable weights
    read_collation once
    set found {}
    foreach c [lsort -integer [array names decomposition]] {
        lassign $decomposition($c) base mark
        if {$mark eq "" || $base == 0x627 || [info exists ::model::case_folding($c)]} continue
        if {$mark == 0x3099 || $mark == 0x309a || $weights($c) ne [concat $weights($base) $weights($mark)]} {
            dict lappend found $mark $base $c
        }
    }
    set found
}

# The one character that the folded `base` and the `c` after it make, or "".
proc model::composite {base c} {
    if {$c < 0x300} {return ""}
    set mark [expr {[dict exists [composites once] $c] ? $c : [loose $c]}]
    if {[llength $mark] != 1} {return ""}
    if {0x1100 <= $base && $base <= 0x1112 && 0x1161 <= $c && $c <= 0x1175} {
        return [expr {0xac00 + ($base - 0x1100) * 588 + ($c - 0x1161) * 28}]
    }
    if {0x11a8 <= $c && $c <= 0x11c2 && 0xac00 <= $base && $base <= 0xd7a3 && ($base - 0xac00) % 28 == 0} {
        return [expr {$base + $c - 0x11a7}]
    }
    if {![dict exists [composites once] $mark]} {return ""}
    foreach {bare composite} [dict get [composites once] $mark] {
        if {$bare == $base || (0x30a0 < $bare && $bare < 0x3100 && $bare - 0x60 == $base)} {return $composite}
    }
}
