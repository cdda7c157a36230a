# Opens the text file at the absolute $path in the system's editor, or else shows it in a window.
switch [tk windowingsystem] {
    aqua { set editor {open -t} }
    win32 { set editor notepad }
    default { set editor xdg-open }
}
if {[catch {exec -- {*}$editor [file nativename $path] &}]} {
    destroy .gomaxfile
    wm title [toplevel .gomaxfile] "[file tail $path] (read only)"
    text .gomaxfile.text -width 100 -height 36 -font TkFixedFont -yscrollcommand {.gomaxfile.bar set}
    pack [scrollbar .gomaxfile.bar -command {.gomaxfile.text yview}] -side right -fill y
    pack .gomaxfile.text -fill both -expand 1
    catch {
        set file [open $path]
        fconfigure $file -encoding utf-8
        try { read $file } finally { close $file }
    } content
    .gomaxfile.text insert end $content
    .gomaxfile.text configure -state disabled
}
