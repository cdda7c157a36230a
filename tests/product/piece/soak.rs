//! The piece plays on while objects and agents come and go. `SOAK_MINUTES=60` makes it an hour.

use std::env;

use super::{assert_only, notes, numbers, open};
use crate::support::{Pd, player::Player};

/// One of each object lives for most of so many ms.
const ROUND: u32 = 5000;

/// Each box, and what it is told. They are at work when they are deleted.
const GUESTS: [(&str, &str); 9] = [
    ("gomax night-garden.gomax", "bind guest-plan, async 1, pace 900, goal frog=2 bird=2 light=3"),
    ("hmsl night-garden.hmsl", "bind guest-score, garden start, Wind start, Rain start, Fireflies start"),
    ("granwave~", "wave 3, dur 300, speed 20, start"),
    ("ensemble~ 5 2 night-garden.xml", "/ensemble/Frog WALK :POS 1 1 :TIME 9"),
    ("spectral~ 1024", "average 8, describe pitch"),
    ("grcontrol 100 100 5", "tiles 4 10, 1 2 1, 30 40 -1, 5 6 1"),
    ("ensemble_gui", "bang"),
    ("hmsl_gui guest-score", "show harmony"),
    ("gomax_gui guest-plan", "level 1"),
];
/// The notes are printed, and the grains go through the world to the analyser. Each guest is followed by its receiver.
const CORDS: [&str; 4] = ["2 0 18 0", "4 0 6 0", "6 0 8 0", "6 2 12 0"];

fn invite(player: &mut Player) {
    for (place, (text, _)) in GUESTS.iter().enumerate() {
        player.send(&format!("pd-guests obj 0 0 {text}, obj 0 0 r guest-{place}"));
        player.send(&format!("pd-guests connect {} 0 {} 0", 2 * place + 1, 2 * place));
    }
    player.send("pd-guests obj 0 0 print guest");
    CORDS.iter().for_each(|cord| _ = player.send(&format!("pd-guests connect {cord}")));
    for (place, (_, messages)) in GUESTS.iter().enumerate() {
        player.send(&format!("guest-{place} {messages}"));
    }
    player.send(
        "world /ensemble/Environment CREATE_AGENT :CLASS Singer :NAME Echo :X-POSITION 9 0 \
         :X-Voice.mapping Mouth-system:capture_4",
    );
}

fn dismiss(player: &mut Player) {
    player.send("pd-guests clear").send("world /ensemble/Environment DESTROY_AGENT :NAME Echo");
}

/// Prints under `level` the level of the sum of each singer and both ears, which one NaN would make a NaN, and under
/// `canary` that of a sound with one such sample. The arrays and filters that a recording passes would hide it.
fn add_meters(player: &mut Player) {
    let singers = ["*~ 0.45", "*~ 0.2", "*~ 0.55", "*~ 0.25", "*~ 0.3"].map(|text| (text, 0));
    for (text, outlet) in singers.into_iter().chain([("ensemble~", 0), ("ensemble~", 1)]) {
        player.hang("pd garden", text, outlet, "throw~ all");
    }
    player.send("pd-meters obj 0 0 catch~ all, obj 0 0 env~ 32768, obj 0 0 print level");
    player.send("pd-meters obj 0 0 r spike, obj 0 0 vline~, obj 0 0 *~ 1e+38, obj 0 0 *~ 0");
    player.send("pd-meters obj 0 0 env~ 32768, obj 0 0 print canary");
    player.send("pd-meters obj 0 0 r memory, obj 0 0 file handle, obj 0 0 print memory");
    for from in [0, 1, 3, 4, 5, 6, 7, 9, 10] {
        player.send(&format!("pd-meters connect {from} 0 {} 0", from + 1));
    }
    player.send("spike 1000 0 1000, 0 0 1000.03");
}

/// Pd's resident memory in kB, from the bytes of its `/proc/self/status`.
fn resident(bytes: &str) -> f64 {
    let status: String = bytes.split(' ').filter_map(|byte| byte.parse::<u8>().ok()).map(char::from).collect();
    status.split_once("VmRSS:").unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn memory_stays_flat_no_note_hangs_and_no_sample_is_nan() {
    let minutes = env::var("SOAK_MINUTES").map_or(3, |minutes| minutes.parse().unwrap());
    let end = minutes * 60_000;
    let mut player = open();
    player.send("pd-night-garden.pd obj 900 0 pd meters, obj 900 30 pd guests");
    add_meters(&mut player);
    player.click_beside("drift");
    for start in (0..end).step_by(ROUND as usize) {
        invite(player.at(start + 100));
        // No two rounds in a row end at the same point of a beat.
        dismiss(player.at(start + 4000 + start / ROUND * 37 % 750));
        player.send("memory open /proc/self/status, 1000, close");
    }
    let console = player.click_beside("sleep").at(end + 30_000).play_in(Pd::bare().taking_up_to(60 * minutes));
    assert_only(&console, &["guest", "level", "canary", "memory"]);

    let (played, guests) = (notes(&console, "score"), notes(&console, "guest"));
    let longest = played.iter().map(|note| note.end - note.start).fold(0.0, f64::max);
    assert!(played.len() as u32 > 300 * minutes && longest < 3000.0, "{} notes, one of {longest} ms", played.len());
    assert!(guests.len() as u32 > 300 * minutes && guests.iter().all(|note| note.end.is_finite()));

    let levels = numbers(&console, "level");
    assert!(numbers(&console, "canary").iter().any(|level| level.is_nan()));
    assert!(levels.iter().all(|level| level.is_finite()));
    // Pd's full scale is 100 dB. A level comes every 0.37 s.
    let (playing, asleep) = (&levels[10..levels.len() - 85], levels[levels.len() - 1]);
    assert!(playing.iter().all(|level| (60.0..100.0).contains(level)) && asleep == 0.0);

    // In the first third, the allocator and the tables are still finding their size.
    let memory: Vec<_> = console.of("memory").iter().map(|bytes| resident(bytes)).collect();
    let thirds: Vec<_> = memory.chunks(memory.len() / 3).map(|it| it.iter().copied().fold(0.0, f64::max)).collect();
    println!("{} rounds, {} and {} notes, most kB in each third {thirds:?}", memory.len(), played.len(), guests.len());
    assert!(thirds[2] - thirds[1] < 256.0, "{thirds:?}");
}
