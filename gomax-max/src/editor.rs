//! An object's text in Max's own editor, `jed`. Only [`Editor::show`] may be called off the main thread.

use std::{
    ffi::{CStr, c_char, c_long, c_short},
    ptr::null_mut,
    slice,
    sync::{Arc, Mutex},
};

use gomax_objects::{Host, TextWindow, WindowEvent, c_text, files};

use crate::{
    atoms,
    class::{Shell, add_method},
    event::Event,
    host::Visit,
    live::Live,
    locked,
    sys::{self, Class, Method, Thing},
};

/// Answers to `okclose`: close with no question of Max's own, or stay open.
const CLOSE: c_short = 3;
const STAY_OPEN: c_short = 4;
/// In characters.
const LONGEST_TITLE: usize = 200;

/// No lock is held while Max is called, since that may call back.
#[derive(Default)]
pub struct Editor {
    /// What waits for the main thread to show it.
    wanted: Mutex<Option<TextWindow>>,
    window: Mutex<Option<Window>>,
}

#[derive(Clone)]
struct Window {
    jed: Jed,
    /// The text that the object last gave or was given.
    source: Arc<str>,
    /// What the window holds if closing it loses nothing. Max may have changed the line ends of `source`.
    clean_text: Arc<str>,
}

/// It exists until it says `edclose` or is freed, and either way leaves the [`Editor`] at once.
#[derive(Clone, Copy)]
struct Jed(Thing);

impl Jed {
    fn new(owner: Thing) -> Option<Self> {
        let (space, class, none) = (atoms::symbol("nobox"), atoms::symbol("jed"), null_mut());
        // SAFETY: the owner exists, has the methods of `register`, and frees this before it is gone.
        let jed = unsafe { sys::object_new_imp(space, class, owner, none, none, none, none, none, none, none) };
        (!jed.is_null()).then_some(Self(jed))
    }

    /// # Safety
    ///
    /// The arguments are those that go with `method`.
    unsafe fn call(self, method: &str, first: Thing, second: Thing) {
        let none = null_mut();
        // SAFETY: as for this function.
        unsafe {
            sys::object_method_imp(self.0, atoms::symbol(method), first, second, none, none, none, none, none, none)
        };
    }

    fn text(self) -> Option<Arc<str>> {
        let mut text: *mut c_char = null_mut();
        // SAFETY: `gettext` gives a copy that ends in a NUL, for the caller to free.
        unsafe {
            self.call("gettext", (&raw mut text).cast(), null_mut());
            if text.is_null() {
                return None;
            }
            let copy = CStr::from_ptr(text).to_string_lossy().into();
            sys::sysmem_freeptr(text.cast());
            Some(copy)
        }
    }

    fn fill(self, source: Arc<str>) -> Window {
        let text = c_text(&source, source.len() + 1);
        // SAFETY: `settext` copies a text that ends in a NUL, and takes the name of its encoding.
        unsafe { self.call("settext", text.as_ptr().cast_mut().cast(), atoms::symbol("utf-8").cast()) };
        Window { jed: self, clean_text: self.text().unwrap_or_else(|| source.clone()), source }
    }
}

impl Window {
    /// The text, if the user has changed it.
    fn typed_text(&self) -> Option<Arc<str>> {
        self.jed.text().filter(|text| *text != self.clean_text)
    }
}

impl Editor {
    /// Notes what [`refresh`] is to show.
    pub fn show(&self, window: &TextWindow) {
        let mut wanted = locked(&self.wanted);
        let opens = window.opens || wanted.as_ref().is_some_and(|earlier| earlier.opens);
        *wanted = Some(TextWindow { opens, ..window.clone() });
    }

    fn window(&self) -> Option<Window> {
        locked(&self.window).clone()
    }
}

/// # Safety
///
/// `class` is being made for a [`Shell`].
pub unsafe fn register(class: *mut Class) {
    for (name, method) in
        [(c"edsave", edsave as Method), (c"okclose", okclose as Method), (c"edclose", edclose as Method)]
    {
        // SAFETY: each method has the arguments that go with its name.
        unsafe { add_method(class, name, method, sys::A_CANT) };
    }
}

