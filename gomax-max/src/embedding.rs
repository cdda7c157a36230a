//! Saves an object's document with its box, in a patcher's file and in what copy and undo hold.
//!
//! The box's dictionary gets another, with the text in the strings `text1`, `text2` and so on. Each is well below
//! Max's limit for a symbol. Max has its own use for `#1`, `$1`, quotes and more, so all but a few signs are
//! percent-encoded.

use std::{
    ffi::CStr,
    ptr::{null, null_mut},
    sync::{Mutex, Weak},
    time::{Duration, Instant},
};

use gomax_objects::{
    c_text,
    document::{percent_decoded, percent_encoded},
};

use crate::{
    atoms,
    class::{Shell, add_method},
    embed_attribute,
    host::Visit,
    live::Live,
    locked,
    sys::{self, Class, Method, Pair, Symbol, Thing},
};

const KEY: &str = "gomax_document";
/// Each piece lies between two of these, so that Max takes none for a number and trims no blank.
const MARK: char = '|';
/// The most bytes of text in a piece.
const PIECE: usize = 4000;
/// The most time from the saving of a box for undo to the making of the one that it is retyped as.
const RETYPING: Duration = Duration::from_secs(2);

/// What the box that was saved last held.
struct SavedBox {
    owner: Weak<Live>,
    spot: Spot,
    time: Instant,
    text: String,
}

/// A box's class, the address of its patcher, and its place there.
type Spot = (&'static str, usize, [f64; 2]);

static LAST_SAVED: Mutex<Option<SavedBox>> = Mutex::new(None);

/// # Safety
///
/// `class` is being made for a [`Shell`].
pub unsafe fn register(class: *mut Class, is_view: bool) {
    // SAFETY: both methods take the box's dictionary.
    unsafe { add_method(class, if is_view { c"jsave" } else { c"appendtodictionary" }, save as Method, sys::A_CANT) }
}

fn key_of_piece(number: usize) -> *mut Symbol {
    atoms::symbol(&format!("text{number}"))
}

unsafe extern "C" fn save(shell: *mut Shell, dictionary: Thing) {
    // SAFETY: Max passes a live shell.
    let Some(live) = (unsafe { Shell::live(shell) }) else { return };
    // SAFETY: Max passes the box's dictionary too.
    unsafe { embed_attribute::save(&live, dictionary) };
    let Some(text) = live.instance().and_then(|instance| instance.embedded(&Visit::new(&live))) else { return };
    let encoded = percent_encoded(&text);
    // SAFETY: Max copies each string, and the box's dictionary takes the new one over.
    unsafe {
        let pieces = sys::dictionary_new();
        for (piece, number) in encoded.as_bytes().chunks(PIECE).zip(1..) {
            let piece = c_text(&format!("{MARK}{}{MARK}", String::from_utf8_lossy(piece)), sys::ATOM_MAX_STRLEN);
            sys::dictionary_appendstring(pieces, key_of_piece(number), piece.as_ptr());
        }
        sys::dictionary_appenddictionary(dictionary, atoms::symbol(KEY), pieces);
    }
    *locked(&LAST_SAVED) =
        spot(&live).map(|spot| SavedBox { owner: live.itself.clone(), spot, time: Instant::now(), text });
}

/// # Safety
///
/// Max is creating the object, and `dictionary` is its box's or null.
pub unsafe fn restore(live: &Live, dictionary: Thing) {
    let (mut pieces, mut encoded) = (null_mut(), String::new());
    // SAFETY: as for this function. Each string ends in a NUL, and is copied while the dictionary has it.
    unsafe {
        if dictionary.is_null() || sys::dictionary_getdictionary(dictionary, atoms::symbol(KEY), &mut pieces) != 0 {
            return;
        }
        for number in 1.. {
            let mut piece = null();
            if sys::dictionary_getstring(pieces, key_of_piece(number), &mut piece) != 0 || piece.is_null() {
                break;
            }
            encoded += CStr::from_ptr(piece).to_string_lossy().trim_matches(MARK);
        }
    }
    if let Some(instance) = live.instance() {
        instance.restore(percent_decoded(&encoded));
    }
}

/// On the main thread, for an object that has not been freed.
fn spot(live: &Live) -> Option<Spot> {
    let (mut its_box, mut position) = (null_mut(), Pair { x: 0.0, y: 0.0 });
    // SAFETY: the object exists, and so does the box that Max names for it.
    let is_known = unsafe {
        sys::object_obex_lookup(live.object(), atoms::symbol("#B"), &mut its_box) == 0
            && !its_box.is_null()
            && sys::jbox_get_patching_position(its_box, &mut position) == 0
    };
    is_known.then_some((live.class.name, live.patcher as usize, [position.x, position.y]))
}

/// Gives a new box the document of the one that it was retyped from, once that is gone.
pub fn inherit(live: &Live) {
    let is_same_box = |old: &mut SavedBox| {
        old.owner.strong_count() == 0 && old.time.elapsed() < RETYPING && spot(live) == Some(old.spot)
    };
    let old = locked(&LAST_SAVED).take_if(is_same_box);
    if let Some((old, instance)) = old.zip(live.instance()) {
        instance.inherit(old.text);
    }
}
