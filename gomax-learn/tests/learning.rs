//! The learner on its own. Its agreement with the paper's Figure 3 is tested in a real Pd.

use gomax_learn::{Learner, Shape, ShapeError, Tiles, Traces};

fn learner(states: &[u32], actions: u32) -> Learner {
    Learner::new(Shape::new(states, actions).unwrap(), 1)
}

fn text(learner: &Learner) -> String {
    let mut text = String::new();
    learner.write(&mut text).unwrap();
    text
}

/// A learner with tiles, unusual settings and some experience.
fn seasoned() -> Learner {
    let mut learner = learner(&[6, 4], 3);
    learner.set_tiles(Tiles { grids: 2, width: 3 }).unwrap();
    (learner.settings.alpha, learner.settings.traces) = (1.0 / 3.0, Traces::Replacing);
    (0..40).for_each(|step| _ = learner.step(&[step % 4, step % 3], (step % 5) as f64 - 1.5).unwrap());
    learner
}

fn all_values(learner: &Learner) -> Vec<Vec<f64>> {
    (0..24).map(|state| learner.values(&[state / 4, state % 4]).unwrap()).collect()
}

#[test]
fn first_values_are_spread_evenly_below_a_hundredth() {
    let values = learner(&[1], 10_000).values(&[0]).unwrap();
    for tenth in 0..10 {
        let count = values.iter().filter(|&&value| (value * 1000.0) as u32 == tenth).count();
        assert!((880..1120).contains(&count), "{count}");
    }
    assert!(values.iter().all(|value| (0.0..0.01).contains(value)));
}

#[test]
fn ties_and_exploration_are_even() {
    let mut learner = learner(&[1], 4);
    learner.fill(1.0);
    let shares = |learner: &mut Learner| {
        learner.settings.is_learning = false;
        let mut counts = [0.0; 4];
        (0..20_000).for_each(|_| counts[learner.step(&[0], 0.0).unwrap()] += 1.0 / 20_000.0);
        counts
    };
    assert!(shares(&mut learner).iter().all(|share: &f64| (share - 0.25).abs() < 0.015));

    let best = learner.step(&[0], 0.0).unwrap();
    (learner.settings.is_learning, learner.settings.epsilon) = (true, 0.4);
    learner.end(5.0);
    for (action, share) in shares(&mut learner).into_iter().enumerate() {
        assert!((share - if action == best { 0.7 } else { 0.1 }).abs() < 0.015, "{share}");
    }
}

#[test]
fn tiles_share_a_lesson_in_proportion_to_nearness() {
    let mut learner = learner(&[100], 1);
    learner.set_tiles(Tiles { grids: 8, width: 8 }).unwrap();
    learner.fill(0.0);
    learner.step(&[50], 0.0).unwrap();
    learner.end(1.0);
    for state in 0..100_i64 {
        let shared = (8 - (state - 50).abs()).max(0) as f64 / 8.0;
        assert!((learner.values(&[state]).unwrap()[0] - 0.1 * shared).abs() < 1e-12, "{state}");
    }
}

#[test]
fn settings_that_diverge_give_no_nan() {
    let mut learner = learner(&[1], 1);
    let settings = &mut learner.settings;
    (settings.alpha, settings.gamma, settings.lambda) = (1.0, 1.0, 1.0);
    (0..5000).for_each(|step| _ = learner.step(&[0], if step % 2 == 0 { f64::INFINITY } else { f64::NAN }));
    assert!((learner.values(&[0]).unwrap()[0] as f32).is_finite());
}

#[test]
fn sizes_are_limited() {
    assert!(Shape::new(&[4096, 2048], 2).is_ok());
    assert_eq!(Shape::new(&[4096, 2048], 3), Err(ShapeError::TooLarge));
    assert_eq!(Shape::new(&[u32::MAX; 9], 1), Err(ShapeError::TooLarge));
    assert_eq!(Shape::new(&[5, 0], 1), Err(ShapeError::Empty));
    let mut full = learner(&[4096, 2048], 2);
    assert_eq!(full.set_tiles(Tiles { grids: 2, width: 1 }), Err(ShapeError::TooLarge));
    assert!(full.step(&[4095, 2047], 0.0).is_ok());
}

#[test]
fn a_table_comes_back_exactly_however_it_is_saved() {
    let (original, saved) = (seasoned(), text(&seasoned()));
    for form in [
        saved.clone(),
        saved.replace('\n', "\r\n"),
        saved.replace('\n', "\r"),
        saved.replace(' ', "\t\u{a0}"),
        saved.to_uppercase(),
    ] {
        let mut copy = learner(&[6, 4], 3);
        copy.seed(99);
        copy.read(&form).unwrap();
        copy.seed(100);
        assert_eq!(
            (all_values(&copy), copy.settings, copy.shape()),
            (all_values(&original), original.settings, original.shape())
        );
    }
}

#[test]
fn a_table_cut_off_anywhere_is_refused() {
    let saved = text(&seasoned());
    let mut other = learner(&[6, 4], 3);
    let before = text(&other);
    for length in 0..saved.trim_end().len() {
        assert!(other.read(&saved[..length]).is_err(), "{length}");
        assert_eq!(text(&other), before);
    }
}

#[test]
fn a_damaged_table_is_refused_with_its_line_and_cause() {
    let saved = text(&seasoned());
    for (from, to, message) in [
        ("table 1", "table 2", "line 1: found '2', but expected format version 1"),
        ("size 6 4 3", "size 4 6 3", "line 2: its size is 4 6 3, and this table's is 6 4 3"),
        ("tiles 2 3", "tiles 65 3", "line 3: a tile coding has at most 64"),
        ("gamma 0.9", "gamma 0,9", "line 5: found '0,9'"),
        ("gamma 0.9", "gamma NaN", "line 5: found 'NaN'"),
        ("row 0 ", "row 999 ", "line 11: found '999'"),
        ("row 0 ", "row 0 1 2 3\nrow 0 ", "line 12: found '0'"),
        ("row 0 ", "row 0 1 ", "line 11: expected 'row', its number and 3 values"),
        ("grcontrol-table", "#N canvas", "not a saved table"),
    ] {
        let error = seasoned().read(&saved.replace(from, to)).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn format_1_still_opens() {
    let mut learner = learner(&[3, 2], 2);
    learner.read(include_str!("format-1.txt")).unwrap();
    let settings = learner.settings;
    assert_eq!([settings.alpha, settings.gamma, settings.lambda, settings.epsilon], [0.3, 0.95, 0.7, 0.05]);
    assert_eq!((settings.traces, settings.is_learning), (Traces::Replacing, false));
    // Each grid has 2 by 2 tiles, and the second is shifted by 1 in both dimensions: rows 0 and 4 + 2 + 1.
    assert_eq!(learner.values(&[1, 1]).unwrap(), [1.0, -0.25]);
    // Row 0 alone of these two is stored. SplitMix64's ninth and tenth numbers from seed 0 fill row 4.
    let untaught = |bits: u64| 0.01 * (bits >> 11) as f64 / 2_f64.powi(53);
    let expected = [(1.5 + untaught(0x3ee5_7890_41c9_8ac3)) / 2.0, untaught(0xf3b8_488c_368c_b0a6) / 2.0];
    assert_eq!(learner.values(&[0, 0]).unwrap(), expected);
}
