//! The experiments, learning on the real audio loop.

use std::ops::Range;

use crate::support::{
    Folder, Patch, Pd,
    layout::{Canvas, patches_in},
    library,
    player::{Console, Player},
    sound::hertz,
};

const FILES: [&str; 5] = [
    "grains-1-one-slider.pd",
    "grains-2-two-sliders.pd",
    "grains-3-deviation.pd",
    "grains-4-tiles.pd",
    "grains-5-duet.pd",
];
const STEP_MS: [u32; 5] = [50, 50, 50, 50, 150];
const RANDOM_POLICY: &str = "epsilon 1";
/// The gain of the output when the first start has set the volume to 70.
const GAIN: f64 = 0.7 * 0.7;

#[derive(Debug, PartialEq)]
struct Step {
    is_in_range: bool,
    is_rewarded: bool,
    /// A centroid in bins, or in the duet a MIDI note.
    heard: f64,
}

fn numbers(message: &str) -> Vec<f64> {
    message.split(' ').filter_map(|word| word.parse().ok()).collect()
}

/// What one learner reported.
#[derive(Debug, PartialEq)]
struct Reports(Vec<String>);

impl Reports {
    fn of(&self, selector: &'static str) -> impl Iterator<Item = Vec<f64>> {
        self.0.iter().filter_map(move |message| message.strip_prefix(selector)).map(numbers)
    }

    fn steps(&self) -> Vec<Step> {
        self.of("step").map(|n| Step { is_in_range: n[0] > 0.0, is_rewarded: n[1] > 0.0, heard: n[2] }).collect()
    }

    fn share_in_range(&self, steps: Range<usize>) -> f64 {
        self.steps()[steps.clone()].iter().filter(|step| step.is_in_range).count() as f64 / steps.len() as f64
    }
}

/// Plays `steps` steps of an experiment and listens to one `reporter`.
fn play(number: usize, reporter: &str, seed: u32, messages: &[&str], steps: usize) -> Reports {
    let mut listener = Patch::default();
    listener.chain(&[&format!("r grains-{number}-{reporter}"), "print report"]);
    let examples = library().join("examples").to_str().unwrap().replace(' ', "\\ ");
    let mut script = vec![format!("pd open {} {examples}", FILES[number - 1]), format!("grains-{number} seed {seed}")];
    script.extend(messages.iter().chain(&["start"]).map(|message| format!("grains-{number} {message}")));
    script.push(format!("{} grains-{number} stop", steps as u32 * STEP_MS[number - 1] - 1));
    let console = Console(Pd::bare().play(&Folder::new(), &listener, &script));
    let reports = Reports(console.of("report"));
    assert_eq!(console.0.iter().find(|line| !line.starts_with("report: ")), None);
    assert_eq!(reports.steps().len(), steps);
    reports
}

/// The median share of `steps` that are in range, over seeds 1 to 10.
fn median_share(number: usize, messages: &[&str], steps: Range<usize>) -> f64 {
    let share = |seed| play(number, "report", seed, messages, steps.end).share_in_range(steps.clone());
    let mut shares: Vec<_> = (1..=10).map(share).collect();
    shares.sort_by(f64::total_cmp);
    (shares[4] + shares[5]) / 2.0
}

fn open(number: usize) -> Player {
    let mut player = Player::open(format!("examples/{}", FILES[number - 1]));
    player.send(&format!("grains-{number} seed 1"));
    player
}

fn click_start(player: &mut Player) -> &mut Player {
    player.click_at("gomax.trial", [18.0, 16.0])
}

#[test]
fn one_slider_is_in_range_for_80_percent_of_steps() {
    let [learned, random] = [&[][..], &[RANDOM_POLICY]].map(|messages| median_share(1, messages, 3000..6000));
    assert!(learned >= 0.8 && random < 0.3, "{learned}, and {random} at random");
}

