//! One alarm in the host, for both the object and its queue.

use crate::Host;

/// Times are in ms of logical time.
#[derive(Default)]
pub(crate) struct Alarm {
    objects: Option<f64>,
    queues: Option<f64>,
    has_rung: bool,
}

/// What a ring is for. The queue is looked at in any case.
pub(crate) struct Due {
    pub is_objects: bool,
    pub is_first: bool,
}

impl Alarm {
    fn is_queues_next(&self) -> bool {
        self.queues.is_some_and(|queues| self.objects.is_none_or(|objects| queues < objects))
    }

    fn arm(&self, host: &dyn Host) {
        host.set_alarm(if self.is_queues_next() { self.queues } else { self.objects });
    }

    pub fn set_objects(&mut self, time: Option<f64>, host: &dyn Host) {
        self.objects = time;
        self.arm(host);
    }

    /// Has it ring no later than `time`, for the queue.
    pub fn set_queues(&mut self, time: f64, host: &dyn Host) {
        if self.queues.is_none_or(|known| time < known) {
            self.queues = Some(time);
            self.arm(host);
        }
    }

    /// Takes what is due, and sets the host's alarm for the other time, if there is one.
    pub fn ring(&mut self, host: &dyn Host) -> Due {
        let is_objects = !self.is_queues_next();
        if is_objects {
            self.objects = None;
        } else {
            self.queues = None;
        }
        if self.objects.or(self.queues).is_some() {
            self.arm(host);
        }
        Due { is_objects, is_first: !std::mem::replace(&mut self.has_rung, true) }
    }
}
