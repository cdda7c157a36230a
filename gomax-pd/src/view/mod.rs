//! An object that shows as a picture: its place in the patch, and its painting.

mod mouse;
mod tk;

use std::cell::{Cell, RefCell};

use gomax_objects::{
    Object, Picture,
    view::{Color, Point, Rect, Shape, Style},
};
use libc::{c_int, c_ulong, c_void};
use pd_sys::{_class as t_class, _glist as t_canvas, t_gobj};
use tk::Easel;

use crate::{
    class::{Live, Shell},
    leaving,
    sys::{self, Widget},
    tcl,
};

/// The size of an inlet or an outlet.
const PORT: (f64, f64) = (7.0, 2.0);

/// What is known of a view between Pd's calls.
#[derive(Default)]
pub struct Screen {
    pub size: Cell<(u32, u32)>,
    /// What is on the Tk canvas, while the view is.
    shown: RefCell<Option<Vec<Shape>>>,
    is_selected: Cell<bool>,
    pointer: Cell<Point>,
}

/// # Safety
///
/// `class` has just been made for a `T`.
pub unsafe fn register<T: Object>(class: *mut t_class) {
    let widget = const {
        &Widget {
            get_rect: get_rect::<T>,
            displace: displace::<T>,
            select: select::<T>,
            activate: None,
            delete: leaving::delete::<T>,
            show: show::<T>,
            click: mouse::click::<T>,
        }
    };
    // SAFETY: the behaviour is static, and its functions take shells of a `T`.
    unsafe { pd_sys::class_setwidget(class, std::ptr::from_ref(widget).cast()) }
}

/// The top left corner in the window, and the zoom.
///
/// # Safety
///
/// `shell` is a box in `canvas`.
unsafe fn place(shell: *mut t_gobj, canvas: *mut t_canvas) -> (c_int, c_int, c_int) {
    // SAFETY: as for this function.
    unsafe { (sys::text_xpix(shell.cast(), canvas), sys::text_ypix(shell.cast(), canvas), sys::glist_getzoom(canvas)) }
}

/// # Safety
///
/// As for [`place`].
unsafe fn easel(shell: *mut t_gobj, canvas: *mut t_canvas) -> Easel {
    // SAFETY: as for this function.
    let ((x, y, zoom), window) = unsafe { (place(shell, canvas), sys::glist_getcanvas(canvas)) };
    Easel {
        canvas: format!(".x{:x}.c", window as usize as c_ulong),
        tag: format!("gomax{:x}", shell as usize),
        origin: (x.into(), y.into()),
        zoom: zoom.into(),
        // SAFETY: it only reads Pd's table of fonts.
        font_size: |size, zoom| unsafe { pd_sys::sys_hostfontsize(size.into(), zoom as c_int) },
    }
}

/// The object's picture with the frame and the ports of a box.
fn framed<T: Object>(live: &Live<T>) -> Picture {
    let mut picture = live.instance.picture(&live.host).unwrap_or_else(|| Picture::new(live.screen.size.get()));
    let (area, black) = (picture.area(), Color(0));
    picture.rectangle(area, Style::outlined(if live.screen.is_selected.get() { Color(0x0000ff) } else { black }));
    let spacing = (area.right - PORT.0) / (T::OUTLETS.len().max(2) - 1) as f64;
    let outlets = (0..T::OUTLETS.len()).map(|outlet| (outlet as f64 * spacing, area.bottom - PORT.1));
    for corner in outlets.chain([(0.0, 0.0)]) {
        picture.rectangle(Rect::new(corner, PORT.0, PORT.1), Style { fill: Some(black), outline: Some(black) });
    }
    picture
}

