//! A list of shapes. Tk clips nothing, so each is cut to the view's edges here, and one with a NaN is left out.

/// A place: x to the right and y down.
pub type Point = (f64, f64);

/// Red, green and blue, as in `Color(0xff8800)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub u32);

/// An upright rectangle, by its edges.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each is an edge")]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    /// From its top left corner and its size.
    pub fn new((left, top): Point, width: f64, height: f64) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    /// Whether a place is in it or on an edge.
    pub fn contains(&self, (x, y): Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    fn meet(&self, other: Self) -> Option<Self> {
        let Self { left, top, right, bottom } = other;
        let overlaps = left <= right.min(self.right) && top <= bottom.min(self.bottom);
        (overlaps && right >= self.left && bottom >= self.top).then(|| Self {
            left: left.max(self.left),
            top: top.max(self.top),
            right: right.min(self.right),
            bottom: bottom.min(self.bottom),
        })
    }

    /// The part of a segment that is inside.
    fn cut(&self, from: Point, to: Point) -> Option<[Point; 2]> {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let (mut enter, mut exit) = (0.0_f64, 1.0_f64);
        for (step, start, low, high) in [(dx, from.0, self.left, self.right), (dy, from.1, self.top, self.bottom)] {
            if !step.is_finite() || (step == 0.0 && !(low..=high).contains(&start)) {
                return None;
            } else if step != 0.0 {
                let (one, other) = ((low - start) / step, (high - start) / step);
                (enter, exit) = (enter.max(one.min(other)), exit.min(one.max(other)));
            }
        }
        let at = |share: f64| self.nearest(if share == 1.0 { to } else { (from.0 + share * dx, from.1 + share * dy) });
        (enter <= exit).then(|| [at(enter), at(exit)])
    }

    fn nearest(&self, (x, y): Point) -> Point {
        (x.clamp(self.left, self.right), y.clamp(self.top, self.bottom))
    }
}

/// How a closed shape is painted. An outline is one pixel wide.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "nothing is painted for None")]
pub struct Style {
    pub fill: Option<Color>,
    pub outline: Option<Color>,
}

impl Style {
    /// With no outline.
    pub const fn filled(color: Color) -> Self {
        Self { fill: Some(color), outline: None }
    }

    /// With no fill.
    pub const fn outlined(color: Color) -> Self {
        Self { fill: None, outline: Some(color) }
    }
}

/// The sizes of the fixed-width font, which are Pd's 10 and 12.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "see Font::cell")]
pub enum Font {
    Small,
    Normal,
}

impl Font {
    /// The size in pixels.
    pub const fn size(self) -> u8 {
        match self {
            Self::Small => 10,
            Self::Normal => 12,
        }
    }

    /// The width and height of a character.
    pub const fn cell(self) -> (f64, f64) {
        match self {
            Self::Small => (6.0, 13.0),
            Self::Normal => (7.0, 16.0),
        }
    }
}

/// Which part of a line of text lies at its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each names that part")]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// What a host paints.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "each is told of with the method of Picture that makes it")]
pub enum Shape {
    Line { points: Vec<Point>, color: Color, width: f64 },
    Polygon(Vec<Point>, Style),
    Rectangle(Rect, Style),
    Oval(Rect, Style),
    Text { top_left: Point, text: String, font: Font, color: Color },
}

/// A view's shapes, from back to front. Pd repaints least if what seldom changes comes first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    size: (u32, u32),
    shapes: Vec<Shape>,
}

impl Picture {
    /// An empty one of this width and height.
    pub fn new(size: (u32, u32)) -> Self {
        Self { size, shapes: Vec::new() }
    }

    /// Its width and height.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// The whole of it.
    pub fn area(&self) -> Rect {
        Rect::new((0.0, 0.0), self.size.0.into(), self.size.1.into())
    }

    /// What has been drawn.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// Straight lines from each point to the next.
    pub fn line(&mut self, points: &[Point], color: Color, width: f64) {
        let (area, first) = (self.area(), self.shapes.len());
        for [from, to] in points.windows(2).filter_map(|pair| area.cut(pair[0], pair[1])) {
            match self.shapes[first..].last_mut() {
                Some(Shape::Line { points, .. }) if points.last() == Some(&from) => points.push(to),
                _ => self.shapes.push(Shape::Line { points: vec![from, to], color, width }),
            }
        }
    }

    /// A closed figure. A corner that is outside the view is moved to its edge.
    pub fn polygon(&mut self, corners: &[Point], style: Style) {
        let area = self.area();
        if corners.len() > 2 && corners.iter().all(|(x, y)| (x + y).is_finite()) {
            self.shapes.push(Shape::Polygon(corners.iter().map(|&corner| area.nearest(corner)).collect(), style));
        }
    }

    /// A rectangle.
    pub fn rectangle(&mut self, rect: Rect, style: Style) {
        self.shapes.extend(self.area().meet(rect).map(|rect| Shape::Rectangle(rect, style)));
    }

    /// A circle. One that crosses an edge becomes a polygon.
    pub fn circle(&mut self, (x, y): Point, radius: f64, style: Style) {
        let square = Rect::new((x - radius, y - radius), 2.0 * radius, 2.0 * radius);
        let corner = |place: u8| (f64::from(place) * std::f64::consts::TAU / 32.0).sin_cos();
        match self.area().meet(square) {
            Some(inside) if inside == square => self.shapes.push(Shape::Oval(square, style)),
            Some(_) => {
                let corners = (0..32).map(corner).map(|(sine, cosine)| (x + radius * cosine, y + radius * sine));
                self.polygon(&corners.collect::<Vec<_>>(), style);
            }
            None => {}
        }
    }

    /// One line of text with its top at `y`. Characters that would stick out of the view are left out.
    pub fn text(&mut self, (x, y): Point, align: Align, text: &str, font: Font, color: Color) {
        let (area, (width, height)) = (self.area(), font.cell());
        let length = text.chars().count() as f64 * width;
        let left = match align {
            Align::Left => x,
            Align::Centre => x - length / 2.0,
            Align::Right => x - length,
        };
        let skipped = (-left / width).ceil().max(0.0);
        let top_left = (left + skipped * width, y);
        let room = ((area.right - top_left.0) / width) as usize;
        let visible = text.chars().skip(skipped as usize).take(room);
        let text: String = visible.map(|c| if c.is_control() { ' ' } else { c }).collect();
        if !text.is_empty() && area.contains(top_left) && y + height <= area.bottom {
            self.shapes.push(Shape::Text { top_left, text, font, color });
        }
    }
}
