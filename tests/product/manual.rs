//! The models and messages of the recipes and of the tutorial, taken from their pages and played.

use std::{collections::HashSet, fs};

use crate::{
    command::on,
    phrase_examples::numbers,
    support::{Pd, Rig, source},
};

const WHITE: [i32; 7] = [0, 2, 4, 5, 7, 9, 11];

/// The text under a heading of a page.
fn section(page: &str, heading: &str) -> String {
    let text = fs::read_to_string(source(page)).unwrap();
    text.split("\n## ").find_map(|part| part.strip_prefix(&format!("{heading}\n"))).expect(heading).into()
}

fn blocks(text: &str) -> Vec<&str> {
    text.split("```").skip(1).step_by(2).map(str::trim).collect()
}

fn intervals(start: i32, keys: &[i32]) -> Vec<i32> {
    [&[start], keys].concat().windows(2).map(|pair| pair[1] - pair[0]).collect()
}

mod recipes {
    use super::*;

    const PAGE: &str = "docs/recipes.md";
    const CLICKS: usize = 50;

    /// The messages of each plan, for so many clicks on the recipe's message box.
    fn plans(heading: &str, clicks: usize) -> Vec<Vec<String>> {
        let text = section(PAGE, heading);
        let [model, messages] = blocks(&text)[..] else { panic!("{heading} is not a model and its messages") };
        assert_eq!(on(model, &["check"], b"").err, "");
        let script = format!("seed 1\n{}", format!("{}\n", messages.replace(", ", "\n")).repeat(clicks));
        let run = on(model, &["run", "--strict"], script.as_bytes());
        assert_eq!((run.code, run.err.as_str()), (0, ""));
        let lines: Vec<_> = run.out.lines().map(String::from).collect();
        let plans = lines.split_inclusive(|line| line.starts_with("= done")).map(|plan| plan[..plan.len() - 1].into());
        let plans: Vec<Vec<_>> = plans.collect();
        assert_eq!(plans.len(), clicks);
        assert!(2 * HashSet::<_>::from_iter(&plans).len() > clicks, "too few plans differ");
        plans
    }

    /// The numbers of each plan, of which there must be `length`.
    fn phrases(heading: &str, length: usize) -> Vec<Vec<i32>> {
        let phrases: Vec<_> = plans(heading, CLICKS).iter().map(|plan| numbers(&plan.join(" "))).collect();
        assert!(phrases.iter().all(|phrase| phrase.len() == length));
        phrases
    }

    #[test]
    fn each_has_a_test() {
        let (page, tests) = (fs::read_to_string(source(PAGE)).unwrap(), include_str!("manual.rs"));
        for heading in page.lines().filter_map(|line| line.strip_prefix("## ")) {
            assert!(tests.contains(&format!("(\"{heading}\", ")), "{heading}");
        }
    }

    #[test]
    fn scales() {
        for keys in phrases("Scales", 16) {
            // D Dorian has the white keys.
            assert!(keys.iter().all(|key| WHITE.contains(&(key % 12))) && keys[15] == 62, "{keys:?}");
            assert!(intervals(62, &keys).iter().all(|by| (1..=4).contains(&by.abs())), "{keys:?}");
        }
    }

    #[test]
    fn leaps() {
        let moves = intervals(60, &phrases("Leaps", 16).concat());
        let leaps: Vec<_> = moves.windows(2).filter(|pair| pair[0].abs() > 4).collect();
        assert!((10..moves.len() / 5).contains(&leaps.len()), "{} leaps", leaps.len());
        for pair in leaps {
            assert!(pair[0].abs() != 6 && [1, 2].contains(&(-pair[1] * pair[0].signum())), "{pair:?}");
        }
    }

    #[test]
    fn no_parallels() {
        for notes in phrases("No parallels", 22) {
            let chords: Vec<_> = notes.chunks(2).map(|pair| (pair[0], pair[1] - pair[0])).collect();
            assert!(chords.iter().map(|chord| chord.0).eq([50, 53, 52, 50, 55, 53, 57, 55, 53, 52, 50]));
            assert!(chords.iter().all(|(_, gap)| *gap > 0 && [0, 3, 4, 7, 8, 9].contains(&(gap % 12))), "{chords:?}");
            for (pair, perfect) in chords.windows(2).flat_map(|pair| [(pair, 0), (pair, 7)]) {
                assert!(pair.iter().any(|(_, gap)| gap % 12 != perfect), "{chords:?}");
            }
        }
    }

