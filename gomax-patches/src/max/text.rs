//! Words as Max writes them, and the room that they take in Arial 12.

use crate::Point;

/// A box is wrapped at this width unless it has one of its own.
pub const USUAL_WIDTH: f64 = 440.0;
/// The room beside a text, on both sides together.
pub const MARGINS: f64 = 10.0;

/// The characters of each width, in thousandths of the font size. Digits, most small letters and the rest have 556.
const WIDTHS: [(&str, u32); 10] = [
    ("ijl'", 222),
    (" !,./:;I[\\]ft|", 278),
    ("()-r`{}", 333),
    ("\"*", 389),
    ("cksvxyzJ^", 500),
    ("+<=>~FTZ", 611),
    ("&ABEKPSVXY", 667),
    ("CDHNRUwGOQ", 778),
    ("Mm%", 889),
    ("@W", 1015),
];

pub fn width(text: &str) -> f64 {
    let of = |character| WIDTHS.iter().find(|(those, _)| those.contains(character)).map_or(556, |row| row.1);
    f64::from(text.chars().map(of).sum::<u32>()) * 0.012
}

/// The size of a box whose text is wrapped at blanks to fit `room`, and its number of lines. No word is cut.
pub fn block(text: &str, room: f64) -> (Point, usize) {
    let (mut widest, mut lines) = (0.0_f64, 0);
    for paragraph in text.split('\r') {
        let mut used = f64::INFINITY;
        for word in paragraph.split(' ').map(width) {
            used += width(" ") + word;
            if used + MARGINS > room {
                (lines, used) = (lines + 1, word);
            }
            widest = widest.max(used);
        }
    }
    ([(widest + MARGINS).ceil(), (lines as f64 * 13.45 + 8.5).round()], lines)
}

/// A symbol as one word.
pub fn quoted(symbol: &str) -> String {
    if symbol.contains([' ', ',', ';']) { format!("\"{symbol}\"") } else { symbol.into() }
}

/// With the point that makes Max calculate in fractions.
pub fn float(number: f64) -> String {
    if number.fract() == 0.0 { format!("{number}.") } else { number.to_string() }
}
