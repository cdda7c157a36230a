//! What the framework promises to classes of one's own.

use std::{
    cell::RefCell,
    sync::atomic::{AtomicIsize, Ordering::Relaxed},
};

use arrayvec::ArrayVec;
use gomax_ensemble::{
    Content, DeferredSave, Error, Event, EventServer, HandlerId, Interpolation, Mind, Parameters, Reasoning, Registry,
    Settings, Setup, Stage, Text,
};

use crate::rig::*;

thread_local! {
    static LOG: RefCell<ArrayVec<&'static str, 64>> = const { RefCell::new(ArrayVec::new_const()) };
}

fn log(word: &'static str) {
    LOG.with_borrow_mut(|log| log.push(word));
}

fn logged() -> String {
    LOG.take().join(" ")
}

#[derive(Default)]
struct Diarist;

impl Reasoning for Diarist {
    fn configure(&mut self, setup: &mut Setup) -> Result<(), Error> {
        log(if setup.sensor("MESSAGE").is_some() { "configure" } else { "configure-deaf" });
        Ok(())
    }

    fn init(&mut self, _: &mut Mind) {
        log("init");
    }

    fn new_event(&mut self, _: HandlerId, event: &Event, _: &mut Mind) {
        log(if event.content == Content::Message(Text::new("hi").unwrap()) { "hi" } else { "other" });
    }

    fn process(&mut self, _: &mut Mind) {
        log("process");
    }

    fn finalit(&mut self) {
        log("finalit");
    }
}

#[derive(Default)]
struct Gossip(Option<HandlerId>);

impl EventServer for Gossip {
    fn event_type(&self) -> &str {
        "MIDI"
    }

    fn register(&mut self, handler: HandlerId, _: &mut Stage) -> Result<(), Error> {
        self.0 = Some(handler);
        Ok(())
    }

    fn process(&mut self, stage: &mut Stage) {
        let knows = |fact| stage.public_fact(self.0.unwrap(), fact).is_some();
        log(if knows("name") && !knows("age") { "server" } else { "wrong-facts" });
    }
}

/// Writes ahead into its mouth, and later finds that in its ear's past.
#[derive(Default)]
struct Historian(Option<(HandlerId, HandlerId)>);

impl Reasoning for Historian {
    fn configure(&mut self, setup: &mut Setup) -> Result<(), Error> {
        self.0 = setup.actuator("AUDIO").zip(setup.sensor("AUDIO"));
        Ok(())
    }

    fn init(&mut self, mind: &mut Mind) {
        let mouth = mind.audio(self.0.unwrap().0).unwrap();
        [[1.0, 2.0], [0.5, 0.5]].iter().for_each(|samples| mouth.write(0, 0.25, samples));
    }

    fn process(&mut self, mind: &mut Mind) {
        let mut samples = [0.0; 3];
        mind.audio(self.0.unwrap().1).unwrap().read(0, 0.25 - 0.5 / RATE, Interpolation::Linear, &mut samples);
        let is_there = samples.iter().zip([0.75, 2.0, 1.25]).all(|(found, expected)| (found - expected).abs() < 1e-5);
        log(if is_there { "remembered" } else { "nothing" });
    }
}

static LIVING: AtomicIsize = AtomicIsize::new(0);

#[derive(Default)]
struct Counted;

impl Reasoning for Counted {
    fn init(&mut self, _: &mut Mind) {
        LIVING.fetch_add(1, Relaxed);
    }

    fn finalit(&mut self) {
        LIVING.fetch_sub(1, Relaxed);
    }
}

fn rig(file: &str) -> Rig {
    let registry = Registry::default().with_reasoning::<Diarist>("Diarist").with_reasoning::<Historian>("Historian");
    Rig::with(
        file,
        Settings::new(RATE)
            .with_registry(registry.with_reasoning::<Counted>("Counted").with_server::<Gossip>("my.Gossip")),
    )
}

#[test]
fn a_reasoning_goes_through_its_life_cycle_and_keeps_its_sensors_messages() {
    let mut rig = rig(LAB);
    rig.send("+ Radio A | A ADD_COMPONENT Diarist").run(0.1).send("A SEND hi").run(0.1);
    assert_eq!((logged().as_str(), rig.world.reports()), ("configure init hi process", vec![]));
    rig.send("A REMOVE_COMPONENT Aerial").run(0.02).world.reports();
    rig.send("A KILL_AGENT").run(0.02).world.reports();
    assert_eq!(logged(), "configure-deaf finalit");
}

