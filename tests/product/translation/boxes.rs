//! Single boxes, given the same messages in a real Pd and in the model of Max.

use gomax_objects::Atom;
use gomax_patches::Package;

use super::{
    assert_none, by_name, difference,
    model::{Max, SAMPLES_IN_A_FILE, atoms},
    pd, translate,
};
use crate::support::{Folder, Patch};

/// A box, its number of outlets, and its messages. One that starts with `N>` is for the inlet N.
type Case = (&'static str, usize, &'static str);

const NUMBERS: &str = "0, 1, 2.5, -7, -0.25, 13, 70";
const PAIRS: &str = "3, 1> 2, 7, -7, 1> 2.5, 7.5, bang, 9 4, 4";

const CASES: &[Case] = &[
    ("+", 1, PAIRS),
    ("- 1", 1, PAIRS),
    ("* 3", 1, PAIRS),
    ("/ 2", 1, PAIRS),
    (">= 7", 1, PAIRS),
    ("== 7", 1, PAIRS),
    ("&& 1", 1, "0, 0.5, 2, 1> 0, 1"),
    ("pow 2", 1, NUMBERS),
    ("mod 12", 1, NUMBERS),
    ("mod 5", 1, PAIRS),
    ("div 2", 1, PAIRS),
    ("max 1", 1, NUMBERS),
    ("min 1", 1, NUMBERS),
    ("clip 0 2", 1, NUMBERS),
    ("abs", 1, NUMBERS),
    ("wrap", 1, NUMBERS),
    ("sqrt", 1, NUMBERS),
    ("cos", 1, NUMBERS),
    ("int", 1, PAIRS),
    ("f 4", 1, "bang, 1> 2.5, bang, 3"),
    ("mtof", 1, NUMBERS),
    ("ftom", 1, "440, 100.5"),
    ("dbtorms", 1, NUMBERS),
    ("rmstodb", 1, NUMBERS),
    ("change", 1, "0, 0.5, 0.5, 0.75, 1, 1"),
    ("spigot", 1, "5, 1> 1, 6.5, key 60, 1> 0, 7"),
    ("moses 2.5", 2, "0, 2.5, 2.4, 70, -3, 1> -5, -3"),
    ("sel 0", 2, "0, 0.5, 1, 1> 1, 1, 0"),
    ("sel 0 1 2.5", 4, NUMBERS),
    ("sel up down", 3, "symbol down, symbol left, symbol up"),
    ("swap 2.5", 2, "1.5, 1> 3, 4"),
    ("until", 1, "3, 0"),
    ("symbol", 1, "symbol a, bang, hall, 1> symbol b, bang, goal key"),
    ("t b f a", 3, "2.5, 1"),
    ("route 0 1", 3, "0 act 2, 1 5, 1, 1.5 2, 7 8"),
    ("route bang key", 3, "bang, key 60, key, 4 5, loud"),
    ("pack f 0.5 s", 1, "2> symbol a, 1, 1> 2.5, 1.5, 7 8"),
    ("unpack f f s", 3, "1.5 2 a, 3"),
    ("makefilename step-%d", 1, NUMBERS),
    ("makefilename %d%%\\ in\\ range", 1, "12.7"),
    ("makefilename %.4g", 1, "0, 0.0123456, 1234.56, -3.14159"),
    ("makefilename %g\\ Hz", 1, "220.5, 441"),
    ("makefilename to-%s", 1, "symbol hall"),
    ("list append 5 b", 1, "1 2, bang, set a, 1> 7, 1, 1> bang, 3 4, bang"),
    ("list prepend append", 1, "key 60, set 1, bang, 1> 1 2, 3"),
    ("list prepend", 1, "act 1, 1> 0, act 2"),
    (
        "list store -5 0 5",
        1,
        "get 0 1, get 2 1, get 1 2, append 6 7, bang, prepend 9, 1, 1> bang, bang, append a, bang",
    ),
    ("list length", 1, "bang, 1, 1 2 a"),
    ("list split 2", 3, "1 2 3 4, 1, 1> 1, 5 6"),
    ("expr $f1 / 2 + 7 / 2 - int($f1) / 4", 1, NUMBERS),
    ("expr $i1 / 2 + $f2", 1, PAIRS),
    ("expr -$f1*-2 - ($f1-3) - 1e-02", 1, NUMBERS),
    ("expr if($f1 > 1, $f1 % 12, -abs($f1) / 12)", 1, NUMBERS),
    ("expr (1354>>($f1%12))&1", 1, "36, 37, 39, 40, 46"),
    ("expr ($f1 && 1) + !$f1 + ($f1 < 3) / 2 + (1 << 3)", 1, "0, 1, 2.5, -7, 0.5"),
    ("expr fmod($f1, 0.75) + min($f1, 2) * floor($f1 + 0.5)", 1, NUMBERS),
    ("expr $f1 + $f3; 22 + 42 * $f2; 5", 3, "1 2 3, 1> 0.5, 2> -1, 4"),
    ("value shared", 1, "bang, 2.5, bang"),
    ("text define lines", 0, ""),
    ("text set lines 1e+09", 0, "list a 1, list b 2.5 c, symbol word, list b 3, 7, bang"),
    ("text get lines", 1, "0, 1, 2, 4, 5"),
    ("text get lines 1", 1, "0, 1"),
    ("text search lines", 1, "symbol b, symbol none, symbol a"),
    ("text delete lines", 0, "0"),
    ("text size lines", 1, "bang"),
    ("array define curve 5", 0, ""),
    ("s curve", 0, "const 2, 1 -3 4.5"),
    ("tabwrite curve", 0, "1> 4, 70, 0.5 0"),
    ("array get curve 1", 1, "bang"),
    ("array set curve", 0, "8 9"),
    ("array sum curve", 1, "bang"),
    ("send curve", 0, "sinesum 8 0.5 0 0.25"),
    ("tabread curve", 1, "0, 2, 3.7, 10"),
    ("array size curve", 1, "bang, 100, bang"),
    ("samplerate~", 1, "bang"),
    (
        "hsl 100 20 10 50 0 0 empty empty empty 0 0 0 12 #ffffff #000000 #000000 0 0",
        1,
        "12.5, set 20, bang, range 0 9, 3",
    ),
    ("tgl 20 0 empty empty empty 0 0 0 12 #ffffff #000000 #000000 0 1", 1, "bang, bang, set 1, bang, 1"),
    ("hradio 20 1 0 4 empty empty empty 0 0 0 12 #ffffff #000000 #000000 0", 1, "2, set 1, bang"),
];

