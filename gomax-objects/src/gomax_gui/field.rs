//! Where scenes and arrows lie, and how they are drawn.

use super::{
    Selection,
    connector::{Link, REACH, arrow, between, distance},
    map::{Map, Scene},
    mouse::Drag,
};
use crate::{
    Atom, Picture,
    gomax::link::Status,
    view::{Align, Font, Point, Rect, Style, widgets::palette::*},
};

/// From the field's edge to the middle of the outermost scenes.
const MARGIN: Point = (50.0, 20.0);
const SCENE_HEIGHT: f64 = 26.0;
pub struct Field<'a> {
    rect: Rect,
    map: &'a Map,
    /// Each scene's box.
    boxes: Vec<Rect>,
}

fn middle(rect: Rect) -> Point {
    between([(rect.left, rect.top), (rect.right, rect.bottom)], 0.5)
}

fn dot(rect: Rect) -> Point {
    (rect.right, middle(rect).1)
}

/// Where a line from the middle of a box comes clear of it.
fn exit(rect: Rect, toward: Point) -> Point {
    let (centre, rect) = (middle(rect), rect.inset(-5.0));
    let share = (rect.width() / (toward.0 - centre.0).abs()).min(rect.height() / (toward.1 - centre.1).abs()) / 2.0;
    between([centre, toward], share.min(1.0))
}

impl<'a> Field<'a> {
    pub fn new(rect: Rect, map: &'a Map) -> Self {
        let mut field = Self { rect, map, boxes: Vec::new() };
        let (across, down) = field.pixels_a_place();
        let frame = |Scene { name, place: (x, y), .. }: &Scene| {
            let width = (name.chars().count() as f64 * Font::Normal.cell().0 + 22.0).max(52.0);
            let left = rect.left + MARGIN.0 + f64::from(*x) * across - width / 2.0;
            let top = rect.top + MARGIN.1 + f64::from(*y) * down - SCENE_HEIGHT / 2.0;
            Rect::new(
                (left.min(rect.right - width - REACH).max(rect.left + 2.0).round(), top.round()),
                width,
                SCENE_HEIGHT,
            )
        };
        field.boxes = map.scenes.iter().map(frame).collect();
        field
    }

    fn pixels_a_place(&self) -> Point {
        ((self.rect.width() - 2.0 * MARGIN.0) / 100.0, (self.rect.height() - 2.0 * MARGIN.1) / 100.0)
    }

    fn scenes(&self) -> impl DoubleEndedIterator<Item = (&'a Scene, Rect)> {
        self.map.scenes.iter().zip(self.boxes.iter().copied())
    }

