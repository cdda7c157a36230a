//! Reading and writing worlds.

use gomax_ensemble::{Error, ErrorKind, Report, Settings, Vector, World, limits};

use crate::rig::*;

const OLDER: &str = include_str!("older.xml");
/// What `write` made of the older file in version 0.1.0.
const SAVED: &str = include_str!("saved-0.1.xml");

fn read(file: impl AsRef<[u8]>) -> Result<World, Error> {
    World::read(file.as_ref(), Settings::new(RATE))
}

fn saved(world: &World) -> String {
    world.snapshot().to_xml(&|name| name.into())
}

fn with_agents(agents: &str) -> String {
    LAB.replace("</ENSEMBLE>", &format!("{agents}</ENSEMBLE>"))
}

#[test]
fn an_older_file_plays_by_its_rules_of_precedence_and_names_what_it_lacks() {
    for file in [OLDER, SAVED] {
        let mut rig = Rig::with(file, Settings::new(RATE));
        let mut reports = rig.world.reports();
        assert!(matches!(reports.pop(), Some(Report::Warning(line)) if line.contains("no signal outlet for '7'")));
        let lacking = ["Crab", "Flanger", "TideLaw", "TideServer"]
            .map(|name| Report::MissingClass(format!("mms.apps.tides.{name}")));
        assert_eq!(reports, lacking);
        assert_eq!(rig.world.bodies().map(|(name, _)| name).collect::<Vec<_>>(), ["Hummer_0", "Hummer_1", "Zoé"]);
        assert!(rig.attempt("Hummer_0 GET_FACT stray").is_err());

        rig.supply(|name| vec![if name == "media/hum.wav" { 1.0 } else { 0.0 }]).run(0.1);
        // Two mouths, their gain, the master gain, and 1 m or 4 m.
        assert!(
            rig.error(0, 0.05, |_| 2.0 * 0.25 * 0.5) < 1e-6 && rig.error(1, 0.05, |_| 2.0 * 0.25 * 0.5 / 4.0) < 1e-6
        );
    }
}

#[test]
fn a_file_is_the_same_however_it_was_saved() {
    let utf16 = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let declared = format!("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<!DOCTYPE MMS>\n{OLDER}");
    let lower = ["MUSICAL_AGENT", "COMPONENTS", "<ARG ", " NAME=", " VALUE=", "AUDIO\""]
        .iter()
        .fold(OLDER.to_string(), |text, word| text.replace(word, &word.to_lowercase()));
    let clean = saved(&read(OLDER).unwrap());
    for file in [
        OLDER.replace('\n', "\r\n").into_bytes(),
        OLDER.replace('\n', "\r").into_bytes(),
        OLDER.replace('"', "'").into_bytes(),
        format!("\u{feff}{OLDER}").into_bytes(),
        utf16(OLDER),
        declared.chars().map(|letter| letter as u8).collect(),
        lower.into_bytes(),
    ] {
        assert_eq!(saved(&read(file).unwrap()).to_lowercase(), clean.to_lowercase());
    }
}

#[test]
fn a_mistake_is_told_with_its_line() {
    for (right, wrong, cause) in [
        ("<WORLD/>", "</WORLD>", "is still open"),
        ("<WORLD/>", "<WORLD x=1/>", "the tag 'WORLD' is broken"),
        ("<WORLD/>", "<WORLD", "is broken"),
        ("<WORLD/>", "<WORLD NAME=\u{201c}w\u{201d}/>", "straight quotes"),
        ("<WORLD/>", "<!-- never closed", "comment"),
        ("<WORLD/>", "<WORLD><LAW/></WORLD>", "<LAW> needs a CLASS"),
        ("<WORLD/>", "<WORLD><OBSTACLE FROM='(1 1)'/></WORLD>", "needs FROM and TO"),
        (
            "<WORLD/>",
            "<WORLD><ARG NAME='form' VALUE='ball'/></WORLD>",
            "form must be unbounded, cube:SIDE or cube:SIDE:loop, not 'ball'",
        ),
        ("PERIOD=\"100 0\"", "PERIOD=\"soon\"", "PERIOD must be a time in ms"),
        ("</ENSEMBLE>", "<MUSICAL_AGENT CLASS='Voice' QUANTITY='1.5'/></ENSEMBLE>", "a whole number"),
        (
            "</ENSEMBLE>",
            "<MUSICAL_AGENT CLASS='Voice'><ARG NAME='POSITION' VALUE='(1,5;0)'/></MUSICAL_AGENT></ENSEMBLE>",
            "'Voice': POSITION must be",
        ),
        ("</ENSEMBLE>", "<ENVIRONMENT_AGENT_CLASS/></ENSEMBLE>", "exactly one"),
    ] {
        let line = LAB.lines().position(|line| line.contains(right)).unwrap() + 1;
        let error = read(LAB.replace(right, wrong).replace('\n', "\r\n")).err().unwrap();
        assert!(error.line == Some(line) && error.message.contains(cause), "{wrong}: {error}");
    }
    assert_eq!(read(&LAB[..LAB.find("<WORLD").unwrap()]).err().unwrap().line, Some(3));
    assert!(read("").err().unwrap().message.contains("not an XML file"));
}

