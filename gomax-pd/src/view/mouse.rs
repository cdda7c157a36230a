//! The mouse and the keys in a view.

use gomax_objects::{Input, Object, view::Key};
use libc::{c_int, c_void};
use pd_sys::{_glist as t_canvas, t_floatarg, t_gobj, t_symbol};

use super::place;
use crate::{class::Shell, sys};

pub unsafe extern "C" fn click<T: Object>(
    shell: *mut t_gobj,
    canvas: *mut t_canvas,
    x: c_int,
    y: c_int,
    shift: c_int,
    alt: c_int,
    double: c_int,
    is_down: c_int,
) -> c_int {
    if is_down != 0 {
        // SAFETY: Pd passes a live shell and its canvas, which has a window. Pd ends the grab if it deletes the box.
        let (live, (left, top, zoom)) = unsafe {
            sys::glist_grab(canvas, shell, motion::<T>, key::<T>, x, y);
            (Shell::<T>::live(shell.cast()), place(shell, canvas))
        };
        let at = (f64::from(x - left) / f64::from(zoom), f64::from(y - top) / f64::from(zoom));
        live.screen.pointer.set(at);
        let press = Input::Press { at, with_shift: shift != 0, with_alt: alt != 0, is_double: double != 0 };
        live.instance.input(&live.host, press);
    }
    1
}

unsafe extern "C" fn motion<T: Object>(shell: *mut c_void, dx: t_floatarg, dy: t_floatarg, is_up: t_floatarg) {
    // Pd goes on with a drag whose box has been deleted.
    if shell.is_null() {
        return;
    }
    // SAFETY: the shell is live, and so is its canvas.
    let (live, zoom) = unsafe {
        let live = Shell::<T>::live(shell.cast());
        let zoom = f64::from(sys::glist_getzoom(live.host.canvas));
        (live, zoom)
    };
    let (x, y) = live.screen.pointer.get();
    let at = (x + f64::from(dx) / zoom, y + f64::from(dy) / zoom);
    live.screen.pointer.set(at);
    live.instance.input(&live.host, if is_up == 0.0 { Input::Drag(at) } else { Input::Release(at) });
}

unsafe extern "C" fn key<T: Object>(shell: *mut c_void, _: *mut t_symbol, code: t_floatarg) {
    // SAFETY: Pd calls this only while the shell has the grab.
    let live = unsafe { Shell::<T>::live(shell.cast()) };
    let input = if code == 0.0 { Some(Input::Blur) } else { Key::from_code(code as u32).map(Input::Key) };
    input.into_iter().for_each(|input| live.instance.input(&live.host, input));
}