/// Has the view painted once Pd's windows have caught up with what they were sent before.
pub unsafe extern "C" fn frame<T: Object>(shell: *mut Shell<T>) {
    // SAFETY: the clock is freed before its shell is, and `free` takes the shell out of this queue.
    unsafe {
        let live = Shell::live(shell);
        live.host.frame_has_come();
        if live.screen.shown.borrow().is_some() {
            let paint = std::mem::transmute::<*const (), pd_sys::t_guicallbackfn>(repaint::<T> as *const ());
            pd_sys::sys_queuegui(shell.cast(), live.host.canvas, paint);
        }
    }
}

unsafe extern "C" fn repaint<T: Object>(shell: *mut c_void, canvas: *mut t_canvas) {
    // SAFETY: Pd passes a live shell and its canvas. A window that is closed does not tell all that was in it.
    unsafe {
        if sys::glist_isvisible(canvas) != 0 {
            paint::<T>(shell, canvas);
        }
    }
}

/// # Safety
///
/// `shell` is a live one in `canvas`, which has a window.
unsafe fn paint<T: Object>(shell: *mut c_void, canvas: *mut t_canvas) {
    // SAFETY: as for this function.
    unsafe {
        let live = Shell::<T>::live(shell.cast());
        let Some(old) = live.screen.shown.take() else { return };
        let picture = framed(&live);
        tcl::run(&easel(shell.cast(), canvas).script(&old, picture.shapes()));
        live.screen.shown.replace(Some(picture.shapes().into()));
        if live.screen.size.replace(picture.size()) != picture.size() {
            sys::canvas_fixlinesfor(canvas, shell.cast());
        }
    }
}

unsafe extern "C" fn show<T: Object>(shell: *mut t_gobj, canvas: *mut t_canvas, is_shown: c_int) {
    // SAFETY: Pd passes a live shell and its canvas, which has a window.
    unsafe {
        let Easel { canvas: path, tag, .. } = easel(shell, canvas);
        tcl::run(&format!("{path} delete {tag}\n"));
        Shell::<T>::live(shell.cast()).screen.shown.replace((is_shown != 0).then(Vec::new));
        paint::<T>(shell.cast(), canvas);
    }
}

unsafe extern "C" fn select<T: Object>(shell: *mut t_gobj, canvas: *mut t_canvas, is_selected: c_int) {
    // SAFETY: Pd passes a live shell and its canvas.
    unsafe {
        Shell::<T>::live(shell.cast()).screen.is_selected.set(is_selected != 0);
        repaint::<T>(shell.cast(), canvas);
    }
}

unsafe extern "C" fn displace<T: Object>(shell: *mut t_gobj, canvas: *mut t_canvas, dx: c_int, dy: c_int) {
    // SAFETY: Pd passes a live shell, which starts with a `t_object`, and its canvas.
    unsafe {
        let object = &mut *shell.cast::<pd_sys::t_object>();
        object.te_xpix = object.te_xpix.wrapping_add(dx as i16);
        object.te_ypix = object.te_ypix.wrapping_add(dy as i16);
        if Shell::<T>::live(shell.cast()).screen.shown.borrow().is_some() && sys::glist_isvisible(canvas) != 0 {
            let Easel { canvas: path, tag, zoom, .. } = easel(shell, canvas);
            tcl::run(&format!("{path} move {tag} {} {}\n", f64::from(dx) * zoom, f64::from(dy) * zoom));
            sys::canvas_fixlinesfor(canvas, shell.cast());
        }
    }
}

unsafe extern "C" fn get_rect<T: Object>(
    shell: *mut t_gobj,
    canvas: *mut t_canvas,
    left: *mut c_int,
    top: *mut c_int,
    right: *mut c_int,
    bottom: *mut c_int,
) {
    // SAFETY: Pd passes a live shell, its canvas and room for the four edges.
    unsafe {
        let ((x, y, zoom), (width, height)) = (place(shell, canvas), Shell::<T>::live(shell.cast()).screen.size.get());
        (*left, *top) = (x, y);
        (*right, *bottom) = (x + zoom * width as c_int, y + zoom * height as c_int);
    }
}