#[test]
fn no_cut_or_changed_byte_makes_it_panic() {
    let mut dice = Dice::new(2);
    for place in (0..OLDER.len()).step_by(3) {
        let mut changed = OLDER.as_bytes().to_vec();
        changed[place] = b"<>\"&/ 9-;(\xff\0"[dice.between(0.0, 12.0) as usize];
        assert!(read(&OLDER.as_bytes()[..place.min(OLDER.len() - 2)]).is_err());
        _ = read(changed).map(|mut world| world.process(64, &[], &mut []));
    }
}

#[test]
fn what_is_past_a_limit_is_refused_with_that_limit() {
    let nested = |depth: usize| with_agents(&format!("{}{}", "<a>".repeat(depth - 1), "</a>".repeat(depth - 1)));
    let many = |class: &str, count: &str| with_agents(&format!("<MUSICAL_AGENT CLASS='{class}' QUANTITY='{count}'/>"));
    assert!(read(nested(200)).is_ok());
    let mut full = Rig::with(&many("MusicalAgent", "4096"), Settings::new(RATE));
    for (error, limit) in [
        (read(nested(201)).err(), "200"),
        (read(many("MusicalAgent", "4097")).err(), "4096 agents"),
        (read(many("MusicalAgent", "1e30")).err(), "4096 agents"),
        (full.attempt("+ Voice").err(), "4096 agents"),
        (read(many("Clapper", "1025")).err(), "1048576 pairs"),
        (read(vec![b' '; limits::MAX_FILE_BYTES + 1]).err(), "16 MiB"),
        (full.attempt("= RANGE 100000").err(), "120 seconds"),
    ] {
        assert!(
            error.as_ref().is_some_and(|error| error.kind == ErrorKind::Limit && error.message.contains(limit)),
            "{error:?}"
        );
    }
}

#[test]
fn entities_that_a_file_declares_are_not_expanded() {
    let declaration = r#"<!DOCTYPE ENSEMBLE [<!ENTITY a "ha"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "other.xml">]>"#;
    let agents = "&c;<MUSICAL_AGENT CLASS='Voice' NAME='&b;'/><MUSICAL_AGENT CLASS='Voice' NAME='&lt;&#233;&amp;'/>";
    let world = read(format!("{declaration}{}", with_agents(agents))).unwrap();
    for world in [&read(saved(&world)).unwrap(), &world] {
        assert_eq!(world.bodies().map(|(name, _)| name).collect::<Vec<_>>(), ["&b;", "<é&"]);
    }
}

#[test]
fn a_saved_world_goes_on_as_the_running_one_does() {
    let mut rig = Rig::new(
        "+ Voice Coaster :X-Legs.VEL 1 2 | + Voice Driven | + Voice Walker | + Voice Tourist :X-Route.waypoints (4) 1:(4 4) 1 | + Voice Gone
         + Listener L :X-HEADING 30 | L ADD_COMPONENT Sensor AUDIO (pos (0 1)) | L SET_FACT mood \"calm\" & <quiet> | L TURN 1
         Driven WALK :ACC 1 :DUR 2 | Walker WALK :VEL (0 3) :DUR 1.5 | Gone KILL_AGENT | = MASTER_GAIN 0.5
         + Voice Guest | Guest/Legs WALK :POS (2 8) :TIME 2.5 | Guest TURN 1 :DUR 2
         + Voice Guard :X-Route.waypoints (4) 1.5:(0 4) 0.75 :X-Route.loop true
         Environment/World PARAMETER friction_coefficient 0.01 | Environment ADD_OBSTACLE w (1 1) (2 2) 0.5",
    );
    let file = saved(&rig.run(1.0).world);
    let mut again = Rig::with(&file, Settings::new(RATE).with_channels(1, 2));
    assert_eq!(again.fact("L", "mood"), "\"calm\" & <quiet>");
    [&mut rig, &mut again].into_iter().for_each(|rig| rig.input = Box::new(|_| 1.0));
    for ((name, body), (other_name, other)) in rig.run(2.0).world.bodies().zip(again.run(2.0).world.bodies()) {
        assert!(name == other_name && (body.heading() - other.heading()).abs() < 1e-6);
        assert_near(other.position, body.position, 1e-9);
    }
    assert!((rig.heard[0].last().unwrap() - again.heard[0].last().unwrap()).abs() < 1e-4);
    again.send("L REMOVE_COMPONENT Sensor | + Voice | Environment REMOVE_OBSTACLE w");
}

