//! The part of Max's C interface that the wrapper uses, for 64-bit Max 8 and later.

use std::ffi::{c_char, c_int, c_long, c_short, c_void};

/// Any of Max's objects, or a thing that it hands out by address only.
pub type Thing = *mut c_void;
/// `method`: Max calls it with the arguments that go with its name.
pub type Method = *const c_void;
/// `t_max_err`, which is 0 for success.
pub type Status = isize;
pub type Perform =
    unsafe extern "C" fn(Thing, Thing, *mut *mut f64, c_long, *mut *mut f64, c_long, c_long, c_long, Thing);

pub const A_LONG: c_short = 1;
pub const A_FLOAT: c_short = 2;
pub const A_SYM: c_short = 3;
pub const A_GIMME: c_short = 8;
pub const A_CANT: c_short = 9;
pub const A_SEMI: c_short = 10;
pub const A_COMMA: c_short = 11;
pub const ADVISE_SAVE: c_short = 1;
pub const ADVISE_DISCARD: c_short = 2;
pub const ASSIST_INLET: c_long = 1;
pub const ASSIST_MAX_STRING_LEN: usize = 500;
pub const ATOM_MAX_STRLEN: usize = 32_768;
pub const MAX_FILENAME_CHARS: usize = 512;
pub const MAX_PATH_CHARS: usize = 2048;
pub const CLASS_FLAG_NEWDICTIONARY: c_long = 4;
pub const JBOX_DRAWFIRSTIN: c_long = 1;
pub const JBOX_NODRAWBOX: c_long = 1 << 1;
pub const JBOX_DRAWINLAST: c_long = 1 << 2;
pub const JBOX_NOGROW: c_long = 1 << 4;
pub const JBOX_HILITE: c_long = 1 << 8;
pub const JKEY_ESC: c_long = -3;
pub const JKEY_RETURN: c_long = -4;
pub const JKEY_DELETE: c_long = -6;
pub const JKEY_BACKSPACE: c_long = -7;
pub const COMMAND_KEY: c_long = 1;
pub const SHIFT_KEY: c_long = 2;
pub const ALT_KEY: c_long = 8;

/// `t_symbol`.
#[repr(C)]
pub struct Symbol {
    pub name: *const c_char,
    pub thing: Thing,
}

/// `t_atom`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Atom {
    pub kind: c_short,
    pub word: Word,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub union Word {
    pub integer: i64,
    pub float: f64,
    pub symbol: *mut Symbol,
}

/// The start of `t_class`.
#[repr(C)]
pub struct Class {
    before: [usize; 8],
    pub flags: c_long,
}

/// Room for a `t_object`, a `t_pxobject` or a `t_jbox`, and for any of them to grow.
#[repr(C)]
pub struct Header {
    before: [usize; 16],
    /// Of a `t_jbox` only.
    pub first_inlet: Thing,
    after: [usize; 47],
}

/// `t_pt`, and also `t_size`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Pair {
    pub x: f64,
    pub y: f64,
}

