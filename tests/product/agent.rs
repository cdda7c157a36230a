use crate::support::*;
#[test]
fn smoke() {
    let folder = Folder::new();
    folder.write("m.gomax", "var x: 0..3 operator Up out(&(x) 0.5, a &(x), &(x), bang) post(x := x+1)");
    let mut p = Patch::default();
    let g = p.chain(&["r in", "gomax m.gomax"]);
    p.hang(g, 0, &["print L"]);
    p.hang(g, 1, &["print R"]);
    println!(
        "{:#?}",
        Pd::with_library().play(
            &folder,
            &p,
            &[
                "in goal x=2",
                "in state",
                "in goal x 0.2",
                "in gaol",
                "in 3",
                "in bang",
                "in list",
                "in limit 0",
                "in search fff"
            ]
        )
    );
}
