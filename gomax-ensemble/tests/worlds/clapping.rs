//! Clapping Music, judged by the sound that followers make.

use std::f64::consts::TAU;

use gomax_ensemble::Settings;

use crate::rig::*;

const REICH: &str = "111011010110";

/// A struck block, or with no pitch a burst of noise. It starts at its peak, which marks its time.
fn knock(hertz: f64, decay: f64, seed: u64) -> Vec<f32> {
    let mut dice = Dice::new(seed);
    let mut wave =
        |time: f64| if hertz > 0.0 || time == 0.0 { (TAU * hertz * time).cos() } else { dice.between(-0.9, 0.9) };
    let times = (0..(8.0 * decay * RATE) as usize).map(|frame| frame as f64 / RATE);
    times.map(|time| (0.4 * wave(time) * (-time / decay).exp()) as f32).collect()
}

/// A follower whose mouth alone is heard at an output. It claps single samples, at 1 or 2 times a quarter.
fn follower(name: &str, output: usize, arguments: &str) -> String {
    format!(
        "+ Clapper {name} :X-wavetable tick {arguments}
         {name} ADD_COMPONENT Tap :X-output {output}"
    )
}

/// Puts an agent's own mouth on an output.
#[derive(Default)]
struct Tap(Option<gomax_ensemble::HandlerId>, usize);

impl gomax_ensemble::Reasoning for Tap {
    fn configure(&mut self, setup: &mut gomax_ensemble::Setup) -> Result<(), gomax_ensemble::Error> {
        *self = Self(setup.actuator("AUDIO"), setup.parameters().number("output", 0.0..=9.0)?.unwrap() as usize);
        Ok(())
    }

    fn new_sound(&mut self, mind: &mut gomax_ensemble::Mind) {
        // Ears are a tick behind, and outputs with them.
        let (mut said, instant) = ([0.0; 64], mind.now() - 64.0 / mind.sample_rate());
        mind.audio(self.0.unwrap()).unwrap().read(0, instant, gomax_ensemble::Interpolation::Nearest, &mut said);
        mind.output(self.1, &said, 1.0);
    }
}

fn stage(script: &str, sound: &[f32], seed: u64) -> Rig {
    let registry = gomax_ensemble::Registry::default().with_reasoning::<Tap>("Tap");
    let mut rig = Rig::with(LAB, Settings::new(RATE).with_channels(1, 3).with_registry(registry).with_seed(seed));
    rig.send(script).supply(|name| if name == "tick" { vec![0.25] } else { sound.into() });
    rig
}

/// The time and the loudness of each of a follower's claps.
fn claps(rig: &Rig, output: usize) -> Vec<(f64, f64)> {
    let sounding = rig.heard[output].iter().zip(0..).filter(|(sample, _)| **sample != 0.0);
    sounding.map(|(sample, frame)| (f64::from(frame) / RATE, 4.0 * sample)).collect()
}

/// The same by the score, for bars that are shifted as `shift` says.
fn score(pattern: &str, start: f64, step: f64, bars: usize, shift: impl Fn(usize) -> usize) -> Vec<(f64, f64)> {
    let steps = pattern.len();
    let bar = |bar: usize| {
        let claps = (0..steps).filter(|place| pattern.as_bytes()[(place + shift(bar)) % steps] == b'1');
        claps
            .enumerate()
            .map(|(count, place)| (start + (bar * steps + place) as f64 * step, if count == 0 { 2.0 } else { 1.0 }))
            .collect::<Vec<_>>()
    };
    (0..bars).flat_map(bar).collect()
}

fn agree(found: &[(f64, f64)], expected: &[(f64, f64)], seconds: f64) -> bool {
    found.len() >= expected.len() && found.iter().zip(expected).all(|(a, b)| (a.0 - b.0).abs() < seconds && a.1 == b.1)
}

fn random_pattern(dice: &mut Dice) -> String {
    (0..dice.between(5.0, 17.0) as usize)
        .map(|step| if step == 0 || dice.between(0.0, 1.0) < 0.5 { '1' } else { '0' })
        .collect()
}

