//! The front pages of the help patches, played.

use crate::support::{
    Folder,
    layout::{Canvas, patches_in},
    library,
    player::{Console, Player, symbol},
    sound::Sound,
};

/// The gain of the output when its switch has set the volume to 75.
const GAIN: f64 = 0.75 * 0.75;

fn front_page(file: &str) -> Canvas {
    Canvas::read(&library().join(file), &patches_in(library()))
}

/// Patches a receiver to the box that starts with `text`, in a window that has gained `probes`, and sends it `messages`.
fn tell(player: &mut Player, window: &Canvas, probes: usize, text: &str, messages: &[&str]) {
    let (name, receiver) = (&window.name, window.items.len() + probes);
    player.send(&format!("pd-{name} obj 0 0 r told"));
    player.send(&format!("pd-{name} connect {receiver} 0 {} 0", window.find(text)));
    for message in messages {
        player.send(&format!("told {message}"));
    }
}

/// The number at `place` in each message.
fn column(messages: &[String], place: usize) -> Vec<f64> {
    messages.iter().map(|message| message.split(' ').nth(place).unwrap().parse().unwrap()).collect()
}

fn mean(numbers: &[f64]) -> f64 {
    numbers.iter().sum::<f64>() / numbers.len() as f64
}

fn assert_clean(console: &Console, sound: &Sound) {
    assert_eq!(console.of("error"), [""; 0]);
    // A peak below the gain would not clip at full volume either.
    assert!((0.05..GAIN).contains(&sound.peak()), "the peak is {}", sound.peak());
}

mod granwave {
    use super::*;

    const FILE: &str = "granwave~-help.pd";
    const DRONE: &str = "wave 2, window hann";

    fn open() -> Player {
        let mut help = Player::open(FILE);
        tell(&mut help, &front_page(FILE), 0, "granwave~", &["seed 1"]);
        help.switch_sound_on();
        help
    }

    /// The strongest of the sines at every 5 Hz from `low` to `high`.
    fn strongest(sound: &Sound, low: u32, high: u32) -> f64 {
        (low..=high).step_by(5).map(|hertz| sound.amplitude_at(hertz.into())).fold(0.0, f64::max)
    }

    #[test]
    fn each_cloud_sounds_in_its_range_until_it_is_stopped() {
        let clouds = [
            ("wave 1, window decay", 700, 2800),
            (DRONE, 105, 115),
            ("wave 1, window gauss", 300, 900),
            ("wave 3, window decay", 105, 115),
        ];
        for (cloud, low, high) in clouds {
            let (console, sound) = open().click(cloud).at(1500).click("stop").record(3000);

            assert_clean(&console, &sound);
            let playing = sound.during(1000..1250);
            assert!(strongest(&playing, low, high) > 4.0 * strongest(&playing, 20, low / 2), "{cloud}");
            assert!(sound.during(2900..3000).peak() < 1e-4, "{cloud}");
        }
    }

    #[test]
    fn a_topic_takes_over_from_the_front_page_and_plays_its_own_sound() {
        let mut help = open();
        help.click(DRONE).at(500).enter("sample");
        let page = front_page(FILE);
        tell(&mut help, page.items[page.find("pd sample")].inside.as_ref().unwrap(), 0, "granwave~", &["seed 1"]);
        let (console, sound) = help.click("position 520").click("tgl").record(2500);

        assert_clean(&console, &sound);
        let frozen = sound.during(2000..2500);
        // The second of the four notes has 330 Hz.
        assert!(strongest(&frozen, 320, 340) > 30.0 * strongest(&frozen, 105, 225));
    }

    #[test]
    fn the_four_notes_are_worked_out_to_their_end() {
        let mut help = open();
        help.at(500).enter("sample");
        let page = front_page(FILE);
        let sample = page.items[page.find("pd sample")].inside.as_ref().unwrap();
        tell(&mut help, sample, 0, "granwave~", &["seed 1", "position 1700 1700", "gain 1"]);
        let (console, sound) = help.click("tgl").record(2500);

        assert_eq!(console.of("error"), [""; 0]);
        let frozen = sound.during(2000..2500);
        // The last has 550 Hz.
        assert!(strongest(&frozen, 540, 560) > 30.0 * strongest(&frozen, 105, 450));
    }
}

mod spectral {
    use super::*;

    const FILE: &str = "spectral~-help.pd";
    const BIN: f64 = 44_100.0 / 1024.0;

    /// What the meters show during a second of the sound beside `button`, and after it has been stopped.
    fn measure(button: &str) -> (Vec<f64>, Vec<f64>) {
        let mut help = Player::open(FILE);
        let page = front_page(FILE);
        tell(&mut help, page.items[page.find("pd sounds")].inside.as_ref().unwrap(), 0, "granwave~", &["seed 1"]);
        help.watch("gomax.meter centroid", 0, "centroid").watch("gomax.meter spread", 0, "spread");
        let (console, sound) = help.switch_sound_on().click_beside(button).at(1000).click_beside("stop").record(1800);

        assert_clean(&console, &sound);
        let [centroids, spreads] = ["centroid", "spread"].map(|name| column(&console.of(name), 0));
        assert_eq!((centroids.last(), spreads.last()), (Some(&0.0), Some(&0.0)), "{button}");
        (centroids[20..80].into(), spreads[20..80].into())
    }