#[cfg_attr(windows, link(name = "MaxAPI", kind = "raw-dylib"))]
unsafe extern "C" {
    pub fn gensym(name: *const c_char) -> *mut Symbol;
    pub fn systhread_ismainthread() -> c_short;
    pub fn sysmem_freeptr(memory: *mut c_void);
    pub fn quittask_install(method: Method, argument: Thing);

    pub fn class_new(
        name: *const c_char,
        new: Method,
        free: Method,
        size: c_long,
        menu: Method,
        kind: c_short,
        ...
    ) -> *mut Class;
    pub fn class_addmethod(class: *mut Class, method: Method, name: *const c_char, ...) -> Status;
    pub fn class_addattr(class: *mut Class, attribute: Thing) -> Status;
    pub fn class_attr_addattr_parse(
        class: *mut Class,
        name: *const c_char,
        property: *const c_char,
        kind: *mut Symbol,
        flags: c_long,
        value: *const c_char,
    ) -> Status;
    pub fn class_findbyname(space: *mut Symbol, name: *mut Symbol) -> *mut Class;
    pub fn class_register(space: *mut Symbol, class: *mut Class) -> Status;
    pub fn class_getpath(class: *mut Class) -> c_short;
    pub fn attr_offset_new(
        name: *const c_char,
        kind: *mut Symbol,
        flags: c_long,
        get: Method,
        set: Method,
        offset: c_long,
    ) -> Thing;
    pub fn attr_offset_array_new(
        name: *const c_char,
        kind: *mut Symbol,
        size: c_long,
        flags: c_long,
        get: Method,
        set: Method,
        count_offset: c_long,
        offset: c_long,
    ) -> Thing;
    pub fn attr_dictionary_process(object: Thing, dictionary: Thing);
    pub fn attr_args_offset(count: c_short, atoms: *mut Atom) -> c_long;
    pub fn attr_args_process(object: Thing, count: c_short, atoms: *mut Atom);

    pub fn dictionary_new() -> Thing;
    pub fn dictionary_appendlong(dictionary: Thing, key: *mut Symbol, value: i64) -> Status;
    pub fn dictionary_appendstring(dictionary: Thing, key: *mut Symbol, value: *const c_char) -> Status;
    pub fn dictionary_appenddictionary(dictionary: Thing, key: *mut Symbol, value: Thing) -> Status;
    pub fn dictionary_getlong(dictionary: Thing, key: *mut Symbol, value: *mut i64) -> Status;
    pub fn dictionary_getstring(dictionary: Thing, key: *mut Symbol, value: *mut *const c_char) -> Status;
    pub fn dictionary_getdictionary(dictionary: Thing, key: *mut Symbol, value: *mut Thing) -> Status;

    pub fn object_alloc(class: *mut Class) -> Thing;
    pub fn object_free(object: Thing) -> Status;
    pub fn object_error(object: Thing, format: *const c_char, ...);
    pub fn object_post(object: Thing, format: *const c_char, ...);
    /// What the macro `object_new` calls, with null for each argument that is left over.
    pub fn object_new_imp(
        space: *mut Symbol,
        class: *mut Symbol,
        a: Thing,
        b: Thing,
        c: Thing,
        d: Thing,
        e: Thing,
        f: Thing,
        g: Thing,
        h: Thing,
    ) -> Thing;
    /// The same for `object_method`.
    pub fn object_method_imp(
        object: Thing,
        name: *mut Symbol,
        a: Thing,
        b: Thing,
        c: Thing,
        d: Thing,
        e: Thing,
        f: Thing,
        g: Thing,
        h: Thing,
    ) -> Thing;
    pub fn object_attr_getobj(object: Thing, name: *mut Symbol) -> Thing;
    pub fn object_attr_setchar(object: Thing, name: *mut Symbol, value: c_char) -> Status;
    pub fn object_attr_setsym(object: Thing, name: *mut Symbol, value: *mut Symbol) -> Status;
    pub fn object_dictionaryarg(count: c_long, atoms: *mut Atom) -> Thing;
    pub fn object_method_typed(
        object: Thing,
        name: *mut Symbol,
        count: c_long,
        atoms: *mut Atom,
        result: *mut Atom,
    ) -> Status;
    pub fn object_obex_lookup(object: Thing, key: *mut Symbol, value: *mut Thing) -> Status;
    pub fn object_attach_byptr_register(object: Thing, to: Thing, space: *mut Symbol) -> Status;
    pub fn object_detach_byptr(object: Thing, from: Thing) -> Status;

    pub fn proxy_new(object: Thing, inlet: c_long, last_inlet: *mut c_long) -> Thing;
    pub fn proxy_getinlet(object: Thing) -> c_long;
    pub fn outlet_new(object: Thing, kind: *const c_char) -> Thing;
    pub fn outlet_bang(outlet: Thing) -> Thing;
    pub fn outlet_int(outlet: Thing, number: i64) -> Thing;
    pub fn outlet_float(outlet: Thing, number: f64) -> Thing;
    pub fn outlet_list(outlet: Thing, unused: *mut Symbol, count: c_short, atoms: *mut Atom) -> Thing;
    pub fn outlet_anything(outlet: Thing, selector: *mut Symbol, count: c_short, atoms: *mut Atom) -> Thing;

    pub fn clock_new(object: Thing, method: Method) -> Thing;
    pub fn clock_fdelay(clock: Thing, delay: f64);
    pub fn clock_unset(clock: Thing);
    pub fn gettime_forobject(object: Thing) -> f64;
    pub fn qelem_new(object: Thing, method: Method) -> Thing;
    pub fn qelem_set(qelem: Thing);
    pub fn qelem_free(qelem: Thing);

    pub fn locatefile_extended(
        name: *mut c_char,
        folder: *mut c_short,
        kind: *mut u32,
        kinds: *const u32,
        count: c_short,
    ) -> c_short;
    pub fn path_frompathname(path: *const c_char, folder: *mut c_short, name: *mut c_char) -> c_short;
    pub fn path_toabsolutesystempath(folder: c_short, name: *const c_char, path: *mut c_char) -> Status;
    pub fn jpatcher_get_filepath(patcher: Thing) -> *mut Symbol;
    pub fn jpatcher_get_parentpatcher(patcher: Thing) -> Thing;
    pub fn jpatcher_set_dirty(patcher: Thing, is_dirty: c_char) -> Status;
    pub fn wind_advise(window: Thing, format: *const c_char, ...) -> c_short;

    pub fn jbox_initclass(class: *mut Class, flags: c_long);
    pub fn jbox_new(object: Thing, flags: c_long, count: c_long, atoms: *mut Atom) -> Status;
    pub fn jbox_ready(object: Thing);
    pub fn jbox_free(object: Thing);
    pub fn jbox_redraw(object: Thing);
    pub fn jbox_notify(object: Thing, name: *mut Symbol, what: *mut Symbol, sender: Thing, data: Thing) -> Status;
    pub fn jbox_get_patching_position(object: Thing, position: *mut Pair) -> Status;
    pub fn jbox_set_patching_size(object: Thing, size: *mut Pair) -> Status;
    pub fn patcherview_get_jgraphics(view: Thing) -> Thing;
    pub fn jgraphics_set_source_rgba(graphics: Thing, red: f64, green: f64, blue: f64, alpha: f64);
    pub fn jgraphics_set_line_width(graphics: Thing, width: f64);
    pub fn jgraphics_new_path(graphics: Thing);
    pub fn jgraphics_move_to(graphics: Thing, x: f64, y: f64);
    pub fn jgraphics_line_to(graphics: Thing, x: f64, y: f64);
    pub fn jgraphics_close_path(graphics: Thing);
    pub fn jgraphics_rectangle(graphics: Thing, x: f64, y: f64, width: f64, height: f64);
    pub fn jgraphics_oval(graphics: Thing, x: f64, y: f64, width: f64, height: f64);
    pub fn jgraphics_fill_preserve(graphics: Thing);
    pub fn jgraphics_stroke(graphics: Thing);
    pub fn jgraphics_select_font_face(graphics: Thing, family: *const c_char, slant: c_int, weight: c_int);
    pub fn jgraphics_set_font_size(graphics: Thing, size: f64);
    pub fn jgraphics_show_text(graphics: Thing, text: *const c_char);
}

