//! The work in hand, kept on a stack so that it can be left at any output and taken up again.
//!
//! While an output is out the patch may change anything. So a task holds only ids and copies, and looks again at
//! what it needs when its turn comes.

use gomax_text::suggest::quoted;

use super::{Engine, Output, repeats::Verdict};
use crate::{
    Atom, Failure, Surroundings, Tick,
    arguments::{number, symbol},
    executive::{Note, NoteId, Place},
    failure::Outcome,
    morph::Id,
    step::Steps,
};

type Sequel = Box<dyn FnOnce(&mut Engine) -> Outcome + Send>;

pub(crate) enum Task {
    /// The end of a round, with the scene that the round broke into.
    Return(Scene),
    Message(Vec<Atom>, Source),
    /// What is left of a score.
    Lines(std::vec::IntoIter<(usize, Vec<Atom>)>),
    /// The steps from this place on.
    Steps(Steps, usize, Scene),
    Emit(Output),
    Strike(Note),
    Release(NoteId),
    RunDue,
    Then(Sequel, Scene),
    /// The patch has had its chance to reply.
    CloseQuestion,
    Unmute,
}

/// Where a message comes from.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Source {
    Patch,
    Score,
    Answer,
    #[default]
    Step,
}

/// What the message that is running needs to know of whatever sent it.
#[derive(Clone, Default)]
pub(crate) struct Scene {
    pub source: Source,
    /// How many steps and answers it lies within.
    pub depth: usize,
    pub owner: Option<Id>,
    /// The value of `count`.
    pub count: u64,
    /// Where in a hierarchy its notes belong.
    pub place: Option<Place>,
    /// The tick that its on-times count from, unless that is now.
    pub epoch: Option<Tick>,
}

#[derive(Default)]
pub(super) struct Machine {
    tasks: Vec<Task>,
    pub rounds: usize,
    /// The reply so far to each question that is open, the innermost last.
    replies: Vec<Option<f64>>,
    last_reply: Option<f64>,
}

impl Engine {
    /// Tasks that one task queues run in that order, and before all older ones.
    pub(crate) fn queue(&mut self, task: Task) {
        self.machine.tasks.push(task);
    }

    fn in_order<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let older = self.machine.tasks.len();
        let result = work(self);
        self.machine.tasks[older..].reverse();
        result
    }

    pub(crate) fn open_round(&mut self, work: impl FnOnce(&mut Self)) {
        self.machine.rounds += 1;
        self.queue(Task::Return(self.scene.clone()));
        self.in_order(work);
    }

    /// Works until there is something to send, or else until the latest round is over.
    pub fn next_output(&mut self, surroundings: &mut dyn Surroundings) -> Option<Output> {
        loop {
            let task = self.machine.tasks.pop()?;
            if let Task::Return(scene) = task {
                self.machine.rounds -= 1;
                self.scene = scene;
                return None;
            }
            if let Some(output) = self.in_order(|engine| engine.perform(task, surroundings)) {
                return Some(output);
            }
        }
    }

    fn perform(&mut self, task: Task, surroundings: &mut dyn Surroundings) -> Option<Output> {
        let outcome = match task {
            Task::RunDue => return self.run_due(),
            Task::Release(note) => return self.release(note),
            Task::Emit(output) if self.needs_stamp() && is_stamped(&output) => return self.stamp(Task::Emit(output)),
            Task::Emit(output) => return Some(output),
            Task::Message(message, source) => {
                self.morphs.is_terse = false;
                self.take_message(&message, source, surroundings).unwrap_or_else(|failure| self.tell(failure));
                Ok(())
            }
            Task::CloseQuestion => {
                self.machine.last_reply = self.machine.replies.pop().flatten();
                Ok(())
            }
            Task::Unmute => {
                self.notes.is_muted = false;
                Ok(())
            }
            Task::Lines(mut lines) => {
                self.queue_line(lines.next()?.1);
                self.queue(Task::Lines(lines));
                Ok(())
            }
            Task::Return(_) => unreachable!("it ends the round"),
            _ if self.is_overrun() => Ok(()),
            Task::Strike(note) => return self.strike(note),
            Task::Steps(steps, next, scene) => {
                self.scene = scene.clone();
                self.take_step(&steps[next], surroundings).unwrap_or_else(|failure| self.report(failure));
                if next + 1 < steps.len() {
                    self.queue(Task::Steps(steps, next + 1, scene));
                }
                Ok(())
            }
            Task::Then(sequel, scene) => {
                self.scene = scene;
                sequel(self)
            }
        };
        outcome.unwrap_or_else(|failure| self.report(failure));
        None
    }

    pub(crate) fn needs_stamp(&self) -> bool {
        self.has_stamps && self.stamped != Some(self.clock.now)
    }

    /// Tells the tick, and has `task` tried again.
    pub(crate) fn stamp(&mut self, task: Task) -> Option<Output> {
        self.stamped = Some(self.clock.now);
        self.queue(task);
        Some(Output::Status(vec![symbol("now"), number(self.clock.now as f64)]))
    }

    /// Sends a word, a name and some numbers from the right outlet.
    pub(crate) fn answer(&mut self, word: &str, name: &str, numbers: impl IntoIterator<Item = f64>) {
        let message = [symbol(word), symbol(name)].into_iter().chain(numbers.into_iter().map(number));
        self.queue(Task::Emit(Output::Status(message.collect())));
    }

    /// Tells of a failure that may come again by itself, unless its like has come too often.
    pub(crate) fn report(&mut self, failure: Failure) {
        let owner = self.scene.owner.and_then(|owner| self.morphs.get(owner));
        let mut failure = match owner {
            Some(owner) => failure.within(format_args!("a step of {}", quoted(&owner.name))),
            None => failure,
        };
        let verdict = self.repeats.judge(&failure.message, self.clock.now as f64 / self.clock.pace.rate());
        self.morphs.is_terse = matches!(verdict, Verdict::Hush);
        match verdict {
            Verdict::Hush if !failure.spoils_score && self.scene.source != Source::Score => return,
            Verdict::TellAsTheLast => failure.message += " (it keeps failing, and is told of only now and then)",
            _ => {}
        }
        self.tell(failure);
    }

    fn tell(&mut self, mut failure: Failure) {
        failure.spoils_score |= self.scene.source == Source::Score;
        self.queue(Task::Emit(Output::Failed(failure)));
    }

    /// Goes on after all that has been queued so far.
    pub(crate) fn then(&mut self, sequel: impl FnOnce(&mut Self) -> Outcome + Send + 'static) {
        self.queue(Task::Then(Box::new(sequel), self.scene.clone()));
    }

    /// Sends `call NAME X`, and goes on with the patch's reply.
    pub(crate) fn ask(
        &mut self,
        owner: Id,
        x: f64,
        then: impl FnOnce(&mut Self, Option<f64>) -> Outcome + Send + 'static,
    ) {
        let name = self.morphs[owner].name.clone();
        self.then(move |engine| {
            engine.machine.replies.push(None);
            engine.answer("call", &name, [x]);
            engine.queue(Task::CloseQuestion);
            engine.then(|engine| then(engine, engine.machine.last_reply));
            Ok(())
        });
    }

    /// Returns whether a question was open.
    pub(crate) fn reply(&mut self, value: f64) -> bool {
        self.machine.replies.last_mut().map(|reply| *reply = Some(value)).is_some()
    }
}

fn is_stamped(output: &Output) -> bool {
    match output {
        Output::Status(message) => matches!(&message[0], Atom::Symbol(word) if word == "done"),
        other => matches!(other, Output::Music(_)),
    }
}
