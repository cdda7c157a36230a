//! The files, against a table of Max's objects that the translator does not use.

use std::collections::HashMap;

use gomax_objects::reference::all;
use gomax_patches::Rect;
use serde_json::{Value, json};

use super::{
    assert_none,
    cases::{CASES, UNPLAYED},
    shipped, translated,
};
use crate::support::{Folder, Patch, layout::patches_in, source};

const TOOLBARS: f64 = 60.0;

fn file(name: &str) -> Option<Value> {
    let (_, contents) = shipped().0.iter().find(|(path, _)| *path == name || path.ends_with(&format!("/{name}")))?;
    Some(serde_json::from_slice(contents).unwrap_or_default())
}

fn boxes(patcher: &Value) -> impl Iterator<Item = &Value> + Clone {
    patcher["boxes"].as_array().unwrap().iter().map(|it| &it["box"])
}

fn text(fields: &Value) -> &str {
    fields["text"].as_str().or(fields["maxclass"].as_str()).unwrap()
}

fn count(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// Asserts that `faults` finds nothing in any window of any patcher, nor of one with all of the vocabulary.
fn check_windows(faults: impl Fn(&Value) -> Vec<String>) {
    let is_patcher = |(path, _): &(&String, _)| path.ends_with(".maxpat") || path.ends_with(".maxhelp");
    let parsed =
        |(path, contents): (&String, &Vec<u8>)| (path.clone(), serde_json::from_slice::<Value>(contents).unwrap());
    let mut vocabulary = Patch::default();
    CASES.iter().map(|case| &case.0).chain(UNPLAYED).for_each(|text| _ = vocabulary.object(text));
    let vocabulary = translated(&vocabulary.to_string(), &[]).unwrap();
    let files: Vec<_> = shipped().0.iter().chain(&vocabulary.0).filter(is_patcher).map(parsed).collect();
    let mut windows: Vec<_> = files.iter().map(|(path, json)| (path.clone(), &json["patcher"])).collect();
    let mut found = Vec::new();
    while let Some((name, patcher)) = windows.pop() {
        found.extend(faults(patcher).iter().map(|fault| format!("{name}: {fault}")));
        let inner = boxes(patcher).filter(|it| it["patcher"]["classnamespace"] == "box");
        windows.extend(inner.map(|it| (format!("{name}, {}", text(it)), &it["patcher"])));
    }
    assert_none(&found);
}

/// The inlets and outlets that Max would give a box.
fn ports(fields: &Value) -> Option<[usize; 2]> {
    let line = if fields["maxclass"] == "newobj" { text(fields) } else { fields["maxclass"].as_str()? };
    let words: Vec<_> = line.split(' ').take_while(|word| !word.starts_with('@')).collect();
    let (class, arguments) = (words[0], words.len() - 1);
    let abstraction = file(fields["name"].as_str().unwrap_or(&format!("{class}.maxpat")));
    if let Some(patcher) = fields.get("patcher").or(abstraction.as_ref().map(|it| &it["patcher"])) {
        let is = |it: &Value, port: &str| {
            it["maxclass"] == format!("{port}let") || class == "gen~" && text(it).starts_with(port)
        };
        return Some(["in", "out"].map(|port| boxes(patcher).filter(|it| is(it, port)).count()));
    }
    if let Some(object) = all().iter().find(|object| object.name == class) {
        let fixed = [
            object.signals.inlets.len().max(1) + object.side_inlets.len(),
            object.signals.outlets.len() + object.outlets.len(),
        ];
        let saved = ["numinlets", "numoutlets"].map(|name| count(&fields[name]));
        return (object.is_view != (fields["maxclass"] == "newobj")).then_some(if object.chooses_signals {
            saved
        } else {
            fixed
        });
    }
    let first = words.get(1).and_then(|word| word.parse().ok()).unwrap_or(1);
    let uses = |inlet: &usize| ["$f", "$i"].iter().any(|kind| line.contains(&format!("{kind}{inlet}")));
    Some(match class {
        "t" | "unpack" | "adc~" => [1, arguments],
        "pack" => [arguments, 1],
        "dac~" => [arguments, 0],
        "pipe" => [arguments, arguments - 1],
        "route" | "sel" => [arguments + 1; 2],
        "gate" => [2, first],
        "sfrecord~" => [first, 1],
        "ctlin" => [1, 3 - arguments],
        "sprintf" => [1, 1],
        "expr" => [(1..=9).take_while(uses).count().max(1), 1],
        _ => {
            let mut rows =
                include_str!("max-objects.txt").lines().skip(1).map(|row| row.split(' ').collect::<Vec<_>>());
            let row = rows.find(|row| row[2..].contains(&class))?;
            [0, 1].map(|place| row[place].parse().unwrap())
        }
    })
}

#[test]
fn each_box_is_maxs_or_ours_and_has_the_ports_that_it_claims() {
    check_windows(|patcher| {
        let is_wrong = |it: &&Value| ports(it) != Some(["numinlets", "numoutlets"].map(|name| count(&it[name])));
        boxes(patcher).filter(is_wrong).map(|it| format!("[{}] has {:?}", text(it), ports(it))).collect()
    });
}

#[test]
fn each_cord_joins_two_ports_and_signals_go_only_where_they_may() {
    check_windows(|patcher| {
        let by_id: HashMap<_, _> = boxes(patcher).map(|it| (&it["id"], it)).collect();
        let lines = patcher["lines"].as_array().unwrap().iter().map(|it| &it["patchline"]);
        let is_wrong = |line: &&Value| {
            let [(from, outlet), (to, inlet)] =
                ["source", "destination"].map(|end| (by_id[&line[end][0]], count(&line[end][1])));
            let class = text(to).split(' ').next().unwrap();
            let takes_signals = class.ends_with('~') || matches!(class, "p" | "bpatcher" | "outlet");
            outlet >= count(&from["numoutlets"])
                || inlet >= count(&to["numinlets"])
                || from["outlettype"][outlet] == "signal" && !takes_signals
        };
        lines.filter(is_wrong).map(Value::to_string).collect()
    });
}

#[test]
fn no_box_overlaps_another_or_leaves_its_window() {
    check_windows(|patcher| {
        let rect = |numbers: &Value| {
            let [x, y, width, height] = [0, 1, 2, 3].map(|place| numbers[place].as_f64().unwrap());
            Rect { corner: [x, y], size: [width, height] }
        };
        // A keyboard's rows of buttons lie under its picture.
        let solid: Vec<_> =
            boxes(patcher).filter(|it| it["ignoreclick"] != 1).map(|it| (it, rect(&it["patching_rect"]))).collect();
        let mut faults = Vec::new();
        for (place, (fields, area)) in solid.iter().enumerate() {
            let hit = solid[..place].iter().filter(|(_, other)| other.overlaps(area));
            faults.extend(hit.map(|(other, _)| format!("[{}] overlaps [{}]", text(fields), text(other))));
            let is_outside =
                |axis: usize| area.corner[axis] < 0.0 || area.end(axis) + TOOLBARS > rect(&patcher["rect"]).size[axis];
            faults.extend(
                (fields["hidden"] != 1 && (0..2).any(is_outside)).then(|| format!("[{}] sticks out", text(fields))),
            );
        }
        faults
    });
}

#[test]
fn each_file_that_a_box_names_is_in_the_package() {
    let kinds: Vec<_> =
        shipped().0.keys().filter_map(|path| path.rsplit_once('.')).map(|it| it.1).chain(["pd"]).collect();
    check_windows(|patcher| {
        let texts = boxes(patcher).filter(|it| it["maxclass"] != "comment").map(text);
        // What a patch saves is not there yet.
        let words = texts.filter(|text| !text.starts_with("write")).flat_map(|text| text.split([' ', ',', ';']));
        let names = words.filter(|word| word.rsplit_once('.').is_some_and(|(_, kind)| kinds.contains(&kind)));
        names.filter(|name| file(name).is_none() && !name.starts_with("lost.")).map(String::from).collect()
    });
}

#[test]
fn each_object_has_its_help_and_a_reference_page_with_all_its_messages() {
    for object in all() {
        assert!(shipped().0.contains_key(&format!("help/{}.maxhelp", object.name)), "{}", object.name);
        let page = String::from_utf8(shipped().0[&format!("docs/{}.maxref.xml", object.name)].clone()).unwrap();
        let page = roxmltree::Document::parse(&page).unwrap();
        let names = |tag| {
            page.descendants().filter(|it| it.has_tag_name(tag)).map(|it| it.attribute("name")).collect::<Vec<_>>()
        };
        assert_eq!(names("c74object"), [Some(object.name)]);
        assert_eq!(names("method"), Vec::from_iter(object.messages.iter().map(|(form, _)| form.split(' ').next())));
        let has_document = ["gomax", "gomax_gui", "grcontrol", "ensemble~", "hmsl"].contains(&object.name);
        assert_eq!(names("attribute"), Vec::from_iter(has_document.then_some(Some("embed"))));
    }
}

#[test]
fn the_flag_that_keeps_a_document_becomes_an_attribute() {
    let mut patch = Patch::default();
    for text in
        ["gomax -k a.gomax", "hmsl -async 1 -k", "ensemble~ -k -async 1 1 4", "grcontrol -async 1 4 2", "hmsl a -k"]
    {
        patch.object(text);
    }
    patch.chain(&["gomax_gui -k -async 1 piece", "print"]);
    let package = translated(&patch.to_string(), &[]).unwrap();
    let file: Value = serde_json::from_slice(&package.0["examples/mine.maxpat"]).unwrap();
    let all: Vec<_> = boxes(&file["patcher"]).collect();
    let texts: Vec<_> = all.iter().rev().filter_map(|it| it["text"].as_str()).take(5).collect();
    let expected = [
        "gomax a.gomax @embed 1",
        "hmsl -async 1 @embed 1",
        "ensemble~ -async 1 1 4 @embed 1",
        "grcontrol -async 1 4 2",
        "hmsl a -k",
    ];
    assert_eq!(texts, expected);
    let view = all.iter().find(|it| it["maxclass"] == "gomax_gui").unwrap();
    assert_eq!(
        (&view["args"], &view["embed"], &view["numoutlets"]),
        (&json!(["-async", 1, "piece"]), &json!(1), &json!(1))
    );
    assert_eq!(file["patcher"]["lines"][0]["patchline"]["source"], json!([view["id"], 0]));
}

#[test]
fn each_example_is_there_and_one_is_the_packages_home() {
    for example in patches_in(&source("help-patches/examples")) {
        assert!(file(example.with_extension("maxpat").file_name().unwrap().to_str().unwrap()).is_some());
    }
    assert!(file(file("package-info.json").unwrap()["homepatcher"].as_str().unwrap()).is_some());
}

#[test]
fn writing_again_clears_old_patches_and_nothing_else() {
    let folder = Folder::new();
    let strangers = folder.write("help/mine.maxhelp", "");
    shipped().write(&folder.path("")).unwrap();
    assert!(strangers.exists(), "the folder was not this package's");
    let external = folder.write("externals/gomax.mxe64", "");
    shipped().write(&folder.path("")).unwrap();
    assert!(external.exists() && !strangers.exists() && folder.path("help/gomax.maxhelp").exists());
}