#[test]
fn tiles_are_in_range_for_95_percent_of_steps() {
    let [learned, random] = [&[][..], &[RANDOM_POLICY]].map(|messages| median_share(4, messages, 1000..2000));
    assert!(learned >= 0.95 && random < 0.3, "{learned}, and {random} at random");
}

/// These two vary so much from seed to seed that only the mean of several shows anything.
#[test]
fn two_sliders_and_deviation_earn_more_than_a_random_policy() {
    for number in [2, 3] {
        let [learned, random] = [&[][..], &[RANDOM_POLICY]].map(|messages| {
            let steps = (1..=10).flat_map(|seed| play(number, "report", seed, messages, 3000).steps().split_off(1500));
            steps.filter(|step| step.is_rewarded).count()
        });
        assert!(2 * learned > 3 * random, "experiment {number}: {learned} rewards, and {random} at random");
    }
}

#[test]
fn the_target_is_bins_10_to_40_and_only_two_experiments_reward_more() {
    for number in 1..=4 {
        let steps = play(number, "report", 1, &[RANDOM_POLICY], 1000).steps();
        assert!(steps.iter().all(|step| step.is_in_range == (10.0..=40.0).contains(&step.heard)));
        assert!(steps.iter().all(|step| step.is_rewarded || !step.is_in_range));
        let has_more = steps.iter().any(|step| step.is_rewarded && !step.is_in_range);
        assert_eq!(has_more, matches!(number, 2 | 3), "experiment {number}");
    }
}

#[test]
fn the_plotted_runs_are_the_rewards_in_a_row() {
    let reports = play(4, "report", 1, &[], 1000);
    let steps = reports.steps();
    let mut runs: Vec<_> = steps.split(|step| !step.is_rewarded).map(|run| run.len() as f64).collect();
    runs.pop();
    runs.retain(|&length| length > 0.0);
    assert!(runs.len() > 5);
    assert_eq!(reports.of("run").flatten().collect::<Vec<_>>(), runs);
}

#[test]
fn a_seed_repeats_a_run() {
    for (number, reporter) in (1..).zip(["report", "report", "report", "report", "harmony"]) {
        let [first, again, other] = [7, 7, 8].map(|seed| play(number, reporter, seed, &[], 100));
        assert_eq!(first, again);
        assert_ne!(first, other);
    }
}

#[test]
fn harmonics_raise_the_centroid() {
    let [sine, harmonics] = ["wave 1", "wave 2"].map(|wave| play(2, "report", 1, &[wave, "position 10"], 2).steps());
    assert!(harmonics[1].heard > 2.0 * sine[1].heard, "{sine:?} {harmonics:?}");
}

#[test]
fn each_reward_adds_1_to_the_deviation_which_wraps_at_100() {
    let mut player = open(3);
    player.watch("gomax.judge", 0, "reward").watch("r $0-grains", 0, "grains");
    let console = click_start(&mut player).at(100_000).play();
    let rewards = console.of("reward").iter().filter(|reward| *reward == "1").count();
    let settings = console.of("grains");
    let deviations: Vec<_> = settings.iter().filter_map(|setting| setting.strip_prefix("deviation ")).collect();
    assert!(rewards > 100);
    assert_eq!(deviations, Vec::from_iter((1..=rewards).map(|count| (count % 100).to_string())));
}

#[test]
fn one_click_makes_sound_at_a_safe_level_and_another_ends_it() {
    for number in 1..=5 {
        let mut player = open(number);
        click_start(&mut player).at(20_000).send(&format!("grains-{number} listen 1")).at(30_000);
        let (console, sound) = click_start(&mut player).record(40_000);
        assert_eq!((console.of("dsp").len(), console.of("error").len()), (1, 0));
        assert!(sound.during(0..20_000).peak() > 0.04, "experiment {number} is too quiet");
        // A peak below the gain would not clip at full volume either.
        assert!(sound.peak() < GAIN, "experiment {number} peaks at {}", sound.peak());
        assert!(sound.during(39_000..40_000).peak() < 0.001, "experiment {number} goes on");
    }
}

