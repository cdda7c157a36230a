//! What `[ensemble~]` owes its host.

use std::{fs, process::Command};

use super::*;
use crate::{
    signals::{opening, touches_the_heap_in_perform},
    support::{Pd, source},
};

#[test]
fn arguments_give_defaults_or_a_clear_refusal() {
    for text in ["ensemble~ 0 0 0", "ensemble~ 64 64", "ensemble~ 3", "ensemble_gui 0 0 0", "ensemble_gui 5 4096 2"] {
        assert_eq!(opening(Pd::with_library(), &[text]), [""; 0], "{text}");
    }
    for (text, cause, is_refused) in [
        ("ensemble~ 65", "from 0 to 64", true),
        ("ensemble~ 2 -1", "got '2 -1'", true),
        ("ensemble~ 1.5 2", "got '1.5 2'", true),
        ("ensemble~ no such.xml", "cannot find the file no such.xml", false),
        ("ensemble_gui 300", "got '300'", true),
        ("ensemble_gui 300 200 -1", "got '300 200 -1'", true),
        ("ensemble_gui 1e+09 200 1", "up to 4096", true),
        ("ensemble_gui a b c", "got 'a b c'", true),
    ] {
        let console = opening(Pd::with_library(), &[text]);
        assert!(console[0].contains(cause), "{console:?}");
        assert_eq!(console.iter().any(|line| line.contains("couldn't create")), is_refused, "{console:?}");
    }
}

#[test]
fn a_mistake_gets_one_line_and_the_old_world_plays_on() {
    let studio = lab(2).recording(0).hearing(&[0.5; 20_000]);
    studio.folder.write("broken.xml", LAB.replace("<WORLD/>", "<WORLD>"));
    studio
        .folder
        .write("crowd.xml", LAB.replace("</ENSEMBLE>", "<MUSICAL_AGENT CLASS='Voice' QUANTITY='5000'/></ENSEMBLE>"));
    fs::File::create(studio.folder.path("huge.xml")).unwrap().set_len(1 << 32).unwrap();
    let mistakes = [
        (
            "main read broken.xml",
            "broken.xml: line 9: 'ENVIRONMENT_AGENT_CLASS' ends here, but 'WORLD' of line 4",
            "parse",
        ),
        ("main read crowd.xml", "over the limit of 4096 agents", "limit"),
        ("main read huge.xml", "over the limit of 16 MiB", "limit"),
        ("main read absent.xml", "cannot find the file absent.xml", "file"),
        ("main write no/folder.xml", "cannot write", "file"),
        ("main pos Nobody 1 2 3", "no agent 'Nobody'", "command"),
        ("main pos V far", "pos takes the name of an agent and up to three numbers", "command"),
        ("/V WALK :ACC fast", "ACC must be", "command"),
        ("/V SET_FACT pattern 1000000001", "needs blanks between its digits", "command"),
        ("main listen 70000", "a port up to 65535", "network"),
        ("main connect localhost 0", "a port from 1 to 65535", "network"),
    ];
    let script: String = mistakes.iter().map(|mistake| format!("10 {};", mistake.0)).collect();
    let take = studio.record(10_000, &spelt_out(&format!("main levels 0; + Voice V; + Listener; {script}")));
    assert_eq!(take.console.len(), 4 + 2 * mistakes.len(), "{:?}", take.console);
    for (lines, (_, cause, kind)) in take.console[4..].chunks(2).zip(mistakes) {
        assert!(lines[0].starts_with("error: ensemble~: ") && lines[0].contains(cause), "{lines:?}");
        assert_eq!(lines[1], format!("out: error {kind}"));
    }
    assert_is(&take.left, 0.01, 1e-6, |_| 0.5);
}

#[test]
fn the_outlet_tells_of_all_that_happens() {
    let script = "main levels 0; + Voice V :X-POSITION 1 2 3; + Radio R; main pos V 4 5 6; /V TRANSPORT :HEADING 90
                  /Environment ADD_OBSTACLE w (1 2) (3 4); /V SET_FACT pattern 1 0 1; /V GET_FACT; main bang; /V KILL_AGENT
                  /R SEND hello 2; /R SEND :MIDI 144 60 1; 10 main read lab.xml";
    let expected = "agent V src 1 2 3; pos V 1 2 3; pos V 4 5 6; pos V 4 5 6; heading V 90; obstacle w 1 2 3 4; fact V pattern 1 0 1
                    obstacle w 1 2 3 4; agent V src 4 5 6; pos V 4 5 6; heading V 90; remove V
                    message R hello 2; message R midi 144 60 1; obstacle w";
    let expected: Vec<_> = crate::support::studio::lines(expected).iter().map(|line| format!("out: {line}")).collect();
    assert_eq!(record(&lab(2).recording(0), 0.1, script).console, expected);
}

