//! Each help patch and example, clicked all over in a real Pd and in the model of Max.

use std::{fs, os::unix::fs::symlink, path::Path};

use gomax_objects::reference::all;
use gomax_patches::{Point, files_in};

use super::{assert_none, by_name, difference, meaning, model::Max, pd, shipped, translate};
use crate::support::{
    Folder, Patch,
    layout::{Canvas, Item, patches_in},
    library, source,
};

/// No clock in a patch keeps step with this.
const PAUSE_MS: f64 = 613.37;

/// One topic opens other patches, and the other measures a sine whose 32-bit noise only Pd has.
const LEFT_OUT: [&str; 2] = ["examples", "analyze"];

/// The taps' own message, and those that would reach for the network.
const NOT_CLICKED: [&str; 3] = ["seed ", "listen ", "connect "];

/// It stands in for the analyser, since the model has no sound, and answers with a sweep.
const EAR: &str = "#N canvas 0 0 400 300 12;
#X obj 20 20 inlet; #X obj 20 50 route bang; #X obj 20 80 f; #X obj 20 110 + 7; #X obj 20 140 mod 53;
#X obj 20 170 t f f f; #X msg 20 200 \\$1 \\$1; #X obj 20 260 outlet; #X obj 150 200 + 50; #X msg 150 230 pitch \\$1;
#X obj 150 260 outlet;
#X connect 0 0 1 0; #X connect 1 0 2 0; #X connect 2 0 3 0; #X connect 3 0 4 0; #X connect 4 0 5 0; #X connect 5 0 6 0;
#X connect 6 0 7 0; #X connect 5 1 8 0; #X connect 8 0 9 0; #X connect 9 0 10 0; #X connect 5 2 2 1;
";

/// Records that print what goes to each name and to each envelope and object of a window, and that seed our objects.
fn taps(file: &str, window: &Canvas) -> String {
    let (mut records, mut count, objects) = (String::new(), window.items.len(), all());
    let mut add = |text: &str, from: Option<(usize, usize)>, to: Option<usize>| {
        let kind = if text.starts_with("seed") { "msg" } else { "obj" };
        records += &format!("#X {kind} 900 {} {};\n", 30 * count, text.replace('$', "\\$"));
        records.extend(from.map(|(from, outlet)| format!("#X connect {from} {outlet} {count} 0;\n")));
        records.extend(to.map(|to| format!("#X connect {count} 0 {to} 0;\n")));
        count += 1;
        Some((count - 1, 0))
    };
    for (place, item) in window.items.iter().enumerate() {
        let print = format!("print {file}/{}/{place}", window.name.replace(".pd", ""));
        let ours = objects.iter().find(|object| Some(object.name) == item.class());
        let receive = match item.class() {
            Some("r" | "receive") => item.words.get(1),
            Some("cnv") => item.words.get(5).filter(|name| name.to_string() != "empty"),
            _ => None,
        };
        if let Some(name) = receive {
            let receiver = add(&format!("r {name}"), None, None);
            add(&format!("{print}{}", if item.is_backdrop() { "" } else { "/any-order" }), receiver, None);
        }
        if ours.is_some() || matches!(item.class(), Some("line~" | "vline~" | "noteout")) {
            let is_control = |from: &Item| from.kind == "msg" || from.class().is_some_and(|it| !it.ends_with('~'));
            for cord in window.cords.iter().filter(|cord| cord.to == place && is_control(&window.items[cord.from])) {
                add(&print, Some((cord.from, cord.outlet)), None);
            }
        }
        if ours.is_some_and(|object| {
            object
                .messages
                .iter()
                .chain(object.topics.iter().flat_map(|topic| &topic.rows))
                .any(|(form, _)| form.starts_with("seed "))
        }) {
            let loadbang = add("loadbang", None, None);
            add("seed 1", loadbang, Some(place));
        }
    }
    records
}

/// A window after its subpatches, as in the file.
fn in_file_order(window: &Canvas) -> Vec<&Canvas> {
    let inner = window.items.iter().filter(|item| item.kind == "restore").filter_map(|item| item.inside.as_ref());
    inner.flat_map(in_file_order).chain([window]).collect()
}

