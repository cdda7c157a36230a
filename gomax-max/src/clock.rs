//! An object's logical time and its alarm.
//!
//! Max's scheduler runs on while a patcher loads, so alarms could come between two messages of one `[loadbang]`.
//! Objects count on Pd's way, where loading takes no time. So an object's time stands still from its creation until
//! the main thread has turned to its queue again, and lags by that much from then on.

use std::sync::{
    Mutex,
    atomic::{AtomicBool, AtomicU64, Ordering},
};

use crate::{
    locked,
    sys::{self, Method, Thing},
};

pub struct Clock {
    object: Thing,
    alarm: Thing,
    /// In Max's time, in ms.
    birth: f64,
    is_running: AtomicBool,
    /// The bits of the ms for which it stood still.
    lag: AtomicU64,
    /// The time of the alarm. The perform routine never takes this lock.
    due: Mutex<Option<f64>>,
    /// Whether Max has rung since the alarm was last set.
    has_rung: AtomicBool,
}

impl Clock {
    /// # Safety
    ///
    /// Max is creating `object`, and `ring` takes that. This is not used after [`Clock::free`].
    pub unsafe fn new(object: Thing, ring: Method) -> Self {
        // SAFETY: as for this function.
        let (alarm, birth) = unsafe { (sys::clock_new(object, ring), sys::gettime_forobject(object)) };
        Self {
            object,
            alarm,
            birth,
            is_running: false.into(),
            lag: 0.into(),
            due: Mutex::new(None),
            has_rung: false.into(),
        }
    }

    /// Max's own time, which keeps step with the sound.
    pub fn scheduler_time(&self) -> f64 {
        // SAFETY: the object exists, and this only reads its scheduler's time.
        unsafe { sys::gettime_forobject(self.object) }
    }

    pub fn now(&self) -> f64 {
        if self.is_running.load(Ordering::Acquire) {
            self.scheduler_time() - f64::from_bits(self.lag.load(Ordering::Relaxed))
        } else {
            self.birth
        }
    }

    /// The patcher has loaded.
    pub fn start(&self) {
        let due = locked(&self.due);
        self.lag.store((self.scheduler_time() - self.birth).to_bits(), Ordering::Relaxed);
        self.is_running.store(true, Ordering::Release);
        self.arm(*due);
    }

    pub fn set_alarm(&self, time: Option<f64>) {
        let mut due = locked(&self.due);
        *due = time;
        self.has_rung.store(false, Ordering::Relaxed);
        if self.is_running.load(Ordering::Acquire) {
            self.arm(time);
        }
    }

    fn arm(&self, time: Option<f64>) {
        // SAFETY: Max's clock exists, and any thread may set it.
        unsafe {
            match time {
                Some(time) => sys::clock_fdelay(self.alarm, (time - self.now()).max(0.0)),
                None => sys::clock_unset(self.alarm),
            }
        }
    }

    pub fn note_ring(&self) {
        self.has_rung.store(true, Ordering::Relaxed);
    }

    /// Whether a ring still counts. While it waited in the mailbox, the alarm may have been moved or taken back.
    pub fn take_ring(&self) -> bool {
        self.has_rung.swap(false, Ordering::Relaxed)
    }

    /// # Safety
    ///
    /// Max is freeing the object.
    pub unsafe fn free(&self) {
        // SAFETY: as for this function.
        unsafe { sys::object_free(self.alarm) };
    }
}