fn tone(path: &std::path::Path, rate: u32, channels: u16, bits: u16) {
    let format =
        hound::WavSpec { channels, sample_rate: rate, bits_per_sample: bits, sample_format: hound::SampleFormat::Int };
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    let mut file = hound::WavWriter::create(path, format).unwrap();
    for (frame, channel) in (0..rate / 10).flat_map(|frame| (0..channels).map(move |channel| (frame, channel))) {
        // It is in the later half of the channels only, and comes to a quarter in their mean.
        let share = f64::from(channels.div_ceil(2)) / f64::from(channels);
        let gain = if channel >= channels / 2 { 0.5 / share } else { 0.0 };
        file.write_sample(
            (gain * sine(300.0, f64::from(frame) / f64::from(rate)) * 2_f64.powi(i32::from(bits) - 1)) as i32,
        )
        .unwrap();
    }
    file.finalize().unwrap();
}

#[test]
fn sounds_of_any_kind_are_found_beside_the_world_or_above_it_and_again_after_saving() {
    let studio = lab(2).recording(0);
    studio.folder.write("piece/xml/world.xml", LAB);
    fs::create_dir_all(studio.folder.path("far/away")).unwrap();
    tone(&studio.folder.path("piece/xml/beside.wav"), 44_100, 1, 16);
    tone(&studio.folder.path("piece/media/Above é.WAV"), 96_000, 3, 24);
    tone(&studio.folder.path("piece/wide.wav"), 48_000, 36, 32);
    studio.play("files read -resize piece/xml/beside.wav left; files write -aiff piece/old.aif left");
    let encoding = Command::new("flac")
        .args(["-s", "-o", "packed.flac", "beside.wav"])
        .current_dir(studio.folder.path("piece/xml"))
        .status();
    assert!(encoding.unwrap().success());
    for name in ["beside.wav", "Media/above É.wav", "old.aif", "packed.flac", "wide.wav"] {
        let script = format!(
            "main read piece/xml/world.xml; + PlayerAgent P :X-filename {name}; /P STOP; + Listener; main write far/away/saved.xml"
        );
        for script in [&script, "main read far/away/saved.xml"] {
            assert_is(&record(&studio, 0.3, script).left, 0.01, 0.02, |time| 0.5 * sine(300.0, time));
        }
    }
}

#[test]
fn all_that_soundfiler_writes_plays() {
    let studio = lab(2).recording(0);
    tone(&studio.folder.path("tone.wav"), 44_100, 1, 24);
    let mut names = Vec::new();
    let mut script = String::from("files read -resize tone.wav left;");
    for (format, ending) in [("wave", "wav"), ("aiff", "aif"), ("caf", "caf"), ("nextstep", "snd")] {
        for (order, bytes) in [("big", 2), ("little", 3), ("big", 4), ("little", 4)] {
            let name = format!("{order}{bytes}.{ending}");
            script += &format!("files write -{format} -{order} -bytes {bytes} -nframes 4409 {name} left;");
            names.push(name);
        }
    }
    studio.play(&script);
    for name in names {
        let sound = gomax_objects::sound_file::read_sound(&studio.folder.path(&name)).unwrap();
        assert_eq!((sound.samples.len(), sound.warning), (4409, None), "{name}");
        let samples: Vec<_> = sound.samples.into_iter().map(f64::from).collect();
        assert_is(&samples, 0.0, 1e-4, |time| 0.5 * sine(300.0, time));
    }
}

#[test]
fn a_sound_that_is_cut_short_plays_with_one_line() {
    let studio = lab(2).recording(0);
    tone(&studio.folder.path("whole.wav"), 44_100, 1, 16);
    studio.folder.write("half.wav", &fs::read(studio.folder.path("whole.wav")).unwrap()[..44 + 4410]);
    let take = studio.record(2000, &spelt_out("+ PlayerAgent P :X-filename half.wav; /P STOP; + Listener"));
    let lines: Vec<_> = take.console.iter().filter(|line| !line.starts_with("out: ")).collect();
    assert_eq!(lines, ["error: ensemble~: the sound 'half.wav' plays, but it is cut short after 0.050 s"]);
    assert!(take.left.iter().any(|&sample| sample > 0.2));
}