#[test]
fn followers_play_back_at_least_98_of_100_random_patterns_and_tempi() {
    let mut dice = Dice::new(3);
    let is_played_back = |&round: &u64| {
        let (pattern, bpm, distance) = (random_pattern(&mut dice), dice.between(120.0, 600.0), dice.between(0.5, 30.0));
        let sound = knock([0.0, 500.0, 1200.0, 2500.0][round as usize % 4], dice.between(0.004, 0.03), round);
        let leader = format!("+ Clapper :X-role master :X-pattern {pattern} :X-bpm {bpm}");
        let mut rig = stage(&format!("{leader} | {}", follower("F", 0, &format!(":X-POSITION {distance}"))), &sound, 0);
        let bar = pattern.len() as f64 * 60.0 / bpm;
        let expected = score(&pattern, 0.5 + distance / SPEED + 2.0 * bar, 60.0 / bpm, 2, |_| 0);
        let is_right = agree(&claps(rig.run(0.7 + 4.0 * bar), 0), &expected, 0.002);
        is_right || {
            eprintln!("{pattern} at {bpm} became {}", rig.fact("F", "playing"));
            false
        }
    };
    let right = (0..100).filter(is_played_back).count();
    eprintln!("{right} of 100");
    assert!(right >= 98);
}

#[test]
fn several_followers_enter_shift_and_orbit_each_in_its_own_way() {
    let script = [
        format!("+ Clapper :X-role master :X-pattern {REICH} :X-bpm 500"),
        follower("A", 0, ":X-POSITION 1 :X-phase 1 :X-slide 1"),
        follower("B", 1, ":X-POSITION 0 -7 :X-phase 5 :X-slide 2 :X-initial_phase 3 :X-inital_phase 1"),
        follower("C", 2, ":X-POSITION 40 :X-phase 1 :X-slide 0"),
    ];
    let mut rig = stage(&script.join("|"), &knock(900.0, 0.01, 0), 0);
    rig.run(0.5 + 7.0 * 1.44 - 0.01);
    type Shift = fn(usize) -> usize;
    let shifts: [(f64, Shift); 3] = [(1.0, |bar| bar), (7.0, |bar| 3 + bar / 2 * 5), (40.0, |_| 0)];
    for (output, ((distance, shift), name)) in shifts.into_iter().zip(["A", "B", "C"]).enumerate() {
        assert!(
            agree(&claps(&rig, output), &score(REICH, 0.5 + distance / SPEED + 2.88, 0.12, 4, shift), 0.001),
            "{name}"
        );
        let angle = TAU * shift(4) as f64 / 12.0;
        assert_near(rig.place(name), at(angle.cos(), angle.sin()) * distance, 1e-9);
    }
}

#[test]
fn a_leader_without_a_pattern_draws_one_from_the_seed() {
    let drawn = |seed| stage("+ Clapper L :X-role master", &[1.0], seed).run(0.01).fact("L", "playing");
    let patterns: Vec<_> = (0..60).map(drawn).collect();
    assert!(patterns.iter().all(|pattern| pattern.starts_with('1') && (5..=16).contains(&pattern.len())));
    assert!([5, 16].iter().all(|&length| patterns.iter().any(|pattern| pattern.len() == length)));
    assert_eq!(drawn(7), patterns[7]);
}

#[test]
fn a_follower_that_comes_in_the_middle_of_a_bar_waits_for_two_whole_ones() {
    let mut rig = stage(&format!("+ Clapper :X-role master :X-pattern {REICH} :X-bpm 500"), &knock(900.0, 0.01, 0), 0);
    rig.run(0.9).send(&follower("F", 0, "")).supply(|_| vec![0.25]).run(7.0);
    assert!(agree(&claps(&rig, 0), &score(REICH, 0.5 + 3.0 * 1.44, 0.12, 2, |_| 0), 0.001));
}

