//! The text editor `jed`, and what a user does in its window.

use std::ffi::CString;

use libc::c_char;

use super::export;
use crate::{
    message::{name_of, string},
    thread::only_on_main,
    world::{Address, Thing, world},
};

#[derive(Debug, Default)]
pub struct Editor {
    text: String,
    title: String,
    /// Whether the user has typed since the text was set. The documentation does not say that `edsave` clears it.
    is_dirty: bool,
    /// What the user will say to a question.
    answer: Option<i16>,
}

/// An editor's window has the address after its own.
const WINDOW: Address = 1;

fn with<T>(address: Address, run: impl FnOnce(&mut Editor) -> T) -> T {
    only_on_main("an editor's function");
    match world().thing(address) {
        Thing::Editor(editor) => run(editor),
        other => misuse!("{other:?} is not an editor"),
    }
}

/// Sends `edsave` or `edclose`. The text has no NUL at its end.
fn hand_over(owner: Address, method: &str, text: &str) -> i64 {
    let method = world().method(owner, method).unwrap_or_else(|| misuse!("an editor's owner needs {method}"));
    let bytes = [text.as_bytes(), b"beyond the end"].concat();
    // SAFETY: that is the signature of both, but that the result of `edclose` means nothing.
    unsafe { call!(method, fn(Address, *const *const u8, i64) -> i64, owner, &bytes.as_ptr(), text.len() as i64) }
}

/// The owner hears of it, whoever has closed it.
pub fn close(address: Address) {
    let (text, owner) = (with(address, |editor| editor.text.clone()), world().things[&address].0);
    hand_over(owner, "edclose", &text);
    world().things.remove(&address);
}

fn ask_to_close(owner: Address, address: Address, answer: &str) {
    let answer = ["save", "discard", "cancel"].iter().position(|&known| known == answer).unwrap() as i16 + 1;
    let (mut prompt, mut result) = ([0_u8; 256], 0_i16);
    with(address, |editor| editor.answer = Some(answer));
    if with(address, |editor| editor.is_dirty) {
        let method = world().method(owner, "okclose").unwrap_or_else(|| misuse!("there is no method okclose"));
        // SAFETY: that is the signature of an `okclose` method.
        unsafe { call!(method, fn(Address, *mut u8, *mut i16), owner, prompt.as_mut_ptr(), &mut result) };
        require!((2..=4).contains(&result), "Max would ask for a file to save the text in");
    }
    if result != 4 {
        close(address);
    }
}

/// Does what the script asks after `max editor BOX`.
pub fn act(owner: Address, action: &[&str]) {
    let is_its_editor = |(known, thing): &(Address, Thing)| *known == owner && matches!(thing, Thing::Editor(_));
    let found = world().things.iter().find(|(_, thing)| is_its_editor(thing)).map(|(&address, _)| address);
    let Some(address) = found else { return println!("editor: closed") };
    let folder = world().patch_file.with_file_name("");
    match *action {
        ["title"] => with(address, |editor| println!("editor: {}", editor.title)),
        ["copy", file] => with(address, |editor| std::fs::write(folder.join(file), &editor.text).unwrap()),
        ["type", file] => with(address, |editor| {
            (editor.text, editor.is_dirty) = (std::fs::read_to_string(folder.join(file)).unwrap(), true);
        }),
        ["save"] => {
            let text = with(address, |editor| editor.text.clone());
            require!(hand_over(owner, "edsave", &text) != 0, "Max would ask for a file to save the text in");
        }
        ["close", answer] => ask_to_close(owner, address, answer),
        ["vanish"] => close(address),
        _ => panic!("an editor cannot {action:?}"),
    }
}

export! {
    fn object_new_imp(space: Address, class: Address, owner: Address, rest: Address) -> Address {
        only_on_main("object_new");
        require!([name_of(space), name_of(class)] == ["nobox", "jed"] && rest == 0, "the stand-in makes only a jed");
        world().add(owner, Thing::Editor(Editor::default()))
    }

    fn object_method_imp(address: Address, method: Address, first: Address, second: Address) -> Address {
        match name_of(method).as_str() {
            "settext" => {
                require!(name_of(second) == "utf-8", "settext needs the name of the encoding");
                with(address, |editor| (editor.text, editor.is_dirty) = (string(first as *const c_char), false));
            }
            "gettext" => {
                let copy = CString::new(with(address, |editor| editor.text.clone())).unwrap().into_raw();
                world().lent_texts.insert(copy as Address);
                *(first as *mut *mut c_char) = copy;
            }
            other => misuse!("the stand-in's editor has no method {other}"),
        }
        0
    }

    fn sysmem_freeptr(memory: *mut c_char) {
        require!(world().lent_texts.remove(&(memory as Address)), "that memory is not Max's, or was freed");
        drop(CString::from_raw(memory));
    }

    fn object_attr_setsym(address: Address, name: Address, value: Address) -> i64 {
        require!(name_of(name) == "title", "the stand-in's editor has no such attribute");
        with(address, |editor| editor.title = name_of(value));
        0
    }

    fn object_attr_setchar(address: Address, name: Address, value: u8) -> i64 {
        require!(name_of(name) == "visible" && value == 1, "the stand-in's editor has no such attribute");
        with(address, |_| 0)
    }

    fn object_attr_getobj(address: Address, name: Address) -> Address {
        require!(name_of(name) == "wind", "the stand-in's editor has no such attribute");
        with(address, |_| address + WINDOW)
    }

    fn wind_advise(window: Address, format: *const c_char) -> i16 {
        let question = string(format);
        require!(!question.contains('%'), "text was given as a format");
        println!("question: {question}");
        with(window - WINDOW, |editor| editor.answer.take()).unwrap_or_else(|| misuse!("nobody is closing the window"))
    }
}