#[test]
fn a_missing_sound_or_class_or_channel_is_named_and_the_rest_plays() {
    let mut studio = Studio::new("ensemble~ 2 2 older.xml", 2..3).recording(0);
    fs::copy(source("gomax-ensemble/tests/worlds/older.xml"), studio.folder.path("older.xml")).unwrap();
    studio.array("steady", &[0.5; 100]);
    studio.folder.write("text.wav", "no sound");
    let take = studio
        .record(4000, &spelt_out("1 /Hummer_0 SET_FACT filename steady.wav; /Hummer_1 SET_FACT filename text.wav"));
    let causes = [
        "'media/hum.wav' is silent",
        "Crab",
        "Flanger",
        "TideLaw",
        "TideServer",
        "no signal outlet",
        "'text.wav' is silent: it is no WAV",
    ];
    assert!(
        take.console.len() == causes.len() && take.console.iter().zip(causes).all(|(line, cause)| line.contains(cause)),
        "{:?}",
        take.console
    );
    assert_is(&take.left, 0.08, 1e-6, |_| 0.5 * 0.25 * 0.5);
}

#[test]
fn it_survives_its_outlet_wired_to_its_inlet_and_being_deleted_while_it_plays() {
    let mut studio = lab(2);
    studio.patch.connect(studio.object, 2, studio.object, 0);
    studio.patch.object("pd scratch");
    studio.patch.chain(&["r scratch", "s pd-scratch"]);
    let round = "scratch obj 0 0 r inner; scratch obj 0 0 ensemble~ 1 2 lab.xml; scratch obj 0 0 ensemble_gui; scratch connect 0 0 1 0
                 scratch connect 1 2 2 0; scratch connect 2 0 1 0; inner /ensemble/Environment CREATE_AGENT Voice :X-Legs.VEL 1
                 pd dsp 1; 5 inner read lab.xml; 2 scratch clear;";
    let script = spelt_out(&format!("+ Voice V :X-Legs.VEL 0.3; main pos V 0.1 0.2 0.3; {}", round.repeat(2)));
    let console = studio.play_in(Pd::with_library().checking_memory(), &script);
    assert!(console.iter().all(|line| line.starts_with("out: ") || line.contains("no message")), "{console:?}");
}

/// So many agents are made and destroyed, a few in each tick, while a voice is heard.
fn churn(count: usize) -> String {
    let round = |place: usize| {
        format!("{} + Clapper A :X-POSITION 9 :X-wavetable input.wav; {} /A KILL_AGENT;", place % 2, place % 3 / 2)
    };
    spelt_out(&format!("main levels 0; + Voice; + Listener; pd dsp 1; {}", (0..count).map(round).collect::<String>()))
}

#[test]
fn ten_thousand_creations_and_removals_leave_the_sound_whole_and_take_no_memory() {
    let studio = lab(2).recording(0).hearing(&[0.5; 400_000]);
    let peak_after = |count: usize| {
        let file = studio.folder.path("peak.txt");
        studio.play_in(Pd::with_library().under(&["time", "-f", "%M", "-o", file.to_str().unwrap()]), &churn(count));
        fs::read_to_string(file).unwrap().trim().parse::<usize>().unwrap()
    };
    // Pd's own copy of the script takes 3 MB. A delay line takes 0.7 MB, and a memory of events 17 kB.
    let (few, many) = (peak_after(1000), peak_after(10_000));
    assert!(many < few + 20_000, "{few} kB and then {many}");
    assert_is(&studio.record(390_000, &churn(10_000)).left, 0.01, 1e-6, |_| 0.5);
}

#[test]
fn perform_never_allocates_or_frees_and_nothing_leaks() {
    let studio = lab(2).hearing(&[0.5; 100]);
    let changes = "= ABSORPTION true; 2 + Listener :X-Ear.BINAURAL true; 2 /Environment ADD_OBSTACLE w (1 -1) (1 1); 2 + Radio R; /R SEND hi
                   2 + Voice V :X-Legs.VEL 500; 2 main pos V 3 0 0; 2 /Environment/World PARAMETER collisions true; 2 = SPEED_SOUND 200
                   2 main read lab.xml; 30 block set 1024; 30 main bang";
    let script = churn(30) + &spelt_out(changes);
    assert!(!touches_the_heap_in_perform(&studio, &script));
    assert!(studio.play_in(Pd::with_library().checking_memory(), &script).iter().all(|line| line.starts_with("out: ")));
}