#[test]
fn its_mode_says_when_it_thinks() {
    for (mode, count) in [("REACTIVE", 0), ("PERIODIC", 4), ("CYCLIC", 50)] {
        rig(LAB).send(&format!("+ Radio A | A ADD_COMPONENT Diarist :X-REASONING_MODE {mode} :X-PERIOD 30")).run(0.1);
        assert_eq!(logged().matches("process").count(), count);
    }
}

#[test]
fn a_batch_world_runs_in_turns_of_every_reasoning_and_then_every_server() {
    let file = r#"<E><GLOBAL_PARAMETERS CLOCK_MODE="CLOCK_USER" PROCESS_MODE="BATCH"/>
        <ENVIRONMENT_AGENT_CLASS><ARG NAME="WAIT_TIME_TURN" VALUE="300"/><EVENT_SERVER CLASS="Gossip"/></ENVIRONMENT_AGENT_CLASS>
        <MUSICAL_AGENT_CLASS NAME="D"><KB><FACT NAME="name" VALUE="Di" PUBLIC="true"/><FACT NAME="age" VALUE="9"/></KB>
          <COMPONENTS><REASONING CLASS="Diarist" REASONING_MODE="CYCLIC"/><SENSOR EVENT_TYPE="MIDI"/></COMPONENTS>
        </MUSICAL_AGENT_CLASS><MUSICAL_AGENT CLASS="D" QUANTITY="2"/></E>"#;
    let mut rig = rig(file);
    logged();
    rig.run(0.5);
    assert_eq!(logged(), "process process server process process server");
}

#[test]
fn memories_are_written_and_read_by_time_for_as_long_as_they_reach() {
    let script = "+ Voice A | A ADD_COMPONENT Sensor AUDIO (MEMORY_PAST 0.5) | A ADD_COMPONENT Historian :X-REASONING_MODE PERIODIC :X-PERIOD 300";
    rig(LAB).send(script).run(1.0);
    assert_eq!(logged(), "nothing remembered remembered nothing");
}

#[test]
fn ten_thousand_agents_come_and_go_while_the_sound_runs_and_all_are_freed() {
    let mut rig = rig(LAB).playing(|_| 0.5);
    rig.send("+ Voice | + Listener");
    for count in 0..10_000 {
        rig.send("+ Clapper A :X-POSITION 30 | A ADD_COMPONENT Counted");
        rig.run_frames([64, 0, 17][count % 3]).send("A KILL_AGENT").world.reports();
        assert!(LIVING.load(Relaxed) <= 64);
    }
    rig.run(0.2).world.reports();
    assert!(LIVING.load(Relaxed) == 0 && rig.error(0, 0.01, |_| 0.5) < 1e-6);
}

/// Saves in both ways.
#[derive(Default)]
struct Archivist;

impl Reasoning for Archivist {
    fn save(&self, parameters: &mut Parameters, now: f64) {
        log("save");
        parameters.set("note", format!("taken at {now}"));
    }

    fn save_deferred(&self, now: f64) -> Option<DeferredSave> {
        Some(Box::new(move |parameters| {
            log("deferred");
            parameters.set("note", format!("{}, and again at {now}", parameters.text("note").unwrap()));
        }))
    }
}

#[test]
fn a_reasoning_saves_when_the_snapshot_is_taken_and_what_it_defers_when_that_is_written() {
    let registry = Registry::default().with_reasoning::<Archivist>("Archivist");
    let mut rig = Rig::with(LAB, Settings::new(RATE).with_registry(registry));
    let snapshot = rig.send("+ MusicalAgent A | A ADD_COMPONENT Archivist").run(0.5).world.snapshot();
    assert_eq!(logged(), "save");

    rig.run(0.5);
    assert!(snapshot.to_xml(&|name| name.into()).contains(r#"VALUE="taken at 0.5, and again at 0.5""#));
    assert_eq!(logged(), "deferred");
}
