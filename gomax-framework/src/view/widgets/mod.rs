//! Buttons, tabs, text fields, number draggers and scroll bars for any view.
//!
//! A view describes its controls afresh for each picture, on a [`Panel`], and names what each is for with a value of
//! its own type `A`. To answer the mouse it describes them once more, and gives their [`Targets`] to its [`Hand`].

mod hand;
mod layout;

pub use hand::{Event, Grip, Hand};

use super::{Align, Color, Font, Picture, Point, Rect, Style};

/// The colours of controls.
#[allow(missing_docs, reason = "each is named for its use")]
pub mod palette {
    use super::Color;

    pub const PAPER: Color = Color(0xffffff);
    pub const PANEL: Color = Color(0xf1f0ec);
    pub const BUTTON: Color = Color(0xe2e0da);
    pub const RULE: Color = Color(0xc9c6bd);
    pub const INK: Color = Color(0x22252a);
    pub const FAINT: Color = Color(0x85837c);
    pub const ACCENT: Color = Color(0x2567b8);
    pub const TINT: Color = Color(0xdce9f9);
    pub const LIVE: Color = Color(0xe8710a);
    pub const ALARM: Color = Color(0xb3261e);
}
use palette::*;

/// The height of a control, and of a row of them with its gap.
pub const HEIGHT: f64 = 17.0;
/// See [`HEIGHT`].
pub const PITCH: f64 = 20.0;
const FONT: Font = Font::Small;
const PADDING: f64 = 5.0;

/// A number with no more digits than a control has room for.
pub fn short(value: f64) -> String {
    let rounded = (value * 1000.0).round() / 1000.0 + 0.0;
    if rounded.abs() < 1e9 { rounded.to_string() } else { format!("{value:.2e}") }
}

/// How a control answers the mouse.
#[derive(Clone)]
enum Sense {
    Click,
    Text(String),
    Number {
        value: f64,
        step: f64,
        least: f64,
    },
    /// How many items there are, and how many fit.
    Scroll(usize, usize),
    Area(Rect),
}

/// Where each control lies. A later one covers an earlier one.
pub struct Targets<A>(Vec<(Rect, Sense, A)>);

/// Draws controls, and remembers them for the mouse.
pub struct Panel<'a, A> {
    /// For all that is not a control.
    pub picture: &'a mut Picture,
    hand: &'a Hand<A>,
    targets: Targets<A>,
}

impl<'a, A: Clone + PartialEq> Panel<'a, A> {
    /// One with no controls yet.
    pub fn new(picture: &'a mut Picture, hand: &'a Hand<A>) -> Self {
        Self { picture, hand, targets: Targets(Vec::new()) }
    }

    /// Ends the drawing.
    pub fn into_targets(self) -> Targets<A> {
        self.targets
    }

    /// As much of a line of text as fits.
    pub fn label(&mut self, rect: Rect, align: Align, text: &str, color: Color) {
        let room = ((rect.width() - PADDING) / FONT.cell().0) as usize;
        let shown: String = match text.chars().nth(room) {
            Some(_) => text.chars().take(room.saturating_sub(2)).chain("..".chars()).take(room).collect(),
            None => text.into(),
        };
        let x = match align {
            Align::Left => rect.left + PADDING - 1.0,
            Align::Centre => (rect.left + rect.right) / 2.0,
            Align::Right => rect.right - PADDING + 1.0,
        };
        self.picture.text((x, (rect.top + rect.bottom - FONT.cell().1) / 2.0), align, &shown, FONT, color);
    }

    /// A label that takes just its own room off the left of a row.
    pub fn caption(&mut self, row: &mut Rect, text: &str) {
        self.label(row.cut_for(text), Align::Left, text, FAINT);
        row.left -= PADDING;
    }

    /// Makes a place that the view has drawn itself give [`Event::Click`].
    pub fn spot(&mut self, rect: Rect, purpose: A) {
        self.targets.0.push((rect, Sense::Click, purpose));
    }

    /// Makes such a place give [`Event::Point`], in shares of `scale`.
    pub fn area(&mut self, rect: Rect, scale: Rect, purpose: A) {
        self.targets.0.push((rect, Sense::Area(scale), purpose));
    }

    /// A button, which gives [`Event::Click`]. One with no purpose is greyed.
    pub fn button(&mut self, rect: Rect, text: &str, is_lit: bool, purpose: Option<A>) {
        let is_held = purpose.as_ref().is_some_and(|purpose| self.hand.holds(purpose));
        let (fill, ink) = match purpose {
            None => (PANEL, RULE),
            Some(_) if is_lit || is_held => (ACCENT, PAPER),
            Some(_) => (BUTTON, INK),
        };
        self.picture.rectangle(rect, Style { fill: Some(fill), outline: Some(if is_lit { fill } else { RULE }) });
        self.label(rect, Align::Centre, text, ink);
        purpose.into_iter().for_each(|purpose| self.spot(rect, purpose));
    }

