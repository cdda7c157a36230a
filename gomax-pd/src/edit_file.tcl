# Opens the text file at the absolute $path in the system's editor.
switch [tk windowingsystem] {
    aqua { set editor {open -t} }
    win32 { set editor notepad }
    default { set editor xdg-open }
}
if {[catch {exec -- {*}$editor [file nativename $path] &} cause]} {
    ::pdwindow::error "gomax: cannot start an editor ($cause); open $path yourself\n"
}
