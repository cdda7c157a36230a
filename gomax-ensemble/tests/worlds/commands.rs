//! Commands in both spellings, and their refusals.

use assert_no_alloc::assert_no_alloc;
use gomax_ensemble::{Recording, Report, Settings};

use crate::rig::*;

fn names(rig: &Rig) -> Vec<&str> {
    rig.world.bodies().map(|(name, _)| name).collect()
}

#[test]
fn the_papers_spelling_and_the_codes_do_the_same() {
    let papers =
        "Environment CREATE_AGENT Voice V_3 | Environment CREATE_AGENT Listener L | Environment CREATE_AGENT Voice V_1
                  L ADD_COMPONENT Sensor AUDIO (pos (1;0;0)) | Environment DESTROY_AGENT V_1";
    let codes = "ENVIRONMENT CREATE_AGENT :NAME V_3 :CLASS Voice | Environment CREATE_AGENT :CLASS Listener :NAME L
                 l ADD_COMPONENT :NAME Sensor :CLASS Sensor :X-EVT_TYPE AUDIO :X-RELATIVE_POSITION (1;0;0)";
    let [one, other] = [papers, codes].map(|script| Rig::new(script).world.snapshot().to_xml(&|name| name.into()));
    assert_eq!(one, other);
    assert!(one.contains(r#"<SENSOR NAME="Sensor" CLASS="Sensor" EVENT_TYPE="AUDIO" POSITION="(1;0;0)"/>"#));
}

#[test]
fn agents_are_named_after_their_class_and_all_can_be_destroyed() {
    let mut rig = Rig::new("+ :CLASS ensemble.MusicalAgent | + Voice | Environment START_SIMULATION");
    rig.world
        .command(&"/mms/Environment CREATE_AGENT :CLASS mms.apps.demo.PlayerAgent :X-filename a b.wav".parse().unwrap())
        .unwrap();
    assert_eq!(names(&rig), ["MusicalAgent_1", "Voice_2", "PlayerAgent_3"]);
    assert_eq!(rig.world.wanted_sounds(), ["a b.wav"]);
    assert_near(rig.run(5.0).place("PlayerAgent_3"), at(30.0, 40.0), 1e-9);
    rig.send("Voice_2 DESTROY_AGENT | Environment STOP_SIMULATION");
    assert!(names(&rig).is_empty() && rig.world.reports().contains(&Report::Removed("Voice_2".into())));
}

#[test]
fn a_wrong_command_names_its_cause_and_changes_nothing() {
    let mut rig = Rig::new("+ Voice Anna | + Listener L | + Clapper C");
    let before = rig.world.snapshot().to_xml(&|name| name.into());
    rig.world.reports();
    for (line, cause) in [
        ("Ana STOP", "no agent 'Ana'; did you mean 'Anna'?"),
        ("Anna WLAK :ACC 1", "no verb 'WLAK'; did you mean 'WALK'?"),
        ("Anna WALK :ACC 1 :DURR 2", "did you mean 'DUR'?"),
        ("Anna WALK", "WALK needs :ACC"),
        ("Anna WALK :ACC (1 nan)", "ACC must be up to three numbers"),
        ("Anna WALK :VEL 1 :TIME 2", "cannot take these keys together"),
        ("Anna TRANSPORT 1 2 3 4 5", "needs brackets round a vector"),
        ("Anna/STOP now", "STOP does not take 'now'"),
        ("Z* STOP", "nothing in the world matches 'Z*'"),
        ("A* WLAK", "did you mean 'WALK'?"),
        ("Anna DESTROY_AGENT L", "was sent to 'Anna' but names 'L'"),
        ("Anna/Legs STOP :AGENT L", "was sent to 'Anna' but names 'L'"),
        ("Anna STOP now", "STOP does not take 'now'"),
        ("Anna CREATE_AGENT Voice", "send it to /ensemble/Environment"),
        ("Anna/Leg STOP", "did you mean 'Legs'?"),
        ("Anna/Legs/Knee STOP", "is no address"),
        ("Anna ADD_COMPONENT Sensor :NAME Mouth", "the name 'Mouth' is taken"),
        ("Anna ADD_COMPONENT Sensor AUDIO (AMBISONICS 4)", "AMBISONICS must be one of 0, 1, 2, 3"),
        ("Anna SEND hello", "has no MESSAGE actuator"),
        ("Anna/Route PARAMETER waypoints far", "waypoints must be places and seconds"),
        ("L/Ear PARAMETER BINAURAL true", "cannot change its kind"),
        ("C SET_FACT bpm fast", "bpm must be a number from 1 to 6000"),
        ("+ Voice Anna", "the name 'Anna' is taken"),
        ("+ Vioce", "did you mean 'Voice'?"),
        ("+ Voice :X-Route.waypoints far", "waypoints must be"),
        ("= SPEED_SOUND 0", "SPEED_SOUND must be a number from 1"),
        ("= LOUDNESS 2", "no parameter 'LOUDNESS'"),
        ("Environment/SMELL STOP", "no server for 'SMELL'"),
        ("Environment ADD_EVENT_SERVER :NAME ensemble.audio.SoundEventServer", "there is a AUDIO server already"),
        ("Environment REMOVE_OBSTACLE w", "no obstacle 'w'"),
    ] {
        let error = rig.attempt(line).unwrap_err();
        assert!(error.to_string().contains(cause), "{line}: {error}");
        assert_eq!(rig.world.snapshot().to_xml(&|name| name.into()), before, "{line}");
        assert_eq!(rig.world.reports(), [], "{line}");
    }
}

#[test]
fn words_without_keys_and_switches_are_taken_as_a_musician_means_them() {
    let spelt = "+ Voice :NAME V :X-POSITION (3 3) | V ADD_COMPONENT MovementReasoning :NAME Mover | = MASTER_GAIN 2";
    let [one, other] = ["+ Voice V (pos (3 3)) | V ADD_COMPONENT MovementReasoning Mover | = master_gain 2", spelt]
        .map(|script| Rig::new(script).world.snapshot().to_xml(&|name| name.into()));
    assert_eq!(one, other);

    let script = "Environment/World PARAMETER collisions 1 | Environment ADD_OBSTACLE w (1 -1) (1 1) | + Voice V | V WALK :VEL 9";
    assert_near(Rig::new(script).run(1.0).place("V"), at(0.75, 0.0), 0.02);
}

#[test]
fn what_can_have_no_effect_is_told_of() {
    let is_told = |rig: &mut Rig, cause: &str| {
        rig.world.reports().iter().any(|report| matches!(report, Report::Warning(line) if line.contains(cause)))
    };
    assert!(is_told(&mut Rig::new("+ Voice V | V ADD_COMPONENT Sensor AUDOI"), "of the type 'AUDOI'"));
    assert!(is_told(&mut Rig::new("+ Listener :X-Ear.AMBISONICS 1"), "has 4 channels, and only 2"));
    let airless = LAB.replace(r#"<EVENT_SERVER CLASS="AudioEventServer"/>"#, "");
    let airless = airless.replace("</ENSEMBLE>", "<MUSICAL_AGENT CLASS='Voice'/></ENSEMBLE>");
    assert!(is_told(&mut Rig::with(&airless, Settings::new(RATE)), "of the type 'AUDIO'"));

    let mut rig = Rig::new("+ Radio R");
    let sent = (0..1000).take_while(|_| rig.attempt("Environment/MESSAGE SEND hi").is_ok()).count();
    assert!(sent < 1000 && rig.run(0.01).world.reports().len() == sent);
}

#[test]
fn the_latest_unused_sounds_stay_and_a_missing_one_is_tried_when_it_is_named_again() {
    let mut rig = Rig::new("+ PlayerAgent P :X-filename late");
    assert_eq!(rig.world.wanted_sounds(), ["late"]);
    assert_eq!(rig.send("P WALK :VEL 1").world.wanted_sounds(), [""; 0]);
    assert_eq!(rig.send("P SET_FACT filename late").world.wanted_sounds(), ["late"]);
    (0..30).for_each(|number| _ = rig.send(&format!("P SET_FACT filename s{number}")).supply(|_| vec![0.5]).run(0.1));
    for (name, is_kept) in [("s27", true), ("s15", true), ("s2", false)] {
        assert_eq!(
            rig.send(&format!("P SET_FACT filename {name}")).world.wanted_sounds().is_empty(),
            is_kept,
            "{name}"
        );
    }
}

#[test]
fn a_sound_that_is_replaced_evicted_or_late_is_handed_to_the_owner_once() {
    let has_discarded = |rig: &mut Rig| {
        let sounds = assert_no_alloc(|| rig.world.take_discarded_sounds());
        sounds.map(|sounds| std::thread::spawn(move || drop(sounds)).join().unwrap()).is_some()
    };
    let mut rig = Rig::new("+ PlayerAgent P :X-filename first");
    assert!(!has_discarded(rig.supply(|_| vec![0.5])));
    for name in ["first", "no longer wanted"] {
        rig.world.supply_sound(name, Recording::new(vec![0.25], RATE));
        assert!(has_discarded(&mut rig) && !has_discarded(&mut rig), "{name}");
    }
    for number in 0..30 {
        rig.send(&format!("P SET_FACT filename s{number}")).supply(|_| vec![0.5]).run(0.1);
        let is_kept = rig.world.sounds().any(|name| name == "first");
        assert_eq!(has_discarded(&mut rig), !is_kept, "{number}");
    }
    assert!(rig.world.sounds().all(|name| name != "first"));
}

#[test]
fn a_fact_takes_effect_though_an_arg_has_its_name() {
    for command in ["SET_FACT", "PARAMETER"] {
        let mut rig =
            Rig::new("+ Listener | + Clapper P | P ADD_COMPONENT AudioFileInputReasoning :X-filename a :X-gain 1");
        rig.supply(|_| vec![0.5; 10]).run(0.1).send(&format!("P {command} gain 0.1")).run(0.2);
        assert!(rig.error(0, 0.25, |_| 0.05) < 1e-6, "{command}");
    }
}

#[test]
fn servers_come_and_go_and_obey_at_once() {
    let mut rig = Rig::new("+ Voice V :X-POSITION 2 | + Listener").playing(|_| 1.0);
    let mut level_after = |script: &str| *rig.send(script).run(0.05).heard[0].last().unwrap();
    for (script, level) in [
        ("", 0.5),
        ("Environment/AUDIO PARAMETER :NAME MASTER_GAIN :VALUE 3", 1.5),
        ("Environment REMOVE_EVENT_SERVER :NAME AUDIO", 0.0),
        ("Environment ADD_EVENT_SERVER :NAME ensemble.audio.AudioEventServer :X-ROLLOFF_FACTOR 0", 1.0),
        ("V WALK :VEL 1 | Environment REMOVE_EVENT_SERVER MOVEMENT", 1.0),
    ] {
        assert!((level_after(script) - level).abs() < 1e-5, "{script}");
    }
    assert_eq!(rig.place("V"), at(2.0, 0.0));
}

#[test]
fn messages_and_midi_reach_every_sensor_in_the_order_of_their_times() {
    let mut rig = Rig::new(
        "+ Radio A | + Radio B | A SEND later :DELAY 0.1 | B/Mast SEND :TEXT now 1 2 | A SEND :MIDI 144 60 100",
    );
    let message = |agent: &str, text: &str| Report::Message { agent: agent.into(), text: text.into() };
    let midi = |agent: &str| Report::Midi { agent: agent.into(), bytes: [144, 60, 100] };
    assert_eq!(rig.run(0.1).world.reports(), [message("A", "now 1 2"), midi("A"), message("B", "now 1 2"), midi("B")]);
    assert_eq!(rig.run(0.004).world.reports(), [message("A", "later"), message("B", "later")]);
    assert_eq!(
        rig.send("A KILL_AGENT | Environment/MESSAGE SEND all").run(0.002).world.reports()[1..],
        [message("B", "all")]
    );
}

#[test]
fn a_fact_changes_the_sound_that_plays_without_a_click() {
    let mut rig = Rig::new("+ PlayerAgent P :X-filename low | P STOP | + Listener");
    rig.supply(|_| vec![0.5; 10]).run(0.1).send("P SET_FACT filename high").supply(|_| vec![0.0; 10]).run(0.1);
    assert!(rig.largest_click(0, 0.05) < 0.006 && rig.error(0, 0.18, |_| 0.0) == 0.0);
    assert_eq!(rig.fact("P", "filename"), "high");
}

#[test]
fn a_sound_of_another_rate_keeps_its_pitch_and_loops_without_a_seam() {
    for (rate, alias) in [(8000.0, 0.0), (44_100.0, 20_000.0), (96_000.0, 30_000.0)] {
        let mut rig = Rig::new("+ PlayerAgent P :X-filename tone | P STOP | + Listener");
        let tone = (0..(rate / 10.0) as usize)
            .map(|frame| (sine(500.0)(frame as f64 / rate) + sine(alias)(frame as f64 / rate)) as f32);
        rig.world.wanted_sounds();
        rig.world.supply_sound("tone", Recording::new(tone.collect(), rate));
        let (amplitude, delay) = rig.run(0.35).sine_in(0, 500.0);
        assert!((amplitude - 1.0).abs() < 0.01 && delay.abs() < 2.0 / RATE, "{amplitude} and {delay} from {rate}");
        assert!(rig.error(0, 0.01, |time| amplitude * sine(500.0)(time - delay)) < 1e-3, "from {rate}");
    }
}

#[test]
fn levels_are_told_when_they_change() {
    let mut rig = Rig::new("+ Voice V | + Listener L :X-POSITION 10").playing(|_| 0.1);
    rig.world.reports();
    let level = |agent: &str, decibels| Report::Level { agent: agent.into(), decibels };
    assert_eq!(rig.run(0.01).world.reports(), [level("V", -20)]);
    assert!(matches!(rig.run(0.2).world.reports()[..], [Report::Level { decibels: -40, .. }]));
    assert_eq!(rig.run(0.2).world.reports(), []);
    rig.world.set_levels(false);
    assert_eq!(rig.run(0.2).world.reports(), [level("V", -100), level("L", -100)]);
}
