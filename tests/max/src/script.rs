//! The script: lines of a receiver and a message, each after a wait in ms if it starts with a number.
//!
//! Besides `pd dsp 0/1`, the receiver `max` takes these, where BOX is a box's number:
//!
//! - `free BOX`, `close`, `dblclick BOX`, `assist BOX`, `paint BOX`, `focuslost BOX`
//! - `mousedown BOX X Y`, `mousedrag BOX X Y`, `mouseup BOX X Y`, `key BOX CODE CHARACTER`
//! - `save NAME`, `quit`, `copy BOX...`, `paste`, `cut BOX...`, `undo`, `retype BOX TEXT`
//! - `editor BOX` and then `title`, `type FILE`, `copy FILE`, `save`, `close save/discard/cancel`, or `vanish` for a
//!   window that closes with no `okclose`
//! - `attribute BOX NAME` and `dirty` print those, `heap` the wrapper's calls to the heap since the last time, and
//!   `requests BOX` how many things that box has in the main thread's queue.
//! - `hold 0/1` keeps the main thread from its queue.
//! - `blocks N` runs N blocks on the audio thread within the next handler that asks for the time.
//! - `meanwhile LINE` plays a line on the other thread when a message next reaches a `[meanwhile]`.
//! - `main LINE` and `timer LINE` add to that thread's part, and `race N` plays both N times at once, with audio.

use std::{
    sync::{
        Mutex,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

use crate::{
    api::{attributes, editors},
    audio, boxes, heap,
    message::{Atom, Message, parse, words},
    patch, patcher, scheduler,
    thread::{PHASE, Phase, ROLE, Role, in_role},
    user,
    world::world,
};

static IS_QUEUE_HELD: AtomicBool = AtomicBool::new(false);
static BLOCKS: AtomicUsize = AtomicUsize::new(0);
static MEANWHILE: Mutex<Option<Message>> = Mutex::new(None);
static FREEING: Mutex<Option<JoinHandle<()>>> = Mutex::new(None);
static PARTS: Mutex<Vec<(Role, Message)>> = Mutex::new(Vec::new());

pub fn play(script: &str, role: Role) {
    for line in script.split(";\n") {
        let mut messages = parse(line);
        let waits = messages[0].iter().map_while(Atom::number).collect::<Vec<_>>();
        waits.first().into_iter().for_each(|&delay| scheduler::wait(delay));
        let Some(receiver) = messages[0].get(waits.len()).cloned() else { continue };
        messages[0].drain(..=waits.len());
        for message in messages {
            in_role(role, || run(&[vec![receiver.clone()], message].concat()));
            FREEING.lock().unwrap().take().into_iter().for_each(|thread| thread.join().unwrap());
            serve_unless_held();
        }
    }
}

pub fn serve_unless_held() {
    if !IS_QUEUE_HELD.load(SeqCst) {
        scheduler::serve_main_thread();
    }
}

fn run(line: &[Atom]) {
    let (text, number) = (words(line), |place: usize| line[place].number().unwrap() as usize);
    let nodes = || (2..line.len()).map(number).collect::<Vec<_>>();
    match &text.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["pd", "quit"] => {}
        ["pd", "dsp", _] => {
            world().is_audio_on = number(2) != 0;
            audio::restart(None);
        }
        ["max", "free", _] => in_role(Role::Main, || patch::delete(number(2))),
        ["max", "close"] => in_role(Role::Main, patch::close),
        ["max", "quit"] => in_role(Role::Main, || patch::quit()),
        ["max", "save", name] => in_role(Role::Main, || patcher::save(name)),
        ["max", "copy", ..] => in_role(Role::Main, || patcher::copy(&nodes())),
        ["max", "cut", ..] => in_role(Role::Main, || patcher::cut(&nodes())),
        ["max", "paste"] => in_role(Role::Main, patcher::paste),
        ["max", "undo"] => in_role(Role::Main, patcher::undo),
        ["max", "retype", _, words @ ..] => in_role(Role::Main, || patcher::retype(number(2), &words.join(" "))),
        ["max", "editor", _, action @ ..] => in_role(Role::Main, || editors::act(user::object(number(2)), action)),
        ["max", "attribute", _, name] => {
            println!("{name}: {}", words(&attributes::get(user::object(number(2)), name)).join(" "));
        }
        ["max", "dirty"] => println!("dirty: {}", u8::from(world().is_dirty)),
        ["max", "heap"] => println!("heap: {}", heap::take_calls()),
        ["max", "requests", _] => println!("requests: {}", scheduler::requests_of(user::object(number(2)))),
        ["max", "hold", _] => IS_QUEUE_HELD.store(number(2) != 0, SeqCst),
        ["max", "blocks", _] => BLOCKS.store(number(2), SeqCst),
        ["max", "meanwhile", ..] => *MEANWHILE.lock().unwrap() = Some(line[2..].into()),
        ["max", "main", ..] => PARTS.lock().unwrap().push((Role::Main, line[2..].into())),
        ["max", "timer", ..] => PARTS.lock().unwrap().push((Role::Timer, line[2..].into())),
        ["max", "race", _] => race(number(2)),
        ["max", gesture, ..] => in_role(Role::Main, || user::act(gesture, number(2), &line[3..])),
        _ => boxes::send_to(&text[0], &line[1..]),
    }
}

/// If a perform routine waited for the handler that this is called from, it would wait for ever.
pub fn interrupt_handler() {
    if PHASE.get() != Phase::Performing {
        let count = BLOCKS.swap(0, SeqCst);
        if count > 0 {
            thread::spawn(move || (0..count).for_each(|_| audio::tick())).join().unwrap();
        }
    }
}

pub fn interrupt_output() {
    let Some(line) = MEANWHILE.lock().unwrap().take() else { return };
    let (role, is_free) = (if ROLE.get() == Role::Main { Role::Timer } else { Role::Main }, line[1].word() == "free");
    let other = thread::spawn(move || in_role(role, || run(&line)));
    // Only a free method may wait for this thread.
    if is_free {
        thread::sleep(Duration::from_millis(100));
        *FREEING.lock().unwrap() = Some(other);
    } else {
        other.join().unwrap();
    }
}

fn race(rounds: usize) {
    let (parts, is_over) = (std::mem::take(&mut *PARTS.lock().unwrap()), AtomicBool::new(false));
    let play_part = |role, between: fn()| {
        for (_, line) in (0..rounds).flat_map(|_| &parts).filter(|part| part.0 == role) {
            in_role(role, || run(line));
            between();
        }
    };
    thread::scope(|scope| {
        scope.spawn(|| {
            while !is_over.load(SeqCst) {
                audio::tick();
                thread::sleep(Duration::from_micros(50));
            }
        });
        let timer = scope.spawn(|| {
            play_part(Role::Timer, || {
                let now = world().now;
                scheduler::run_clock(now, true);
            })
        });
        play_part(Role::Main, scheduler::serve_main_thread);
        timer.join().unwrap();
        is_over.store(true, SeqCst);
    });
}