/// A copy of the shipped patches, with taps and with no sound, in which Pd finds the externals.
fn tapped_copy() -> (Folder, gomax_patches::Package) {
    let (folder, root) = (Folder::new(), source("help-patches"));
    let patches = patches_in(&root);
    for path in files_in(&root).unwrap() {
        let copy = format!("help-patches/{}", path.strip_prefix(&root).unwrap().display());
        if !patches.contains(&path) {
            folder.write(&copy, fs::read(&path).unwrap());
            continue;
        }
        let (patch, text) = (Canvas::read(&path, &patches), fs::read_to_string(&path).unwrap());
        let name = patch.name.replace(".pd", "");
        let parts: Vec<_> = text
            .split("#X restore")
            .zip(in_file_order(&patch))
            .map(|(text, it)| text.to_string() + &taps(&name, it))
            .collect();
        let line = |line: &str| match line.split(' ').nth(4) {
            Some("spectral~") if line.starts_with("#X obj") && name.starts_with("grains") => {
                line.replace("spectral~", "ear~")
            }
            _ => line
                .replace("pd dsp 1", "pd dsp 0")
                .replace(" random ", " f ")
                // A worker ends at another logical time in each run.
                .replace(" -async 1", "")
                .replace("openpanel", "spigot")
                .replace("savepanel", "spigot"),
        };
        folder.write(&copy, parts.join("#X restore").lines().map(line).collect::<Vec<_>>().join("\n"));
    }
    folder.write("help-patches/abstractions/ear~.pd", EAR);
    for path in files_in(&source("models")).unwrap() {
        let name = path.strip_prefix(source("")).unwrap().display();
        folder.write(&name.to_string(), fs::read(&path).unwrap());
    }
    let package = translate(&folder).unwrap_or_else(|faults| panic!("{faults}"));
    package.write(&folder.path("max")).unwrap();
    symlink(folder.path("models"), folder.path("help-patches/models")).unwrap();
    for path in files_in(library()).unwrap().iter().filter(|path| path.extension().is_some_and(|it| it == "pd_linux")) {
        symlink(path, folder.path("help-patches").join(path.file_name().unwrap())).unwrap();
    }
    (folder, package)
}

/// Where to click in a box, from its corner: once in a control, and in each control of a graph on the parent.
fn targets(item: &Item) -> Vec<Point> {
    match (item.kind.as_str(), item.class(), &item.inside) {
        ("obj", _, Some(inside)) if inside.graph.is_some() => {
            let margins = inside.graph.unwrap().corner;
            let shifted = |it: &Item| targets(it).into_iter().map(move |at| (at, it.corner)).collect::<Vec<_>>();
            let points = inside.items.iter().filter(|it| it.kind == "obj").flat_map(shifted);
            let points = points.map(|(at, corner)| [0, 1].map(|axis| at[axis] + corner[axis] - margins[axis]));
            points.filter(|at| (0..2).all(|axis| (0.0..item.size[axis]).contains(&at[axis]))).collect()
        }
        // Clicked, `$1` is 0 in Pd and the last value in Max.
        ("msg", ..) if !item.text.contains('$') => vec![[8.0, 8.0]],
        (_, Some("bng" | "tgl" | "hsl" | "hradio" | "vradio"), _) => vec![item.size.map(|size| (size * 0.63).floor())],
        _ => Vec::new(),
    }
}

/// The window's name in Pd, the place there, the box in Max, and the place in that.
type Click = (String, Point, usize, Point);

/// Those of a window and of its subpatches that have no cords. Boxes are matched by their order among their kind.
fn clicks(window: &Canvas, max: &Max, holder: Option<usize>) -> Vec<Click> {
    let nodes = |is_wanted: &dyn Fn(usize) -> bool| {
        (0..max.nodes.len()).filter(|&id| max.nodes[id].parent == holder && is_wanted(id)).collect::<Vec<_>>()
    };
    let classes = ["message", "button", "toggle", "slider", "tab", "radiogroup", "bpatcher"];
    let is_control = |item: &&Item| {
        let shows_boxes = item.inside.as_ref().is_some_and(|it| it.graph.is_some() && !it.items.is_empty());
        shows_boxes
            || matches!(&*item.kind, "msg" | "listbox" | "symbolatom")
            || item.class() == Some("vsl")
            || !targets(item).is_empty()
    };
    let controls = window.items.iter().filter(is_control).zip(nodes(&|id| classes.contains(&&*max.nodes[id].class)));
    let mut clicks = Vec::new();
    // In Pd, the taps of a related help patch would print among those of this one.
    let is_see_also = |item: &Item| window.name.contains("-help") && item.class() == Some("gomax.open");
    let is_clicked = |item: &Item| !is_see_also(item) && !NOT_CLICKED.iter().any(|word| item.text.contains(word));
    for (item, id) in controls.filter(|(item, _)| is_clicked(item)) {
        let on_parent = |at: Point| [0, 1].map(|axis| at[axis] + item.corner[axis]);
        clicks.extend(targets(item).into_iter().map(|at| (window.name.clone(), on_parent(at), id, at)));
    }
    let is_topic =
        |inside: &&Canvas| holder.is_none() && window.name.contains("-help") && !LEFT_OUT.contains(&&*inside.name);
    let has_cords = |place| window.cords.iter().any(|cord| [cord.from, cord.to].contains(&place));
    let subpatches =
        window.items.iter().enumerate().filter(|(place, item)| item.kind == "restore" && !has_cords(*place));
    for inside in subpatches.filter_map(|(_, item)| item.inside.as_ref()).filter(is_topic) {
        let named = nodes(&|id| max.nodes[id].class == "p" && max.nodes[id].arguments[0].to_string() == inside.name);
        clicks.extend(named.first().into_iter().flat_map(|&id| self::clicks(inside, max, Some(id))));
    }
    clicks
}