    #[test]
    fn no_repeats() {
        let keys = phrases("No repeats in the last N", 16).concat();
        assert!(keys.windows(4).all(|four| HashSet::<_>::from_iter(four).len() == 4), "{keys:?}");
        assert!(keys.windows(5).any(|five| five[0] == five[4]));
    }

    #[test]
    fn rows() {
        for mut row in phrases("Rows", 12) {
            assert!(row.windows(2).all(|pair| ![3, 4, 8, 9].contains(&(pair[1] - pair[0]).abs())), "{row:?}");
            row.sort();
            assert_eq!(row, Vec::from_iter(60..72));
        }
    }

    #[test]
    fn contours() {
        let line = [60, 62, 65, 67, 70, 73, 76, 77, 73, 69, 64, 60];
        for keys in phrases("Contours", 12) {
            assert!(keys.iter().zip(line).all(|(key, line)| (key - line).abs() <= 3), "{keys:?}");
            assert_eq!((keys[7], keys.iter().max(), keys[11]), (79, Some(&79), 60));
        }
    }

    #[test]
    fn cadences() {
        let degrees = ["I", "ii", "iii", "IV", "V", "vi"];
        for plan in plans("Cadences", CLICKS) {
            let names: Vec<_> = plan.iter().map(|chord| chord.split(' ').next().unwrap()).collect();
            assert!(matches!(names[..], [_, _, _, _, _, "V", _, _, _, "ii" | "IV", "V", "I"]), "{names:?}");
            assert!(names.windows(2).all(|pair| pair[0] != "V" || ["I", "vi"].contains(&pair[1])), "{names:?}");
            for (chord, name) in plan.iter().zip(names) {
                let root = degrees.iter().position(|degree| *degree == name).unwrap();
                let triad = HashSet::from([0, 2, 4].map(|above| WHITE[(root + above) % 7]));
                assert_eq!(HashSet::from_iter(numbers(chord).iter().map(|key| key % 12)), triad);
            }
        }
    }

    #[test]
    fn a_budget_for_a_phrase() {
        let syncopes = |lengths: &Vec<i32>| {
            assert_eq!(lengths.iter().sum::<i32>(), 16);
            (0..9).filter(|&note| lengths[..note].iter().sum::<i32>() % 2 == 1 && lengths[note] > 1).count()
        };
        assert_eq!(phrases("A budget for a phrase", 9).iter().map(syncopes).max(), Some(2));
    }

    #[test]
    fn a_budget_for_every_moment() {
        let (plan, mut levels) = (plans("A budget for every moment", 1).remove(0), [100, 100, 0, 0]);
        for (done, step) in plan.iter().map(|step| numbers(step)).enumerate() {
            levels[step[0] as usize - 1] = step[1];
            assert!((150..=200).contains(&levels.iter().sum::<i32>()), "{levels:?}");
            if done + 1 == plan.len() / 2 {
                assert!(levels.iter().zip([50, 60, 40, 50]).all(|(level, half)| (level - half).abs() <= 5));
            }
        }
        assert_eq!(levels, [0, 20, 80, 100]);
    }
}

mod tutorial {
    use super::*;

    fn part(heading: &str) -> String {
        section("docs/tutorial.md", heading)
    }

    /// The messages of a box, which must be on the page, as lines of a transcript.
    fn sent(text: &str, messages: &str) -> Vec<String> {
        assert!(text.contains(messages), "{messages}");
        messages.split(", ").map(|message| format!("> {message}")).collect()
    }

    fn white_keys() -> Rig {
        Rig::new(blocks(&part("4. Add a rule"))[0])
    }

    #[test]
    fn the_first_plan_is_as_printed() {
        let printed = blocks(&part("3. Give it a goal"))[1].replace("plan: ", "").replace("status:", "=");
        let rig = Rig::new(blocks(&part("2. Write a model"))[0]);
        rig.check(&format!("> goal key 61\n{printed}\n> goal key 61\n= done 0"));
    }

