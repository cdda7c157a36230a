//! User interface objects. What one paints is printed, a line for each fill, stroke or text.

use std::cell::RefCell;

use libc::c_char;

use super::{dictionaries::object_dictionaryarg, export};
use crate::{
    message::string,
    patch::VIEW,
    thread::{Phase, only_in, only_on_main},
    world::{Address, BOX, Jbox, world},
};

const GRAPHICS: Address = 0x50;
const JBOX_HILITE: i64 = 1 << 8;
/// The most that a `t_jbox` takes on any system.
const JBOX_SIZE: usize = 288;

#[derive(Default)]
struct Pen {
    color: String,
    path: String,
    has_font: bool,
}

thread_local!(static PEN: RefCell<Pen> = RefCell::default());

fn draw(graphics: Address, numbers: &[f64], change: impl FnOnce(&mut Pen)) {
    only_in(Phase::Painting, "a jgraphics function");
    require!(graphics == GRAPHICS && numbers.iter().all(|number| number.is_finite()), "cannot draw {numbers:?}");
    PEN.with_borrow_mut(change);
}

fn trace(graphics: Address, figure: &str, numbers: &[f64]) {
    let rounded: String = numbers.iter().map(|number| format!(" {}", number.round())).collect();
    draw(graphics, numbers, |pen| pen.path += &format!(" {figure}{rounded}"));
}

fn with_jbox(object: Address, function: &str, change: impl FnOnce(&mut Jbox)) {
    only_on_main(function);
    change(world().object(object).jbox.as_mut().unwrap_or_else(|| misuse!("{function} needs jbox_new")));
}

export! {
    fn jbox_new(object: Address, flags: i64, count: i64, atoms: *const [Address; 2]) -> i64 {
        only_in(Phase::Creating, "jbox_new");
        require!(object_dictionaryarg(count, atoms) != 0, "jbox_new needs the arguments of the new method");
        let mut world = world();
        require!(world.class_of(object).is_jbox, "jbox_new needs jbox_initclass");
        (object as *mut u8).write_bytes(0x5a, JBOX_SIZE);
        world.object(object).jbox = Some(Jbox { takes_focus: flags & JBOX_HILITE != 0, ..Jbox::default() });
        0
    }

    fn jbox_get_patching_position(its_box: Address, position: *mut [f64; 2]) -> i64 {
        only_on_main("jbox_get_patching_position");
        let mut world = world();
        let node = world.object(its_box - BOX).node;
        *position = [0, 1].map(|axis| world.boxes[&node]["patching_rect"][axis].as_f64().unwrap());
        0
    }

    fn jbox_ready(object: Address) {
        require!(*((object + 128) as *const Address) == object, "b_firstin is not the object");
        with_jbox(object, "jbox_ready", |jbox| jbox.is_ready = true);
    }

    fn jbox_free(object: Address) {
        with_jbox(object, "jbox_free", |_| ());
        world().object(object).jbox = None;
    }

    fn jbox_redraw(object: Address) {
        with_jbox(object, "jbox_redraw", |jbox| jbox.redraws += 1);
    }

    fn jbox_set_patching_size(object: Address, size: *const [f64; 2]) -> i64 {
        with_jbox(object, "jbox_set_patching_size", |jbox| jbox.size = (*size).into());
        0
    }

    fn jbox_notify(object: Address, _: Address, _: Address, _: Address, _: Address) -> i64 {
        require!(world().object(object).jbox.is_some(), "jbox_notify needs jbox_new");
        0
    }

    fn patcherview_get_jgraphics(view: Address) -> Address {
        require!(view == VIEW, "that is no patcher view");
        GRAPHICS
    }

    fn jgraphics_set_source_rgba(graphics: Address, red: f64, green: f64, blue: f64, alpha: f64) {
        require!([red, green, blue, alpha].iter().all(|level| (0.0..=1.0).contains(level)), "a colour is out of range");
        let color = [red, green, blue].map(|level| format!("{:02x}", (level * 255.0).round() as u8)).concat();
        draw(graphics, &[], |pen| pen.color = color);
    }

    fn jgraphics_set_line_width(graphics: Address, width: f64) {
        draw(graphics, &[width], |_| ());
    }

    fn jgraphics_new_path(graphics: Address) {
        draw(graphics, &[], |pen| pen.path.clear());
    }

    fn jgraphics_move_to(graphics: Address, x: f64, y: f64) {
        trace(graphics, "from", &[x, y]);
    }

    fn jgraphics_line_to(graphics: Address, x: f64, y: f64) {
        trace(graphics, "to", &[x, y]);
    }

    fn jgraphics_close_path(graphics: Address) {
        trace(graphics, "close", &[]);
    }

    fn jgraphics_rectangle(graphics: Address, x: f64, y: f64, width: f64, height: f64) {
        trace(graphics, "rectangle", &[x, y, width, height]);
    }

    fn jgraphics_oval(graphics: Address, x: f64, y: f64, width: f64, height: f64) {
        trace(graphics, "oval", &[x, y, width, height]);
    }

    fn jgraphics_fill_preserve(graphics: Address) {
        draw(graphics, &[], |pen| println!("fill: {}{}", pen.color, pen.path));
    }

    fn jgraphics_stroke(graphics: Address) {
        draw(graphics, &[], |pen| println!("stroke: {}{}", pen.color, std::mem::take(&mut pen.path)));
    }

    fn jgraphics_select_font_face(graphics: Address, family: *const c_char, _: i32, _: i32) {
        let has_font = !string(family).is_empty();
        draw(graphics, &[], |pen| pen.has_font = has_font);
    }

    fn jgraphics_set_font_size(graphics: Address, size: f64) {
        draw(graphics, &[size], |_| ());
    }

    fn jgraphics_show_text(graphics: Address, text: *const c_char) {
        let text = string(text);
        draw(graphics, &[], |pen| {
            require!(pen.has_font && !pen.path.is_empty(), "text needs a font and a place");
            println!("text: {}{} {text}", pen.color, pen.path);
        });
    }
}
