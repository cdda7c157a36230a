//! Pd's outlets, console, files, arrays and clocks, as one object sees them.

use std::{
    cell::{Cell, RefCell},
    path::{Path, PathBuf},
    ptr::{NonNull, null_mut},
};

use gomax_objects::{
    Array, Atom, Host, Moment, Object, Samples, TextWindow, Timeline, c_text, files, link::Note, view::FRAME_MS,
};
use libc::c_int;
use pd_sys::{_clock as t_clock, _glist as t_canvas, _outlet as t_outlet, t_method, t_object, t_symbol};

use crate::{
    arrays, atoms,
    members::{self, Holder},
    paths,
    sys::{self, MAX_STRING},
    tcl,
    window::Window,
};

/// What Pd is to call with the object.
pub struct Callbacks {
    pub wake: t_method,
    pub alarm: t_method,
    pub frame: t_method,
    pub holder: Holder,
}

/// It cannot leave the thread that it was made on, which is Pd's.
pub struct PdHost {
    /// Nothing once Pd has deleted the object, and with it the outlets, the clocks and perhaps the canvas.
    object: Cell<Option<NonNull<t_object>>>,
    outlets: Vec<*mut t_outlet>,
    pub signal_counts: (usize, usize),
    pub canvas: *mut t_canvas,
    waker: *mut t_clock,
    alarm: *mut t_clock,
    frames: *mut t_clock,
    /// The earliest time for the next picture, or nothing while its clock is set.
    next_frame: Cell<Option<f64>>,
    /// Its id among the [`members`].
    pub member: u32,
    pub window: Window,
    has_warned_of_abstraction: Cell<bool>,
    /// As much as has come of what its patch holds for it.
    pub embedded: RefCell<String>,
    /// An [`Array`] is a place here.
    array_names: RefCell<Vec<*mut t_symbol>>,
    pub timeline: Timeline,
}

impl PdHost {
    /// # Safety
    ///
    /// Pd is creating `object`, the callbacks take it, and [`PdHost::detach`] is called when Pd frees it.
    pub unsafe fn new(object: *mut t_object, callbacks: Callbacks) -> Self {
        // SAFETY: as for this function. The current canvas is the object's only while it is being created.
        unsafe {
            Self {
                object: Cell::new(NonNull::new(object)),
                outlets: Vec::new(),
                signal_counts: (0, 0),
                canvas: pd_sys::canvas_getcurrent(),
                waker: pd_sys::clock_new(object.cast(), callbacks.wake),
                alarm: pd_sys::clock_new(object.cast(), callbacks.alarm),
                frames: pd_sys::clock_new(object.cast(), callbacks.frame),
                next_frame: Cell::new(Some(0.0)),
                member: members::add(object, callbacks.holder),
                window: Window::default(),
                has_warned_of_abstraction: Cell::new(false),
                embedded: RefCell::default(),
                array_names: RefCell::default(),
                timeline: Timeline::default(),
            }
        }
    }

    /// Gives the object the inlets and outlets of a `T`, with this many of each for signals.
    pub fn add_ports<T: Object>(&mut self, signal_counts: (usize, usize)) {
        let Some(object) = self.object.get().map(NonNull::as_ptr) else { return };
        self.signal_counts = signal_counts;
        // SAFETY: the object exists, and Pd frees inlets and outlets with it.
        unsafe {
            (1..self.signal_counts.0).for_each(|_| _ = pd_sys::signalinlet_new(object, 0.0));
            for inlet in T::SIDE_INLETS {
                pd_sys::inlet_new(object, object.cast(), atoms::symbol("float"), atoms::symbol(inlet.message));
            }
            (0..self.signal_counts.1).for_each(|_| _ = pd_sys::outlet_new(object, atoms::symbol("signal")));
            self.outlets = T::OUTLETS.iter().map(|_| pd_sys::outlet_new(object, null_mut())).collect();
        }
    }

    pub fn detach(&self) {
        members::remove(self.member);
        // SAFETY: this is Pd's thread.
        unsafe { self.window.abandon(self.member) };
        if self.object.take().is_some() {
            // SAFETY: the clocks are this host's, and are used only while there is an object.
            [self.waker, self.alarm, self.frames].into_iter().for_each(|clock| unsafe { pd_sys::clock_free(clock) });
        }
    }

    pub fn prepare(&self, sample_rate: f64, block_size: usize) {
        // SAFETY: these only read Pd's settings.
        let tick = unsafe { 1000.0 * f64::from(pd_sys::sys_getblksize()) / f64::from(pd_sys::sys_getsr()) };
        self.timeline.prepare(sample_rate, tick, tick.max(block_size as f64 / (sample_rate / 1000.0)));
    }

    pub fn frame_has_come(&self) {
        self.next_frame.set(Some(self.now() + FRAME_MS));
    }

    fn set_clock(&self, clock: *mut t_clock, delay: Option<f64>) {
        // SAFETY: the clocks exist while the object does. Setting one allocates nothing.
        self.object.get().inspect(|_| unsafe {
            match delay {
                Some(delay) => pd_sys::clock_delay(clock, delay.max(0.0)),
                None => pd_sys::clock_unset(clock),
            }
        });
    }
}