    #[test]
    fn the_rule_keeps_to_white_keys() {
        white_keys().check("> goal key 65\n62\n64\n65\n= done 3\n> goal key 61\n! ...\n= error unreachable");
    }

    #[test]
    fn with_its_settings_no_place_of_the_slider_is_an_error() {
        let settings = sent(&part("5. Hear it"), "pace 150, nearest 1, deadline 50");
        let play = |goals: Vec<String>| {
            let (rig, settings) = (white_keys(), settings.iter().map(|line| line.replace(">", "main")));
            let script: Vec<_> = settings.chain(goals).chain(["5000".into()]).collect();
            Pd::with_library().play(&rig.folder, &rig.patch, &script)
        };
        let near = ["main: 62", "main: 64", "main: 65", "main=: near key=66", "main=: done 3"];
        assert_eq!(play(vec!["main goal key 66".into()]), near);

        let sweep =
            play((0..=120).map(|place| format!("20 main goal key {}", 84.0 - 0.3 * f64::from(place))).collect());
        assert!(!sweep.iter().any(|line| line.contains("error")), "{sweep:?}");
        assert_eq!(sweep[sweep.len() - 2], "main: 48");
    }

    #[test]
    fn the_bass_walks_through_its_roots_in_a_new_way_each_time() {
        let text = part("7. A bass line that is new every time");
        let mut script = sent(&text, "steps 16, variety 1, goal beat 0");
        script.insert(0, "> seed 1".into());
        for setting in ["variety 10", "via 9 key 55", "variety 0.3", "style key 45 52 48 43 41 48 45 50"] {
            script.extend(sent(&text, setting));
            script.extend(vec!["> goal beat 0".to_string(); 5]);
        }
        let heard = Rig::new(blocks(&text)[0]).play(Pd::with_library(), &script);
        assert_eq!(Vec::from_iter(heard.iter().filter(|line| line.starts_with(['=', '!']))), ["= done 16"; 21]);

        let keys: Vec<i32> = heard.iter().filter_map(|line| line.parse().ok()).collect();
        for line in keys.chunks(16) {
            assert_eq!([line[3], line[7], line[11], line[15]], [41, 48, 43, 45]);
            assert!(line.iter().all(|key| WHITE.contains(&(key % 12))), "{line:?}");
            for (note, by) in intervals(45, line).iter().enumerate() {
                assert!([1, 2, 3, 4, 5, 7].contains(&by.abs()) && (note % 4 != 3 || by.abs() <= 2), "{line:?}");
            }
        }
        assert_eq!(keys[6 * 16 + 8], 55);
        assert!(HashSet::<_>::from_iter(keys.chunks(16)).len() >= 18);
    }

    #[test]
    fn done_wired_to_the_goal_plays_the_bass_for_ever() {
        let mut rig = Rig::new(blocks(&part("7. A bass line that is new every time"))[0]);
        let goal = rig.patch.hang(rig.agent, 1, &["route done", "goal beat 0("]);
        rig.patch.connect(goal, 0, rig.agent, 0);
        let script = ["main pace 250, steps 16, variety 1, goal beat 0", "11900 main stop", "1000"];
        let heard = Pd::with_library().play(&rig.folder, &rig.patch, &script);
        assert_eq!(heard.iter().filter(|line| line.starts_with("main: ")).count(), 1 + 11900 / 250);
    }

    #[test]
    fn the_master_goes_through_the_climax() {
        let text = part("8. Let one agent conduct others");
        let mut rig = Rig::new(blocks(&text)[1]);
        let route = rig.patch.hang(rig.agent, 0, &["route tune swell"]);
        let agents =
            [rig.add_agent("tune", blocks(&part("4. Add a rule"))[0]), rig.add_agent("swell", blocks(&text)[0])];
        for (outlet, agent) in agents.into_iter().enumerate() {
            rig.patch.connect(route, outlet, agent, 0);
        }
        let heard = rig.play(Pd::with_library(), &sent(&text, "goal section ending"));
        let ends = heard.windows(2).filter(|pair| pair[1].contains("=: done")).map(|pair| pair[0].as_str());
        assert_eq!(Vec::from_iter(ends), ["swell: velocity 120", "tune: 72", "swell: velocity 60", "tune: 57"]);
        assert_eq!(heard.last().unwrap(), "= done 2");
    }
}