/// Shows what the object last asked for. The window has no place for the remark but its title.
pub fn refresh(live: &Live) {
    let Some(TextWindow { opens, title, text, remark, .. }) = locked(&live.editor.wanted).take() else { return };
    let window = match live.editor.window() {
        Some(window) if window.source == text || window.typed_text().is_some() => Some(window),
        Some(window) => Some(window.jed.fill(text)),
        None if opens => Jed::new(live.object()).map(|jed| jed.fill(text)),
        None => None,
    };
    let Some(Jed(jed)) = window.as_ref().map(|window| window.jed) else { return };
    *locked(&live.editor.window) = window;
    let line = if remark.is_empty() { title } else { format!("{title}: {remark}") };
    let title: String = line.lines().next().unwrap_or_default().chars().take(LONGEST_TITLE).collect();
    // SAFETY: the editor exists, and has these attributes.
    unsafe {
        sys::object_attr_setsym(jed, atoms::symbol("title"), atoms::symbol(&title));
        if opens {
            sys::object_attr_setchar(jed, atoms::symbol("visible"), 1);
        }
    }
    if !remark.is_empty() {
        Visit::new(live).inform(&line);
    }
}

/// Closes the window of an object that is about to be gone.
pub fn abandon(live: &Live) {
    let Some(window) = locked(&live.editor.window).take() else { return };
    if let Some(text) = window.typed_text() {
        rescue(live, &text);
    }
    // SAFETY: the editor exists, and nothing knows of it any more.
    unsafe { sys::object_free(window.jed.0) };
}

/// Puts what was typed into a new file beside the patcher, when the user cannot be asked.
fn rescue(live: &Live, text: &str) {
    let place = |number: u32| live.files.place(&format!("{}-unsaved-{number}.txt", live.class.name));
    let Some(path) = (1..u32::MAX).map(place).find(|path| !path.exists()) else { return };
    Visit::new(live).complain(&match files::save(&path, text.as_bytes()) {
        Ok(()) => format!("the editor had text that was not saved; it is in {}", path.display()),
        Err(cause) => format!("the editor had text that was not saved; cannot write {}: {cause}", path.display()),
    });
}

fn save(live: &Live, text: Arc<str>) {
    if let Some(Window { jed, .. }) = live.editor.window() {
        let clean_text = jed.text().unwrap_or_else(|| text.clone());
        *locked(&live.editor.window) = Some(Window { jed, source: text.clone(), clean_text });
    }
    live.post(Event::Window(WindowEvent::Save(text.to_string())));
}

/// # Safety
///
/// `handle` is null, or points to null or to `size` bytes. A NUL may be the last of them.
unsafe fn text_of(handle: *const *const u8, size: c_long) -> Option<Arc<str>> {
    // SAFETY: as for this function.
    let bytes = unsafe {
        let start = handle.as_ref().filter(|start| !start.is_null())?;
        slice::from_raw_parts(*start, usize::try_from(size).ok()?)
    };
    Some(String::from_utf8_lossy(bytes).trim_end_matches('\0').into())
}

/// Returns 1, so that Max itself saves no file.
unsafe extern "C" fn edsave(shell: *mut Shell, handle: *const *const u8, size: c_long) -> c_long {
    // SAFETY: Max passes a live shell and the editor's text.
    if let (Some(live), Some(text)) = unsafe { (Shell::live(shell), text_of(handle, size)) } {
        save(&live, text);
    }
    1
}

/// The question is put here, since Max's own would not tell the answer.
unsafe extern "C" fn okclose(shell: *mut Shell, _: *mut c_char, result: *mut c_short) {
    // SAFETY: Max passes a live shell.
    let may_close = unsafe { Shell::live(shell) }.is_none_or(|live| ask_to_close(&live));
    // SAFETY: Max passes a place for the result.
    unsafe { *result = if may_close { CLOSE } else { STAY_OPEN } };
}

fn ask_to_close(live: &Live) -> bool {
    let Some((jed, text)) = live.editor.window().and_then(|window| Some((window.jed, window.typed_text()?))) else {
        return true;
    };
    // SAFETY: the editor exists, and the format has no arguments.
    let answer = unsafe {
        let window = sys::object_attr_getobj(jed.0, atoms::symbol("wind"));
        sys::wind_advise(window, c"Save the changes to this text?".as_ptr())
    };
    match answer {
        sys::ADVISE_SAVE => save(live, text),
        sys::ADVISE_DISCARD => {
            if let Some(window) = &mut *locked(&live.editor.window) {
                window.clean_text = text;
            }
        }
        _ => return false,
    }
    true
}

/// Max frees the editor after this.
unsafe extern "C" fn edclose(shell: *mut Shell, handle: *const *const u8, size: c_long) {
    // SAFETY: Max passes a live shell and the editor's text.
    let (Some(live), text) = (unsafe { (Shell::live(shell), text_of(handle, size)) }) else { return };
    let Some(window) = locked(&live.editor.window).take() else { return };
    if let Some(text) = text.filter(|text| !text.is_empty() && *text != window.clean_text && *text != window.source) {
        rescue(&live, &text);
    }
}
