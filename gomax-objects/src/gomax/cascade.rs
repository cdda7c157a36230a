//! How masters and sub-agents know of one another with no cord.
//!
//! Messages travel depth first on one thread. So a goal that comes while an agent's message is going out was sent from
//! within that output, at any depth and by any route. Each thread keeps a stack of the agents that are sending.

use std::{
    cell::RefCell,
    sync::{
        Arc, Weak,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
};

thread_local! {
    /// An agent leaves by dropping its frame, which it does even if it is deleted within its output.
    static SENDERS: RefCell<Vec<Weak<Frame>>> = const { RefCell::new(Vec::new()) };
}

/// What a plan's sub-agents have made of its goals.
#[derive(Default)]
struct Outlook {
    has_failed: AtomicBool,
    unfinished: AtomicUsize,
}

struct Frame {
    outlook: Arc<Outlook>,
    can_wait: bool,
    /// Whether it is still within the message that gave it its goal. If not, those below it are not its masters.
    is_answering: bool,
}

/// What a sub-agent owes to a master that waits for it.
struct Promise {
    outlook: Arc<Outlook>,
    is_kept: bool,
}

impl Drop for Promise {
    fn drop(&mut self) {
        self.outlook.has_failed.fetch_or(!self.is_kept, SeqCst);
        self.outlook.unfinished.fetch_sub(1, SeqCst);
    }
}

/// One agent's ties to the others.
#[derive(Default)]
pub(super) struct Cascade {
    outlook: Arc<Outlook>,
    frame: Option<Arc<Frame>>,
    promises: Vec<Promise>,
}

impl Cascade {
    /// Forgets the sub-agents of the plan before.
    pub fn begin_plan(&mut self) {
        self.outlook = Arc::default();
    }

    /// Goals that come from now on are this agent's, until it leaves.
    pub fn enter(&mut self, can_wait: bool, is_answering: bool) {
        self.frame.get_or_insert_with(|| {
            let frame = Arc::new(Frame { outlook: self.outlook.clone(), can_wait, is_answering });
            SENDERS.with_borrow_mut(|senders| {
                senders.retain(|sender| sender.strong_count() > 0);
                senders.push(Arc::downgrade(&frame));
            });
            frame
        });
    }

    pub fn leave(&mut self) {
        self.frame = None;
    }

    /// The agents from within whose output the present message comes, the nearest first.
    fn masters(&self) -> Vec<Arc<Frame>> {
        let mut senders: Vec<_> =
            SENDERS.with_borrow(|senders| senders.iter().rev().filter_map(Weak::upgrade).collect());
        senders.truncate(senders.iter().position(|sender| !sender.is_answering).map_or(usize::MAX, |last| last + 1));
        senders.retain(|sender| !Arc::ptr_eq(&sender.outlook, &self.outlook));
        senders
    }

    /// Tells the masters that the goal which is being answered has failed.
    pub fn report_failure(&self) {
        self.masters().iter().for_each(|master| master.outlook.has_failed.store(true, SeqCst));
    }

    /// Has the sender of the present goal wait until [`Cascade::settle`], if it can.
    pub fn promise(&mut self) {
        // Nobody waits for these any more.
        self.promises.retain(|promise| Arc::strong_count(&promise.outlook) > 1);
        if let Some(master) = self.masters().first().filter(|master| master.can_wait) {
            master.outlook.unfinished.fetch_add(1, SeqCst);
            self.promises.push(Promise { outlook: master.outlook.clone(), is_kept: false });
        }
    }

    /// Lets the masters that wait go on, or aborts them.
    pub fn settle(&mut self, is_done: bool) {
        self.promises.drain(..).for_each(|mut promise| promise.is_kept = is_done);
    }

    pub fn is_waiting(&self) -> bool {
        self.outlook.unfinished.load(SeqCst) > 0
    }

    /// Ask [`Cascade::is_waiting`] first, since a sub-agent on another thread may end between the two.
    pub fn has_sub_agent_failed(&self) -> bool {
        self.outlook.has_failed.load(SeqCst)
    }
}