fn messages(list: &str) -> impl Iterator<Item = (usize, &str)> {
    let with_inlet =
        |message| str::split_once(message, "> ").map_or((0, message), |(inlet, it)| (inlet.parse().unwrap(), it));
    list.split_terminator(", ").map(with_inlet)
}

fn translated(patch: &str, abstractions: &[(&str, &Patch)]) -> (Folder, Package) {
    let folder = Folder::new();
    folder.write("help-patches/mine.pd", patch);
    for (name, abstraction) in abstractions {
        folder.write(&format!("help-patches/abstractions/{name}.pd"), abstraction.to_string());
    }
    let package = translate(&folder).unwrap_or_else(|faults| panic!("{faults}"));
    (folder, package)
}

fn open(patch: &impl ToString, abstractions: &[(&str, &Patch)]) -> Max {
    let (folder, package) = translated(&patch.to_string(), abstractions);
    Max::open(&package, "mine.maxpat", folder.path(""), false)
}

/// The lines of the console, in which there is no fault.
fn console(max: &Max) -> Vec<String> {
    assert_none(&max.faults.borrow());
    max.console.take()
}

#[test]
fn each_answers_as_in_pd_whether_its_whole_numbers_come_as_ints_or_floats() {
    let (mut patch, mut script) = (Patch::default(), Vec::new());
    for (case, (text, outlets, list)) in CASES.iter().enumerate() {
        let object = patch.object(text);
        let inlets: std::collections::BTreeSet<_> = messages(list).map(|(inlet, _)| inlet).collect();
        for inlet in inlets {
            let receiver = patch.object(&format!("r case{case}-{inlet}"));
            patch.connect(receiver, 0, object, inlet);
        }
        let print = patch.object(&format!("print case{case}"));
        for outlet in 0..*outlets {
            let marked = patch.hang(object, outlet, &[&format!("list prepend outlet{outlet}")]);
            patch.connect(marked, 0, print, 0);
        }
        script.extend(messages(list).map(|(inlet, message)| format!("case{case}-{inlet} {message}")));
    }
    let pd = pd().play(&Folder::new(), &patch, &script);
    let pd = by_name(&pd);
    assert_eq!(
        pd.keys().filter(|name| !name.starts_with("case")).map(|name| (name, &pd[name])).collect::<Vec<_>>(),
        []
    );
    assert_eq!(pd.len(), CASES.iter().filter(|case| case.1 > 0).count());

    for as_floats in [false, true] {
        let max = open(&patch, &[]);
        for (name, message) in script.iter().filter_map(|line| line.split_once(' ')) {
            let message = atoms(message.trim_start_matches("symbol ").trim_start_matches("list "));
            let float = |atom: Atom| atom.number().filter(|_| as_floats).map_or(atom, Atom::Float);
            max.send(name, &message.into_iter().map(float).collect::<Vec<_>>());
        }
        let console = console(&max);
        let max = by_name(&console);
        let fault = |(case, (text, ..)): (usize, &Case)| {
            let [pd, max] = [&pd, &max].map(|it| it.get(&*format!("case{case}")).cloned().unwrap_or_default());
            difference(&pd, &max).map(|difference| format!("[{text}]: {difference}"))
        };
        assert_none(&CASES.iter().enumerate().filter_map(fault).collect::<Vec<_>>());
    }
}