#[cfg_attr(windows, link(name = "MaxAudio", kind = "raw-dylib"))]
unsafe extern "C" {
    pub fn class_dspinit(class: *mut Class);
    pub fn z_dsp_setup(object: Thing, inlets: c_long);
    pub fn z_dsp_free(object: Thing);
    pub fn dsp_add64(chain: Thing, object: Thing, perform: Perform, flags: c_long, parameter: Thing);
    pub fn sys_getsr() -> f32;
    pub fn sys_getblksize() -> c_int;

    pub fn buffer_ref_new(object: Thing, name: *mut Symbol) -> Thing;
    pub fn buffer_ref_getobject(reference: Thing) -> Thing;
    pub fn buffer_ref_notify(
        reference: Thing,
        name: *mut Symbol,
        what: *mut Symbol,
        sender: Thing,
        data: Thing,
    ) -> Status;
    pub fn buffer_locksamples(buffer: Thing) -> *mut f32;
    pub fn buffer_unlocksamples(buffer: Thing);
    pub fn buffer_getchannelcount(buffer: Thing) -> i64;
    pub fn buffer_getframecount(buffer: Thing) -> i64;
    pub fn buffer_getsamplerate(buffer: Thing) -> f64;
    pub fn buffer_setdirty(buffer: Thing) -> Status;
}