impl Host for PdHost {
    fn send(&self, outlet: usize, message: &[Atom]) {
        if let Some(&outlet) = self.object.get().and(self.outlets.get(outlet)) {
            // SAFETY: the object and so its outlet exist, this is Pd's thread, and the atoms outlive the call.
            unsafe {
                let (selector, mut arguments) = atoms::message(message);
                pd_sys::outlet_anything(outlet, selector, arguments.len() as c_int, arguments.as_mut_ptr());
            }
        }
    }

    fn listen(&self, name: Option<&str>) {
        members::listen(self.member, name);
    }

    fn tell(&self, name: &str, note: &Note) {
        // SAFETY: this is Pd's thread.
        for member in unsafe { members::find(|entry| entry.channel.as_deref() == Some(name)) } {
            member.instance().hear(member.host(), note);
        }
    }

    fn complain(&self, line: &str) {
        let object = self.object.get().map_or(null_mut(), NonNull::as_ptr);
        // Pd would cut a long line in the middle of a character.
        let line = c_text(line, MAX_STRING - 20);
        // SAFETY: the object exists or is null, and the user's text is an argument and not the format.
        unsafe { pd_sys::pd_error(object.cast(), c"%s".as_ptr(), line.as_ptr()) }
    }

    fn find_file(&self, name: &str) -> Option<PathBuf> {
        // SAFETY: the canvas exists while its object does.
        self.object.get().and_then(|_| unsafe { paths::find(self.canvas, name) })
    }

    fn place_file(&self, name: &str) -> PathBuf {
        // SAFETY: the canvas exists while its object does.
        let folder = self.object.get().map(|_| unsafe { paths::folder(self.canvas) });
        files::beside(&folder.unwrap_or_default(), name)
    }

    fn name_array(&self, name: &str) -> Array {
        // SAFETY: this is Pd's thread.
        let (symbol, mut names) = (unsafe { atoms::symbol(name) }, self.array_names.borrow_mut());
        Array(names.iter().position(|&known| known == symbol).unwrap_or_else(|| {
            names.push(symbol);
            names.len() - 1
        }))
    }

    fn array(&self, Array(place): Array) -> Option<Samples<'_>> {
        // SAFETY: this is Pd's thread. An object holds samples only within one handler or block, and until
        // that returns it cannot send anything, so Pd runs nothing else.
        unsafe { arrays::samples(*self.array_names.borrow().get(place)?) }
    }

    fn write_array(&self, Array(place): Array, values: &[f32]) {
        let name = self.array_names.borrow().get(place).copied();
        // SAFETY: this is Pd's thread, and an object's output goes out while it is not locked.
        name.into_iter().for_each(|name| unsafe { arrays::write(name, values) });
    }

    fn now(&self) -> f64 {
        // SAFETY: it only reads Pd's clock.
        unsafe { pd_sys::clock_gettimesince(0.0) }
    }

    fn moment(&self) -> Moment {
        self.timeline.moment(self.now())
    }

    fn wake_soon(&self) {
        self.set_clock(self.waker, Some(0.0));
    }

    fn set_alarm(&self, time: Option<f64>) {
        self.set_clock(self.alarm, time.map(|time| time - self.now()));
    }

    fn redraw(&self) {
        if let Some(time) = self.next_frame.take() {
            self.set_clock(self.frames, Some(time - self.now()));
        }
    }

    /// A new thread starts with the real-time priority that Pd's may have.
    #[cfg(unix)]
    fn spawn(&self, run: Box<dyn FnOnce() + Send>) -> std::io::Result<()> {
        let at_ordinary_priority = || {
            // SAFETY: all zeros are valid parameters, and the thread changes only itself.
            unsafe { libc::pthread_setschedparam(libc::pthread_self(), libc::SCHED_OTHER, &std::mem::zeroed()) };
            run();
        };
        std::thread::Builder::new().spawn(at_ordinary_priority).map(drop)
    }

    fn library_folder(&self) -> Option<PathBuf> {
        // SAFETY: this is Pd's thread, and the object exists.
        self.object.get().and_then(|object| unsafe { paths::library(object.as_ptr()) })
    }

    fn show_text(&self, window: &TextWindow) {
        // SAFETY: this is Pd's thread.
        unsafe { self.window.show(self.member, window) }
    }

    fn mark_dirty(&self) {
        if self.object.get().is_none() {
            return;
        }
        // SAFETY: the canvas exists while its object does.
        let is_in_an_abstraction = unsafe {
            sys::canvas_dirty(self.canvas, 1.0);
            sys::canvas_getrootfor(self.canvas) as usize != self.patch()
        };
        if is_in_an_abstraction && !self.has_warned_of_abstraction.replace(true) {
            self.complain("gomax: this object is in an abstraction; to keep its changes, save that, or write a file");
        }
    }

    fn patch(&self) -> usize {
        // SAFETY: the canvas exists while its object does.
        self.object.get().map_or(0, |_| unsafe { sys::top_level(self.canvas) } as usize)
    }

    fn edit_file(&self, path: &Path) {
        // SAFETY: this is Pd's thread.
        unsafe { tcl::run(&tcl::edit_file(path)) }
    }
}