#[test]
fn cords_fire_in_pds_order_wherever_their_boxes_lie() {
    for order in [[0, 1, 2], [2, 1, 0], [1, 2, 0]] {
        let mut file = "#N canvas 0 0 400 300 12;\n#X obj 20 20 r go;\n".to_string();
        file.extend((0..3).map(|place| format!("#X obj {} 80 print {place};\n", 20 + 100 * place)));
        file.extend(order.map(|place| format!("#X connect 0 0 {} 0;\n", place + 1)));
        let max = open(&file, &[]);
        max.send("go", &atoms("key 60"));
        assert_eq!(console(&max), order.map(|place| format!("{place}: key 60")));
        assert_eq!(max.nodes.iter().any(|node| node.class == "t"), order != [2, 1, 0]);
    }
}

#[test]
fn an_abstractions_whole_argument_does_not_cut_off_fractions() {
    let (mut patch, mut scale) = (Patch::default(), Patch::default());
    scale.chain(&["inlet", "* $1", "clip 0 $1", "outlet"]);
    patch.chain(&["r go", "scale 3", "print got"]);
    let max = open(&patch, &[("scale", &scale)]);
    max.send("go", &atoms("0.5"));
    assert_eq!(console(&max), ["got: 1.5"]);
}

#[test]
fn the_segments_of_an_envelope_start_at_their_times_and_a_new_one_cancels_them() {
    let mut patch = Patch::default();
    patch.chain(&["r go", "0 4, $1 6 4, 0 900 10(", "vline~"]);
    let max = open(&patch, &[]);
    for (level, ms) in [("0.5", 5.0), ("1", 20.0)] {
        max.send("go", &atoms(level));
        max.wait(ms);
    }
    let wanted = ["0 ms: 0. 4.", "4 ms: 0.5 6.", "5 ms: 0. 4.", "9 ms: 1. 6.", "15 ms: 0. 900."];
    assert_eq!(by_name(&console(&max))["line~"], wanted);
}

#[test]
fn clones_are_reached_as_in_pd() {
    let (mut patch, mut voice) = (Patch::default(), Patch::default());
    voice.chain(&["inlet", "list prepend $1", "print voice"]);
    patch.chain(&["r go", "clone -s 1 voice 3"]);
    let script = ["next 5", "next 6 a", "next 7", "next 8", "all 9", "3 key 60"];
    let folder = Folder::new();
    folder.write("voice.pd", voice.to_string());
    let pd = pd().play(&folder, &patch, &script.map(|message| format!("go {message}")));
    let max = open(&patch, &[("voice", &voice)]);
    script.iter().for_each(|message| _ = max.send("go", &atoms(message)));
    assert_eq!(difference(&by_name(&pd)["voice"], &by_name(&console(&max))["voice"]), None);
}

#[test]
fn a_formula_for_sound_is_code_for_gen() {
    let mut patch = Patch::default();
    patch.object("expr~ -int($v2*3)/2+7/2; pow(1-$v1, 2)");
    let (_, package) = translated(&patch.to_string(), &[]);
    let code = r"out1 = (0 - trunc(in2 * 3)) / 2. + trunc(7 / 2.);\nout2 = pow(1 - in1, 2.);\n";
    assert!(String::from_utf8_lossy(&package.0["examples/mine.maxpat"]).contains(code));
}

#[test]
fn a_sound_file_goes_into_the_buffer_and_its_length_comes_out() {
    let mut patch = Patch::default();
    patch.object("array define sound");
    patch.chain(&["r go", "read -resize $1 sound(", "soundfiler", "print length"]);
    let max = open(&patch, &[]);
    max.send("go", &atoms("\"my song.wav\""));
    assert_eq!(console(&max), [format!("length: {SAMPLES_IN_A_FILE}")]);
}

#[test]
fn a_canvas_is_painted_moved_and_labelled() {
    let mut patch = Patch::default();
    patch.object("cnv 1 30 20 empty face old 6 11 0 12 #ffffff #000000 0");
    patch.chain(&["r go", "color #ff3300, pos 50 60, vis_size 70 8, label two\\ words(", "s face"]);
    let max = open(&patch, &[]);
    max.send("go", &atoms("bang"));
    console(&max);
    let [panel, label] = ["panel", "comment"].map(|class| max.nodes.iter().find(|node| node.class == class).unwrap());
    assert_eq!([panel.rect("bgcolor"), panel.rect("patching_rect")], [[1.0, 0.2, 0.0, 1.0], [50.0, 60.0, 70.0, 8.0]]);
    assert_eq!(label.attributes.borrow()["text"], "two words");
    let [_, y, _, height] = label.rect("patching_rect");
    assert_eq!(y + height / 2.0, 60.0 + 11.0);
}