    fn links(&self) -> impl Iterator<Item = Link<'a>> {
        let pairs =
            self.scenes().enumerate().flat_map(|(place, one)| self.scenes().take(place).map(move |other| [other, one]));
        pairs.filter_map(|[one, other]| {
            let way = |from: &Scene, to: &Scene| to.ways_in.iter().find(|way| way.0 == from.name).map(|way| way.1);
            let [(from, start), (to, end)] = if way(one.0, other.0).is_some() { [one, other] } else { [other, one] };
            let ends = [exit(start, middle(end)), exit(end, middle(start))];
            Some(Link {
                from: &from.name,
                to: &to.name,
                ends,
                field: self.rect,
                forth: way(from, to)?,
                back: way(to, from),
            })
        })
    }

    /// With whether the place is on its dot.
    pub fn scene_at(&self, at: Point) -> Option<(&'a Scene, bool)> {
        let mut scenes =
            self.scenes().map(|(scene, rect)| (scene, rect.contains(at), distance(dot(rect), at) <= REACH));
        scenes
            .rfind(|&(_, is_inside, is_on_dot)| is_inside || is_on_dot)
            .map(|(scene, _, is_on_dot)| (scene, is_on_dot))
    }

    pub fn arrow_at(&self, at: Point) -> Option<(&'a str, &'a str)> {
        let gaps = self.links().map(|link| (link.distance_to(at), link)).filter(|(gap, _)| *gap <= REACH);
        gaps.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, link)| (link.from, link.to))
    }

    pub fn with_scene_moved(&self, name: &str, (dx, dy): Point) -> Map {
        let (mut map, (across, down)) = (self.map.clone(), self.pixels_a_place());
        let moved = |share: u8, by: f64| (f64::from(share) + by).round().clamp(0.0, 100.0) as u8;
        map.change(name, |scene| scene.place = (moved(scene.place.0, dx / across), moved(scene.place.1, dy / down)));
        map
    }

    /// What has been walked is orange, and what is still to come blue. A scene fills up as the controls glide to it.
    /// One that is not as in the `saved` map has a star.
    pub fn draw(
        &self,
        picture: &mut Picture,
        status: &Status,
        present: Option<&str>,
        selection: &Selection,
        drag: Option<&Drag>,
        saved: Option<&Map>,
    ) {
        let names = |steps: &[Vec<Atom>]| steps.iter().map(|step| step[0].to_string()).collect::<Vec<_>>();
        let mut walked: Vec<_> = status.departure.iter().map(Atom::to_string).chain(names(&status.behind)).collect();
        // The patch may have put the agent elsewhere since.
        if status.behind.is_empty() || walked.last().map(String::as_str) != present {
            walked.clear();
        }
        let to_come: Vec<_> = present.map(String::from).into_iter().chain(names(&status.ahead)).collect();
        let links: Vec<_> = self.links().collect();
        let is_selected = |link: &Link<'_>| matches!(selection, Selection::Arrow(from, to) if link.joins(from, to));
        for link in &links {
            let is_on = |route: &[String]| route.windows(2).any(|pair| link.joins(&pair[0], &pair[1]));
            let pen = match (is_on(&to_come), is_on(&walked), is_selected(link)) {
                (true, ..) => (ACCENT, 3.0),
                (_, true, _) => (LIVE, 3.0),
                (.., true) => (INK, 2.0),
                _ => (FAINT, 1.0),
            };
            arrow(picture, link.ends, link.back.is_some(), pen);
        }
        links.iter().for_each(|link| link.draw_labels(picture, is_selected(link)));
        for (scene @ Scene { name, .. }, rect) in self.scenes() {
            let is_filling = status.glide.is_unfinished() && present == Some(name);
            let (fill, outline, ink) = match name {
                _ if is_filling => (PAPER, LIVE, INK),
                _ if present == Some(name) => (LIVE, LIVE, PAPER),
                _ if to_come.contains(name) => (TINT, ACCENT, INK),
                _ => (PANEL, if walked.contains(name) { LIVE } else { FAINT }, INK),
            };
            let is_selected = matches!(selection, Selection::Scene(selected) if selected == name);
            picture.rectangle(rect.inset(-2.0), Style { fill: None, outline: is_selected.then_some(INK) });
            picture.rectangle(rect, Style { fill: Some(fill), outline: Some(outline) });
            if is_filling {
                let width = (rect.width() * status.glide.elapsed as f64 / status.glide.duration as f64).round();
                picture.rectangle(Rect { right: rect.left + width, ..rect }, Style::filled(LIVE));
            }
            picture.text(
                (middle(rect).0 - 1.0, middle(rect).1 - Font::Normal.cell().1 / 2.0),
                Align::Centre,
                name,
                Font::Normal,
                ink,
            );
            if saved.is_some_and(|saved| saved.scene(name) != Some(scene)) {
                picture.text((rect.left + 3.0, rect.top), Align::Left, "*", Font::Small, ink);
            }
            picture.circle(dot(rect), 4.0, Style { fill: Some(PAPER), outline: Some(ACCENT) });
        }
        if let Some(drag) = drag.filter(|drag| drag.draws_arrow) {
            let start = self.scenes().find(|(scene, _)| scene.name == drag.scene);
            start.into_iter().for_each(|(_, rect)| arrow(picture, [dot(rect), drag.pointer], false, (ACCENT, 2.0)));
        }
    }
}
