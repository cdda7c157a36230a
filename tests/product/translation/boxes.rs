//! Single boxes, given the same messages in a real Pd and in the model of Max.

use gomax_objects::Atom;

use super::{
    assert_none, by_name,
    cases::{CASES, Case},
    difference,
    model::{Max, SAMPLES_IN_A_FILE, atoms},
    pd, translated,
};
use crate::support::{Folder, Patch};

fn messages(list: &str) -> impl Iterator<Item = (usize, &str)> {
    let with_inlet =
        |message| str::split_once(message, "> ").map_or((0, message), |(inlet, it)| (inlet.parse().unwrap(), it));
    list.split_terminator(", ").map(with_inlet)
}

fn open(patch: &impl ToString, abstractions: &[(&str, &Patch)]) -> Max {
    Max::open(&translated(&patch.to_string(), abstractions).unwrap(), "mine.maxpat", "".into(), false)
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
    script.push("100".into());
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
        max.wait(100.0);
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
    let package = translated(&patch.to_string(), &[]).unwrap();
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