#[test]
fn the_centroid_is_heard_three_octaves_down() {
    let [off, on] = [0, 1].map(|listen| {
        let mut player = open(1);
        player.send(&format!("grains-1 listen {listen}")).send("grains-1 position 16");
        // Once it has been measured, the centroid holds until the next step.
        let (console, sound) = click_start(player.send("grains-1 ms 2000").watch("spectral~", 0, "shape")).record(3900);
        let centroid = numbers(&console.of("shape")[1])[0];
        sound.during(3000..3900).amplitude_at(centroid * 44_100.0 / 256.0 / 8.0)
    });
    assert!(on > 0.01 && on > 20.0 * off, "{on}, and {off} with the switch off");
}

mod duet {
    use super::*;

    fn layout() -> Canvas {
        Canvas::read(&library().join("examples").join(FILES[4]), &patches_in(library()))
    }

    #[test]
    fn each_voice_learns_its_own_interval() {
        for (voice, intervals) in [("unison", &[0.0][..]), ("harmony", &[3.0, 4.0, 7.0, 9.0])] {
            let [learned, random] =
                ["epsilon 0.1", RANDOM_POLICY].map(|policy| play(5, voice, 1, &["note 69", policy], 1000));
            let shares = [&learned, &random].map(|reports| reports.share_in_range(500..1000));
            assert!(shares[0] > 0.7 && shares[1] < 0.3, "{voice}: {shares:?}");
            let is_at_an_interval = |step: &Step| intervals.contains(&(step.heard.round() - 69.0));
            assert!(learned.steps().iter().all(|step| step.is_in_range == is_at_an_interval(step)));
        }
    }

    #[test]
    fn a_sung_note_is_answered_higher_up_if_the_microphone_is_on() {
        let duet = layout();
        let microphone = duet.items[duet.find("pd microphone")].inside.as_ref().unwrap();
        let connect = format!("pd-microphone connect {} 0 {} 0", microphone.items.len(), microphone.find("hip~"));
        for (voice, sung, is_on, answer) in
            [("phasor~", 43, 1, 67.0), ("osc~", 57, 1, 69.0), ("phasor~", 69, 1, 81.0), ("phasor~", 69, 0, 72.0)]
        {
            let mut player = open(5);
            player.send(&format!("pd-microphone obj 0 0 {voice} {}", hertz(sung))).send(&connect);
            player.send(&format!("grains-5 microphone {is_on}")).watch("spectral~", 1, "heard");
            let heard = click_start(&mut player).at(90_000).play().of("heard");
            let hits = heard[400..].iter().filter(|pitch| numbers(pitch)[0].round() == answer).count();
            assert!(hits > 120, "{voice} at {sung}: {hits} of 200 steps");
        }
    }

    #[test]
    fn thumbs_change_what_a_learner_values() {
        let duet = layout();
        let value_after = |thumb: Option<&str>| {
            let mut player = open(5);
            click_start(player.watch("grcontrol", 1, "status")).at(100);
            if let Some(thumb) = thumb {
                player.click_beside(thumb);
            }
            // The unison starts 16 semitones above the note, and state 39 is the note itself.
            let (ask, place) = (duet.items.len() + 1, duet.find("grcontrol"));
            player.at(200).send("pd-grains-5-duet.pd obj 0 0 r ask");
            player.send(&format!("pd-grains-5-duet.pd connect {ask} 0 {place} 0")).send("ask q 55");
            numbers(player.play().of("status").last().unwrap()).iter().sum::<f64>()
        };
        let [none, up, down] = [None, Some("thumbs up"), Some("thumbs down")].map(value_after);
        // A verdict of 10, learned at a rate of 0.3.
        assert!((up - none - 3.0).abs() < 0.01 && (none - down - 3.0).abs() < 0.01, "{down} {none} {up}");
    }
}