fn max_name(path: &Path) -> String {
    let name = path.file_stem().unwrap().to_str().unwrap();
    name.strip_suffix("-help").map_or(format!("{name}.maxpat"), |object| format!("{object}.maxhelp"))
}

fn is_for_opening(path: &Path) -> bool {
    !path.parent().unwrap().ends_with("abstractions")
}

#[test]
fn each_opens_with_no_fault_no_console_line_and_no_sound() {
    let folder = Folder::new();
    shipped().write(&folder.path("")).unwrap();
    for path in patches_in(&source("help-patches")).iter().filter(|path| is_for_opening(path)) {
        let max = Max::open(shipped(), &max_name(path), folder.path("media"), false);
        max.wait(3000.0);
        assert_none(&max.faults.borrow());
        let console = max.console.take();
        assert!(by_name(&console).keys().all(|name| name.ends_with('~')), "{}: {console:?}", path.display());
    }
}

#[test]
fn the_buttons_of_a_help_patch_open_its_examples() {
    let max = Max::open(shipped(), "gomax.maxhelp", source("models"), false);
    let is_in_examples = |id: usize| {
        max.nodes[id]
            .parent
            .is_some_and(|it| max.nodes[it].arguments.first().is_some_and(|name| name.to_string() == "examples"))
    };
    (0..max.nodes.len()).filter(|&id| is_in_examples(id)).for_each(|id| max.click(id, [5.0; 2]));
    assert_none(&max.faults.borrow());
    assert_eq!(by_name(&max.console.take())["opened"][..2], ["meta-piano.maxpat", "additive.maxpat"]);
}

#[test]
fn each_sends_the_same_messages_as_in_pd() {
    let (folder, package) = tapped_copy();
    let (patches, mut faults) = (patches_in(&folder.path("help-patches")), Vec::new());
    for path in patches.iter().filter(|path| is_for_opening(path)) {
        let patch = Canvas::read(path, &patches);
        let models = [false, true]
            .map(|is_backwards| Max::open(&package, &max_name(path), folder.path("max/media"), is_backwards));
        let clicks = clicks(&patch, &models[0], None);
        let mut script =
            vec![format!("pd open {} {}", patch.name, path.parent().unwrap().to_str().unwrap().replace(' ', "\\ "))];
        for (window, [x, y], ..) in &clicks {
            script.push(format!("{PAUSE_MS} pd-{window} vis 1, mouse {x} {y} 1 0, mouseup {x} {y} 1"));
        }
        script.push(format!("{}", PAUSE_MS - 1.0));
        let pd = pd().play(&Folder::new(), &Patch::default(), &script);
        let pd = by_name(&pd);
        assert!(pd.keys().any(|name| name.contains('/')), "{}", patch.name);

        for (max, is_backwards) in models.iter().zip([false, true]) {
            for (_, _, id, at) in &clicks {
                max.wait(PAUSE_MS);
                max.click(*id, *at);
            }
            max.wait(PAUSE_MS);
            max.quit();
            let console = max.console.take();
            let heard = by_name(&console);
            let names = pd.keys().chain(heard.keys().filter(|name| !pd.contains_key(*name)));
            let differences = names.filter(|name| name.contains('/') || **name == "error").filter_map(|name| {
                let [mut pd, mut heard] = [&pd, &heard].map(|it| it.get(name).cloned().unwrap_or_default());
                let prints = max
                    .nodes
                    .iter()
                    .filter(|node| node.class == "print" && node.arguments[0].to_string() == *name)
                    .count();
                // Max has no order among receivers, and so none among the copies of an abstraction.
                if is_backwards || prints > 1 || name.ends_with("any-order") {
                    [&mut pd, &mut heard]
                        .into_iter()
                        .for_each(|lines| lines.sort_by(|a, b| meaning(a).partial_cmp(&meaning(b)).unwrap()));
                }
                // An abstraction that Max has its own version of has no taps.
                let difference = difference(&pd, &heard).filter(|_| prints > 0 || *name == "error")?;
                Some(format!("{name}: {difference}"))
            });
            faults.extend(
                max.faults.take().into_iter().chain(differences).take(3).map(|it| format!("{}: {it}", patch.name)),
            );
        }
    }
    assert_none(&faults);
}