    /// Buttons side by side from the left of a row, of which the one that is `chosen` is lit.
    pub fn tabs(
        &mut self,
        row: &mut Rect,
        tabs: impl IntoIterator<Item = (impl AsRef<str>, A)>,
        chosen: Option<usize>,
    ) {
        for (place, (text, purpose)) in tabs.into_iter().enumerate() {
            self.button(row.cut_for(text.as_ref()), text.as_ref(), chosen == Some(place), Some(purpose));
            row.left -= PITCH - HEIGHT;
        }
        row.left += 2.0 * (PITCH - HEIGHT);
    }

    /// A text field, which shows `hint` while it is empty. A click starts typing, and a double click clears it first.
    /// Enter gives [`Event::Text`].
    pub fn field(&mut self, rect: Rect, text: &str, hint: &str, purpose: A) {
        let (shown, color) = if text.is_empty() { (hint, FAINT) } else { (text, INK) };
        self.entry(rect, PAPER, (shown, color), Sense::Text(text.into()), purpose);
    }

    /// A number that is dragged up and down by `step`, down to `least`, or clicked and typed. It gives
    /// [`Event::Number`].
    pub fn number(&mut self, rect: Rect, value: f64, (step, least): (f64, f64), purpose: A) {
        self.shaded_number(rect, PAPER, value, (step, least), purpose);
    }

    /// The same on a ground of some colour.
    pub fn shaded_number(&mut self, rect: Rect, ground: Color, value: f64, (step, least): (f64, f64), purpose: A) {
        self.entry(rect, ground, (&short(value), ACCENT), Sense::Number { value, step, least }, purpose);
    }

    fn entry(&mut self, rect: Rect, ground: Color, (text, color): (&str, Color), sense: Sense, purpose: A) {
        let typed = self.hand.typed(&purpose);
        let outline = Some(if typed.is_some() { ACCENT } else { RULE });
        self.picture.rectangle(rect, Style { fill: Some(if typed.is_some() { TINT } else { ground }), outline });
        match typed {
            Some(typed) => {
                let hidden =
                    (typed.chars().count() + 1).saturating_sub(((rect.width() - PADDING) / FONT.cell().0) as usize);
                self.label(rect, Align::Left, &typed.chars().skip(hidden).chain(['_']).collect::<String>(), INK);
            }
            None => self.label(rect, Align::Left, text, color),
        }
        self.targets.0.push((rect, sense, purpose));
    }

    /// A bar along the longer side of `rect`, for `shown` of `count` items from `first` on. It gives the new first
    /// item as an [`Event::Number`].
    pub fn scroll_bar(&mut self, rect: Rect, (first, shown, count): (usize, usize, usize), purpose: A) {
        let length = rect.width().max(rect.height());
        let size = (length * shown as f64 / count.max(shown).max(1) as f64).max(HEIGHT).min(length);
        let start = (length - size) * (first as f64 / count.saturating_sub(shown).max(1) as f64).min(1.0);
        let thumb = match rect.width() > rect.height() {
            true => Rect::new((rect.left + start, rect.top), size, rect.height()),
            false => Rect::new((rect.left, rect.top + start), rect.width(), size),
        };
        self.picture.rectangle(rect, Style::filled(BUTTON));
        self.picture.rectangle(thumb.inset(1.0), Style::filled(if count > shown { FAINT } else { BUTTON }));
        self.targets.0.push((rect, Sense::Scroll(count, shown), purpose));
    }

    /// Lays out a list of `count` rows from `first` on, with a scroll bar if it needs one. Returns the rows in sight.
    pub fn list(&mut self, mut rect: Rect, first: usize, count: usize, scroll: A) -> Vec<(usize, Rect)> {
        let shown = ((rect.height() + PITCH - HEIGHT) / PITCH) as usize;
        let first = first.min(count.saturating_sub(shown));
        if count > shown {
            self.scroll_bar(rect.cut_right(9.0), (first, shown, count), scroll);
        }
        (first..count.min(first + shown)).map(|place| (place, rect.cut_row())).collect()
    }

    /// A lamp in the middle of `rect`.
    pub fn lamp(&mut self, rect: Rect, is_lit: bool) {
        let centre: Point = ((rect.left + rect.right) / 2.0, (rect.top + rect.bottom) / 2.0);
        self.picture.circle(centre, 4.0, Style::filled(if is_lit { LIVE } else { BUTTON }));
    }
}
