# The text window of the object whose number is $id. window.rs is the other end.
if {![namespace exists ::gomax]} {
    namespace eval ::gomax {}
    trace add execution exit enter ::gomax::rescue
}

proc ::gomax::send {id args} {
    pdsend "gomax-windows gomax-window $id [join $args]"
}

proc ::gomax::open {id} {
    set w .gomaxtext$id
    if {[winfo exists $w]} {
        wm deiconify $w
        raise $w
        focus $w.text
        return
    }
    toplevel $w
    wm protocol $w WM_DELETE_WINDOW [list ::gomax::close $id]
    set modifier [expr {[tk windowingsystem] eq "aqua" ? "Command" : "Control"}]
    frame $w.foot
    button $w.foot.save -text Save -command [list ::gomax::save $id]
    button $w.foot.revert -text "Revert to file" -command [list ::gomax::revert $id]
    button $w.foot.outside -text "Open file in editor" -command [list ::gomax::send $id outside]
    label $w.remark -anchor w -justify left -padx 6 -pady 4
    text $w.text -width 90 -height 28 -font TkFixedFont -undo 1 -wrap char -padx 6 -pady 4 -highlightthickness 0 \
        -background white -foreground black -insertbackground black -yscrollcommand [list $w.bar set]
    scrollbar $w.bar -command [list $w.text yview]
    $w.text tag configure mistake -background #fbd9d5
    $w.text tag lower mistake
    pack $w.foot.save $w.foot.revert $w.foot.outside -side left -padx 3 -pady 3
    pack $w.foot $w.remark -side bottom -fill x
    pack $w.bar -side right -fill y
    pack $w.text -fill both -expand 1
    # Pd's own keys, which are bound to "all", are for patches.
    bindtags $w.text [list $w.text Text $w]
    bind $w.text <$modifier-s> "::gomax::save $id; break"
    bind $w.text <$modifier-w> "::gomax::close $id; break"
    bind $w.text <$modifier-a> "$w.text tag add sel 1.0 end; break"
    bind $w.text <<Modified>> [list ::gomax::retitle $id]
    bind $w.remark <Configure> {%W configure -wraplength [expr {%w - 16}]}
    set ::gomax::titles($id) ""
    set ::gomax::known($id) ""
    focus $w.text
}

proc ::gomax::retitle {id} {
    set w .gomaxtext$id
    wm title $w "[expr {[$w.text edit modified] ? "*" : ""}]$::gomax::titles($id)"
}

proc ::gomax::show {id title text remark is_error line column has_file} {
    set w .gomaxtext$id
    if {![winfo exists $w]} return
    set ::gomax::titles($id) $title
    $w.remark configure -text $remark -foreground [expr {$is_error ? "#b3261e" : "#55534d"}]
    foreach button {revert outside} {
        $w.foot.$button configure -state [expr {$has_file ? "normal" : "disabled"}]
    }
    $w.text tag remove mistake 1.0 end
    if {[$w.text edit modified] && $text ne $::gomax::known($id)} {
        $w.remark configure -foreground #b3261e -text "The model has changed since this text was shown. Saving replaces it."
    }
    if {![$w.text edit modified]} {
        set ::gomax::known($id) $text
        set old [$w.text get 1.0 end-1c]
        if {$old ne $text} {
            $w.text edit separator
            $w.text replace 1.0 end-1c $text
            $w.text edit separator
            if {$old eq ""} { $w.text edit reset }
            $w.text mark set insert 1.0
            $w.text edit modified 0
        }
        if {$line > 0} {
            $w.text tag add mistake $line.0 "$line.0 + 1 line"
            $w.text mark set insert $line.[expr {$column - 1}]
            $w.text see insert
        }
    }
    ::gomax::retitle $id
}

proc ::gomax::save {id} {
    set w .gomaxtext$id
    if {[$w.foot.save cget -state] eq "disabled"} return
    set utf16 [expr {"utf-16" in [encoding names] ? "utf-16" : "unicode"}]
    set ::gomax::known($id) [$w.text get 1.0 end-1c]
    binary scan [encoding convertto $utf16 $::gomax::known($id)] tu* units
    # Pd takes only some 4,000 bytes in one message.
    for {set first 0} {$first < [llength $units]} {incr first 500} {
        ::gomax::send $id part {*}[lrange $units $first [expr {$first + 499}]]
    }
    ::gomax::send $id save
    $w.text edit modified 0
}

proc ::gomax::revert {id} {
    .gomaxtext$id.text edit modified 0
    ::gomax::send $id revert
}

proc ::gomax::close {id} {
    set w .gomaxtext$id
    if {[$w.text edit modified] && [$w.foot.save cget -state] ne "disabled"} {
        switch [tk_messageBox -parent $w -type yesnocancel -icon question -message "Save the changes to this text?"] {
            yes { ::gomax::save $id }
            cancel return
        }
    }
    destroy $w
    ::gomax::send $id close
}

# What has been typed and not saved stays to be copied.
proc ::gomax::abandon {id} {
    set w .gomaxtext$id
    if {![winfo exists $w]} return
    if {![$w.text edit modified]} { return [destroy $w] }
    foreach button {save revert outside} { $w.foot.$button configure -state disabled }
    $w.remark configure -foreground #b3261e -text "This text's object is gone. Copy what you want to keep."
}

# Pd has ended, so what has been typed and not saved can only go to a file.
proc ::gomax::rescue {args} {
    foreach id [array names ::gomax::titles] {
        unset ::gomax::titles($id)
        set w .gomaxtext$id
        if {![winfo exists $w] || ![$w.text edit modified]} continue
        catch {
            set path [tk_getSaveFile -parent $w -title "Keep the unsaved text" -initialfile unsaved.gomax \
                -initialdir $::env(HOME)]
            set file [::open $path w]
            fconfigure $file -encoding utf-8
            puts -nonewline $file [$w.text get 1.0 end-1c]
            ::close $file
        }
    }
}