#[test]
fn a_snapshot_is_written_on_another_thread_as_the_world_was_when_it_was_taken() {
    let mut rig = Rig::new(
        "+ Voice V :X-Route.waypoints (4) 2:(0 4) 1 | + Voice W :X-Legs.VEL 2 | W SET_FACT mood calm | + Voice Gone",
    );
    let before = saved(&rig.run(0.5).world);
    let snapshot = rig.world.snapshot();
    rig.send(
        "V ADD_WAYPOINT (9) 9 | V PARAMETER loop true | V PARAMETER RADIUS 9 | V/Mouth PARAMETER POSITION (9)
         W SET_FACT mood wild | W STOP | W REMOVE_COMPONENT Mouth | Gone KILL_AGENT | + Voice New | = MASTER_GAIN 9
         Environment/World PARAMETER friction_coefficient 0.9 | Environment ADD_OBSTACLE w (1 1) (2 2)",
    );
    rig.run(1.0).world.reports();
    drop(rig);

    let file = std::thread::spawn(move || snapshot.to_xml(&|name| name.into())).join().unwrap();
    assert_eq!(file, before);
    for kept in [r#""first_time" VALUE="1.5""#, r#""mood" VALUE="calm""#, r#""VEL" VALUE="(2;0;0)""#, r#""Gone""#] {
        assert!(file.contains(kept), "{kept} is not in {file}");
    }
}

#[test]
fn a_change_to_one_agent_of_a_crowd_leaves_the_others_alone() {
    let mut rig = Rig::with(&with_agents("<MUSICAL_AGENT CLASS='Voice' QUANTITY='3'/>"), Settings::new(RATE));
    rig.send("Voice_1 PARAMETER waypoints (4) 1 | Voice_1/Mouth PARAMETER POSITION (7)");
    rig.send("Voice_0 PARAMETER RADIUS 1 | Voice_2 PARAMETER RADIUS 1").run(1.5);

    for (name, x) in [("Voice_0", 0.0), ("Voice_1", 4.0), ("Voice_2", 0.0)] {
        assert_near(rig.place(name), at(x, 0.0), 1e-9);
    }
    assert_eq!(saved(&rig.world).matches("(7)").count(), 1);
}

#[test]
fn orders_that_move_nothing_are_saved_as_they_are_read() {
    for order in ["WALK :VEL 0", "WALK :VEL 0 :DUR 5", "WALK :ACC 0 :DUR 5", "TURN 0 :DUR 5"] {
        let file = saved(&Rig::new(&format!("+ Voice V | V {order}")).run(0.1).world);
        assert_eq!(saved(&read(&file).unwrap()), file, "{order}");
    }
}

#[test]
fn a_saved_world_keeps_its_changed_sound_its_random_pattern_and_an_agent_far_away() {
    let class =
        "<MUSICAL_AGENT_CLASS NAME='P' CLASS='PlayerAgent'><ARG NAME='filename' VALUE='a'/></MUSICAL_AGENT_CLASS>";
    let mut rig = Rig::with(&with_agents(class), Settings::new(RATE));
    rig.send("+ P One | One SET_FACT filename b | + Clapper L :X-role master | + Voice Far :X-POSITION 999999 :X-Legs.VEL 99");
    let mut again = Rig::with(&saved(&rig.run(0.1).world), Settings::new(RATE).with_seed(5));
    assert_eq!(again.world.wanted_sounds(), ["b", "clap.wav"]);
    assert_eq!(again.place("Far"), at(1e6, 0.0));
    assert_eq!(again.run(0.1).fact("L", "playing"), rig.fact("L", "playing"));
}

#[test]
fn spaces_that_do_not_break_are_spaces() {
    assert_eq!(saved(&read(LAB.replace(' ', "\u{a0}")).unwrap()), saved(&read(LAB).unwrap()));
}

#[test]
fn random_places_lie_in_the_cube_and_follow_the_seed_whenever_it_comes() {
    let file =
        with_agents("<MUSICAL_AGENT CLASS='Voice' QUANTITY='30'><ARG NAME='POSITION' VALUE='random'/></MUSICAL_AGENT>");
    let file = file.replace("<WORLD/>", "<WORLD><ARG NAME='form' VALUE='cube:6:loop'/></WORLD>");
    let places = |world: &World| world.bodies().map(|(_, body)| body.position).collect::<Vec<Vector>>();
    let (seeded, mut late) =
        (places(&World::read(file.as_bytes(), Settings::new(RATE).with_seed(9)).unwrap()), read(&file).unwrap());
    assert_ne!(places(&late), seeded);
    late.set_seed(9);
    assert_eq!(places(&late), seeded);
    let farthest = seeded.iter().flat_map(|place| [place.x, place.y, place.z]).fold(0.0, |most, it| it.abs().max(most));
    assert!((2.5..=3.0).contains(&farthest));
}
