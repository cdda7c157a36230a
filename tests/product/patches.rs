//! What every shipped patch has in common.

use std::{path::PathBuf, thread};

use crate::support::{
    Folder, Patch, Pd,
    layout::{Canvas, Item, patches_in},
    library,
    player::{Player, symbol},
};

fn shipped() -> Vec<(PathBuf, Canvas)> {
    let paths = patches_in(library());
    assert!(paths.iter().any(|path| path.ends_with("gomax-help.pd")));
    paths.iter().map(|path| (path.clone(), Canvas::read(path, &paths))).collect()
}

/// Asserts that `faults` finds nothing in any window of any patch.
fn check_windows(faults: impl Fn(&Canvas) -> Vec<String>) {
    let mut found = Vec::new();
    for (_, patch) in shipped() {
        for window in patch.windows() {
            found.extend(faults(window).iter().map(|fault| format!("{}, {}: {fault}", patch.name, window.name)));
        }
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

fn boxes(window: &Canvas) -> Vec<&Item> {
    window.items.iter().filter(|item| !item.is_backdrop()).collect()
}

#[test]
fn each_opens_with_no_search_path_no_console_line_and_dsp_off() {
    for (path, patch) in shipped() {
        assert_eq!(Player::open(path).at(3000).play().0, [""; 0], "{}", patch.name);
    }
}

#[test]
fn each_is_silent_on_opening_even_if_dsp_is_on() {
    for (path, patch) in shipped().iter().filter(|(_, patch)| patch.uses("gomax.output~")) {
        for mut player in [Player::open_without_waiting(path), Player::open(path)] {
            let (_, sound) = player.send("pd dsp 1").record(1000);
            assert_eq!(sound.peak(), 0.0, "{}", patch.name);
        }
    }
}

#[test]
fn two_copies_of_each_run_side_by_side() {
    for (path, patch) in shipped().iter().filter(|(_, patch)| patch.uses("gomax.output~")) {
        let console = Player::open_without_waiting(path).open_again().send("pd dsp 1").at(1000).play();
        assert!(console.0.iter().all(|line| line == "dsp: bang"), "{}: {:?}", patch.name, console.0);
    }
}

fn open_and_close_under_valgrind<'a>(paths: impl Iterator<Item = &'a PathBuf>) {
    let mut script = vec!["pd dsp 1".to_string()];
    for path in paths {
        let name = path.file_name().unwrap().display();
        script.push(format!("pd open {name} {}", symbol(path.parent().unwrap())));
        script.push(format!("20 pd-{name} menuclose 1"));
    }
    // It shows that DSP has run to the end.
    let mut witness = Patch::default();
    let snapshot = witness.chain(&["r level", "sig~", "snapshot~"]);
    witness.hang(snapshot, 0, &["print signal"]);
    let look = witness.object("r look");
    witness.connect(look, 0, snapshot, 0);
    script.extend(["level 7", "5 look bang"].map(String::from));
    let console = Pd::bare().checking_memory().taking_up_to(600).play(&Folder::new(), &witness, &script);
    assert_eq!(console, ["signal: 7"]);
}

#[test]
fn each_opens_runs_and_closes_with_no_misuse_of_memory() {
    let paths = &patches_in(library());
    thread::scope(|scope| {
        for first in 0..2 {
            scope.spawn(move || open_and_close_under_valgrind(paths.iter().skip(first).step_by(2)));
        }
    });
}

#[test]
fn sound_leaves_only_through_the_shared_output() {
    check_windows(|window| {
        let has_dac = window.items.iter().any(|item| item.class() == Some("dac~"));
        Vec::from_iter((has_dac && window.name != "gomax.output~.pd").then(|| "a [dac~] of its own".into()))
    });
}

#[test]
fn each_has_font_12() {
    for (_, patch) in shipped() {
        assert_eq!(patch.font, Some(12), "{}", patch.name);
    }
}

#[test]
fn windows_fit_a_small_screen_and_show_all_their_boxes() {
    check_windows(|window| {
        let sticks_out = |item: &&Item| {
            (0..2).any(|axis| item.corner[axis] < 0.0 || item.corner[axis] + item.size[axis] > window.size[axis])
        };
        let too_large = (window.size[0] > 720.0 || window.size[1] > 700.0).then(|| format!("{:?}", window.size));
        window
            .items
            .iter()
            .filter(sticks_out)
            .map(|item| format!("[{}] sticks out", item.text))
            .chain(too_large)
            .collect()
    });
}

#[test]
fn no_box_overlaps_another() {
    check_windows(|window| {
        let boxes = boxes(window);
        let pairs = boxes.iter().enumerate().flat_map(|(place, a)| boxes[..place].iter().map(move |b| (a, b)));
        pairs.filter(|(a, b)| a.overlaps(b)).map(|(a, b)| format!("[{}] overlaps [{}]", a.text, b.text)).collect()
    });
}

#[test]
fn no_cord_runs_through_text() {
    check_windows(|window| {
        let mut faults = Vec::new();
        for cord in &window.cords {
            for item in boxes(window).iter().filter(|item| item.is_crossed_by(window.ends_of(cord))) {
                faults.push(format!("a cord from [{}] crosses [{}]", window.items[cord.from].text, item.text));
            }
        }
        faults
    });
}
