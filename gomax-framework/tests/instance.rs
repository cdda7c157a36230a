//! What no patch can bring about safely: a panic in an object, and its deletion in the middle of its output.

use std::{
    cell::{OnceCell, RefCell},
    path::PathBuf,
};

use gomax_framework::{Atom, Block, Host, Instance, Message, Object, Outlet, Reply, words};

/// Counts down, one message at a time.
struct Countdown(i64);

impl Countdown {
    fn next(&mut self, reply: &mut Reply<'_, Self>) {
        reply.send(0, vec![Atom::Integer(self.0)]);
        reply.send(0, vec![Atom::Integer(6 / self.0)]);
        self.0 -= 1;
        reply.then(Self::next);
    }
}

impl Object for Countdown {
    const NAME: &'static str = "countdown";
    const PURPOSE: &'static str = "";
    const ARGUMENTS: &'static [(&'static str, &'static str)] = &[];
    const OUTLETS: &'static [Outlet] = &[];
    const MESSAGES: &'static [Message<Self>] = &[Message::bare("bang", "", Self::next)];

    fn process(&mut self, block: &mut Block<'_, '_>) {
        block.outputs[0].fill((6 / self.0) as f32);
        self.0 -= 3;
    }

    fn new(_: &[Atom], _: &mut Reply<'_, Self>) -> Result<Self, String> {
        Ok(Self(3))
    }
}

#[derive(Default)]
struct Stage {
    instance: OnceCell<Instance<Countdown>>,
    deletes_at: Option<&'static str>,
    heard: RefCell<Vec<String>>,
}

impl Host for Stage {
    fn send(&self, _: usize, message: &[Atom]) {
        self.heard.borrow_mut().push(words(message));
        if self.deletes_at == Some(&words(message)) {
            self.instance.get().unwrap().close();
        }
    }

    fn complain(&self, line: &str) {
        self.heard.borrow_mut().push(line.into());
    }

    fn find_file(&self, _: &str) -> Option<PathBuf> {
        None
    }
}

fn bang_twice(stage: Stage) -> Vec<String> {
    let instance = stage.instance.get_or_init(|| Instance::new(&stage, &[]));
    (0..2).for_each(|_| instance.receive(&stage, "bang", &[]));
    stage.heard.take()
}

#[test]
fn a_panic_is_reported_once_and_the_object_goes_quiet() {
    let heard = bang_twice(Stage::default());
    assert_eq!(heard[..6], ["3", "2", "2", "3", "1", "6"]);
    assert!(matches!(&heard[6..], [line] if line.starts_with("countdown: ") && line.contains("divide by zero")));
}

#[test]
fn a_panic_in_perform_gives_silence_and_is_reported_later() {
    let stage = Stage::default();
    let instance = Instance::<Countdown>::new(&stage, &[]);
    let blocks = [(); 3].map(|()| {
        let mut samples = [9.0];
        instance.process(&stage, &[], &mut [&mut samples]);
        samples[0]
    });
    assert!(blocks == [2.0, 0.0, 0.0] && stage.heard.borrow().is_empty());
    instance.wake(&stage);
    assert!(matches!(&stage.heard.take()[..], [line] if line.contains("divide by zero")) && !instance.exists());
}

#[test]
fn deletion_ends_the_output_at_once() {
    assert_eq!(bang_twice(Stage { deletes_at: Some("3"), ..Stage::default() }), ["3"]);
}