#[test]
fn long_bars_are_not_taken_for_single_claps() {
    for pattern in ["1".repeat(20) + "0", "1110".repeat(8), REICH.repeat(3)] {
        let leader = format!("+ Clapper :X-role master :X-pattern {pattern} :X-bpm 600");
        let mut rig = stage(&format!("{leader} | {}", follower("F", 0, "")), &knock(900.0, 0.01, 0), 0);
        assert_eq!(rig.run(0.7 + 0.2 * pattern.len() as f64).fact("F", "playing"), pattern);
    }
}

#[test]
fn a_count_in_or_a_test_of_the_microphone_does_not_become_the_pattern() {
    for (seed, (count, apart)) in (0..).zip([(2, 0.5), (6, 0.4), (4, 0.6), (3, 0.8)]) {
        let (before, piece) = (person(&"1".repeat(count), apart, 1, seed), person(REICH, 0.2, 4, seed));
        let plain = move |time: f64| before(time) * if time < 0.7 + 0.5 * apart { 0.5 } else { 1.0 };
        let mut rig = stage(&format!("+ Voice | {}", follower("F", 0, "")), &[], 0)
            .playing(move |time| if time < 3.0 { plain(time) } else { piece(time - 2.4) });
        assert_eq!(rig.run(11.0).fact("F", "playing"), REICH, "{count} claps");
    }
}

#[test]
fn a_running_leader_can_be_told_to_draw_a_pattern() {
    let mut rig = stage("+ Clapper L :X-role master :X-pattern 11 :X-bpm 600", &[1.0], 0);
    assert!(rig.run(1.0).send("L SET_FACT pattern random").run(0.3).fact("L", "playing").len() >= 5);
}

/// Claps that are each another noise, up to 15 ms off the grid and 15% off in loudness, over noise at -40 dB.
fn person(pattern: &str, step: f64, bars: usize, seed: u64) -> impl Fn(f64) -> f64 + use<> {
    let mut dice = Dice::new(seed);
    let frames = ((1.0 + (bars * pattern.len()) as f64 * step) * RATE) as usize;
    let mut sound: Vec<_> = (0..frames).map(|_| 0.01 * dice.between(-3_f64.sqrt(), 3_f64.sqrt())).collect();
    for (count, (time, loudness)) in score(pattern, 0.7, step, bars, |_| 0).into_iter().enumerate() {
        let (start, gain) = ((time + dice.between(-0.015, 0.015)) * RATE, loudness * dice.between(0.85, 1.15));
        let clap = knock(0.0, 0.012, seed * 1000 + count as u64);
        sound[start as usize..].iter_mut().zip(clap).for_each(|(sum, sample)| *sum += gain * f64::from(sample));
    }
    move |time| sound.get((time * RATE).round() as usize).copied().unwrap_or(0.0)
}

#[test]
fn a_person_can_lead_and_the_follower_keeps_time() {
    for seed in 0..4 {
        let script = format!("+ Voice | {}", follower("F", 0, ":X-POSITION 2 :X-phase 1 :X-slide 4"));
        let mut rig = stage(&script, &[], 0).playing(person(REICH, 0.2, 26, seed));
        let expected = score(REICH, 0.7 + 2.0 / SPEED + 4.8, 0.2, 24, |bar| bar / 4);
        assert!(agree(&claps(rig.run(63.3), 0), &expected, 0.02), "seed {seed}");
    }
}

#[test]
fn a_persons_random_patterns_are_found() {
    let mut dice = Dice::new(5);
    let is_found = |&round: &u64| {
        let (pattern, step) = (random_pattern(&mut dice), 60.0 / dice.between(150.0, 360.0));
        let mut rig =
            stage(&format!("+ Voice | {}", follower("F", 0, "")), &[], 0).playing(person(&pattern, step, 4, round));
        let bar = pattern.len() as f64 * step;
        let is_right =
            agree(&claps(rig.run(0.8 + 3.0 * bar), 0), &score(&pattern, 0.7 + 2.0 * bar, step, 1, |_| 0), 0.25 * step);
        is_right || {
            eprintln!("{pattern} at {step} became {}", rig.fact("F", "playing"));
            false
        }
    };
    let found = (0..50).filter(is_found).count();
    eprintln!("{found} of 50");
    assert!(found >= 48);
}