    #[test]
    fn the_centroid_follows_the_pitch_and_the_spread_the_width() {
        let [low, high, wide] = ["low", "high", "wide"].map(measure);

        for (centroids, expected) in [(&low.0, 220.0), (&high.0, 1760.0), (&wide.0, 2100.0)] {
            let found = mean(centroids) * BIN;
            assert!((found / expected - 1.0).abs() < 0.15, "found {found} Hz, expected {expected}");
        }
        assert!(mean(&wide.1) > 10.0 * mean(&low.1).max(mean(&high.1)));
    }

    #[test]
    fn drops_have_silence_between_them() {
        let (centroids, _) = measure("drops");
        assert!(centroids.contains(&0.0) && centroids.iter().any(|&centroid| centroid * BIN > 400.0));
    }

    #[test]
    fn the_array_is_measured_on_a_click_alone_even_with_dsp_on() {
        let mut help = Player::open(FILE);
        help.switch_sound_on().enter("analyze").watch("gomax.meter centroid", 0, "centroid");
        let centroids = column(&help.click("0").at(100).click("3840").at(200).play().of("centroid"), 0);

        assert!(matches!(centroids[..], [beginning, end] if beginning > 1.0 && end > 2.0 * beginning), "{centroids:?}");
    }
}

mod grcontrol {
    use super::*;

    const FILE: &str = "grcontrol-help.pd";
    const STEP_MS: u32 = 140;
    const CELL: f64 = 26.0;

    fn open() -> Player {
        let mut help = Player::open(FILE);
        help.watch("pd judge", 0, "step").watch("pd move", 0, "place");
        tell(&mut help, &front_page(FILE), 2, "grcontrol -async 1 15", &["seed 1", "reset"]);
        help
    }

    #[test]
    fn it_finds_the_target_and_follows_when_that_is_moved() {
        let mut help = open();
        help.click_beside("<- play").at(300 * STEP_MS - 1);
        // The row of targets ends 8 pixels before its comment.
        help.click_at("<- the target", [-8.0 - (15.0 - 3.5) * CELL, 8.0]);
        let steps = help.at(600 * STEP_MS).play().of("step");

        let (places, rewards) = (column(&steps, 0), column(&steps, 1));
        for (first, target) in [(0, 11.0), (300, 3.0)] {
            let is_near = |step: &usize| (places[*step] - target).abs() <= 1.0;
            assert!((first..first + 300).all(|step| rewards[step] == if is_near(&step) { 1.0 } else { -1.0 }));
            // By chance it would be a fifth.
            let hits = (first + 200..first + 300).filter(is_near).count();
            assert!(hits >= 70, "{hits} of 100 notes are near {target}");
        }
    }

    #[test]
    fn it_plays_the_note_that_it_shows() {
        let (console, sound) = open().switch_sound_on().at(100).click_beside("<- play").record(3000);

        assert_clean(&console, &sound);
        let place = column(&console.of("place"), 0)[0] as usize;
        let key = 48 + [0, 2, 4, 7, 9][place];
        assert_eq!(sound.during(100..100 + STEP_MS).strongest_key(40..90), key);
    }

    #[test]
    fn each_button_opens_its_example() {
        for name in ["1-one-slider", "2-two-sliders", "3-deviation", "4-tiles", "5-duet"] {
            let mut help = Player::open(FILE);
            help.enter("examples").click_beside(&format!("grains-{name}"));
            // A message to a window that is not open is an error.
            assert_eq!(help.send(&format!("pd-grains-{name}.pd vis 1")).play().0, [""; 0], "{name}");
        }
    }
}

#[test]
fn the_buttons_at_the_foot_open_the_related_help_patches() {
    for (file, related) in [
        ("gomax-help.pd", &["gomax_gui", "granwave~", "spectral~", "grcontrol"][..]),
        ("hmsl-help.pd", &["hmsl_gui", "gomax", "granwave~"]),
        ("granwave~-help.pd", &["spectral~", "grcontrol"]),
        ("spectral~-help.pd", &["granwave~", "grcontrol"]),
        ("grcontrol-help.pd", &["granwave~", "spectral~", "gomax"]),
        ("ensemble~-help.pd", &["granwave~", "spectral~"]),
    ] {
        let mut help = Player::open(file);
        for name in related {
            // A message to a window that is not open is an error.
            help.click(&format!("gomax.open {name}-help.pd")).send(&format!("pd-{name}-help.pd dirty 0"));
        }
        assert_eq!(help.play().0, [""; 0], "{file}");
    }
}

#[test]
fn each_topic_on_files_writes_reads_and_reverts_and_shows_the_answers() {
    for object in ["gomax", "gomax_gui", "hmsl", "ensemble~", "grcontrol"] {
        let (folder, mut help) = (Folder::new(), Player::open(format!("{object}-help.pd")));
        let file = symbol(&folder.path("mine"));
        help.enter("files").reach("", "write $1", "save").reach("", "read $1", "load");
        for (outlet, answer) in ["loaded", "written", "error"].into_iter().enumerate() {
            help.watch("route loaded", outlet, answer);
        }
        help.send(&format!("save symbol {file}")).wait().send(&format!("load symbol {file}")).wait();
        assert_eq!(help.play().0, ["written: bang", "loaded: bang"], "{object}");
        assert_eq!(help.click("revert").wait().play().of("error"), [""; 0], "{object}");
    }
}
