//! Moves nodes and bends arcs.

use super::Revision;
use crate::pnml::Point;
use crate::pnml::edit::graphics::{self, Coordinates, children_called, point_tag, shifted};
use crate::pnml::edit::picture::Line;
use crate::pnml::edit::spots::Spots;
use crate::pnml::edit::tag::Tag;
use crate::xml::Element;

/// Tools that keep positions in 32 bits can still add two of these.
const LARGEST_COORDINATE: f64 = 1e9;
/// Where a node with no position goes: this far below the others, or from the corner of the page.
const MARGIN: f64 = 80.0;

impl<'t> Revision<'t> {
    /// Some tools read whole numbers only. For the others, two decimals are finer than a screen.
    fn rounded(&self, point: Point) -> Result<Point, String> {
        let scale = if self.picture.dialect.is_explicit() {
            1.0
        } else {
            100.0
        };
        if !(point.x.abs() <= LARGEST_COORDINATE && point.y.abs() <= LARGEST_COORDINATE) {
            return Err("the position is too far away".to_owned());
        }
        // Adding zero turns -0 into 0.
        let round = |number: f64| (number * scale).round() / scale + 0.0;
        Ok(Point {
            x: round(point.x),
            y: round(point.y),
        })
    }

    /// What the file must say for a node to have this center.
    pub(super) fn position_for(&self, center: Point) -> Result<Point, String> {
        let offset = self.picture.dialect.node_offset();
        self.rounded(shifted(center, -offset, -offset))
    }

    /// A center at or below `wanted` that covers no other node.
    pub(crate) fn free_spot(&mut self, page: usize, wanted: Point) -> Point {
        let picture = self.picture;
        let spots = self.spots.get_or_insert_with(|| {
            let mut spots = Spots::default();
            for shape in &picture.shapes {
                if let Some(center) = picture.center(shape) {
                    spots.add(picture.pages[shape.page].element.id(), center);
                }
            }
            spots
        });
        spots.take(picture.pages[page].element.id(), wanted)
    }

    /// `None` if the page can do without positions.
    pub(crate) fn spot_below(&mut self, page: usize) -> Option<Point> {
        let picture = self.picture;
        let shapes = picture.shapes.iter().filter(|shape| shape.page == page);
        let lower_left = |a: Point, b: Point| Point {
            x: a.x.min(b.x),
            y: a.y.max(b.y),
        };
        let corner = shapes
            .filter_map(|shape| picture.center(shape))
            .reduce(lower_left);
        let origin = picture
            .dialect
            .is_explicit()
            .then_some(Point { x: MARGIN, y: 0.0 });
        Some(self.free_spot(page, shifted(corner.or(origin)?, 0.0, MARGIN)))
    }

    /// Keeps a number that stays the same, and the `.0` that Java writes.
    fn set_point(&mut self, (holder, axes): Coordinates<'t>, point: Point) {
        for (axis, number) in axes.into_iter().zip([point.x, point.y]) {
            let old = holder.value(axis).unwrap_or_default();
            if old.trim().parse() != Ok(number) {
                let has_point = old.ends_with(".0") && number.fract() == 0.0;
                let text = if has_point {
                    format!("{number:.1}")
                } else {
                    number.to_string()
                };
                self.pen.set_attribute(holder, axis, &text);
            }
        }
    }

    pub(crate) fn move_node(
        &mut self,
        id: &str,
        center: Point,
        page: Option<usize>,
    ) -> Result<(), String> {
        let picture = self.picture;
        let first = picture.shape(id)?;
        let shape = picture.shape_on(id, page).unwrap_or(first);
        if picture.center(shape) == Some(center) {
            return Ok(());
        }
        let position = self.position_for(center)?;
        // The place inside an operator is not drawn.
        let drawn = shape
            .parts
            .iter()
            .filter(|part| part.name() == shape.element.name());
        for &part in drawn {
            if let Some(old) = graphics::position(part) {
                self.move_attached(part, position.x - old.x, position.y - old.y)?;
            }
            let tag = point_tag("position", position);
            match (graphics::coordinates(part), part.child("graphics")) {
                (Some(coordinates), _) => self.set_point(coordinates, position),
                (None, Some(graphics)) => self.pen.add_first(graphics, tag),
                (None, None) => self.pen.add_label(part, Tag::new("graphics").child(tag)),
            }
            self.expected.node(picture, shape.page, part).position = Some(position);
        }
        Ok(())
    }

    fn move_attached(&mut self, node: Element<'t>, right: f64, down: f64) -> Result<(), String> {
        for attached in self.picture.dialect.attached_points(node) {
            let coordinates = (attached, ["x", "y"]);
            if let Some(old) = graphics::point(coordinates) {
                self.set_point(coordinates, self.rounded(shifted(old, right, down))?);
            }
        }
        Ok(())
    }

    /// The centers of two nodes, for tools that write where an arc begins and ends.
    pub(super) fn centers(&self, ids: [&str; 2], page: usize) -> [Point; 2] {
        ids.map(|id| {
            let center = self
                .picture
                .shape_on(id, Some(page))
                .and_then(|shape| self.picture.center(shape));
            center.unwrap_or(Point { x: 0.0, y: 0.0 })
        })
    }

    pub(crate) fn set_bends(&mut self, id: &str, bends: &[Point]) -> Result<(), String> {
        let line = self.picture.line(id)?;
        if self.picture.bends(line) == bends {
            return Ok(());
        }
        let bends = bends
            .iter()
            .map(|&bend| self.rounded(bend))
            .collect::<Result<Vec<_>, _>>()?;
        for &arc in &line.elements {
            self.write_bends(line, arc, &bends);
            self.expected.arc(arc)?.bends.clone_from(&bends);
        }
        Ok(())
    }

    fn write_bends(&mut self, line: &Line<'t>, arc: Element<'t>, bends: &[Point]) {
        let [start, end] = self.centers([&line.source, &line.target], line.page);
        if let Some(path) = self
            .picture
            .dialect
            .path(&[&[start], bends, &[end]].concat())
        {
            return self.replace_children(arc, &children_called(arc, "arcpath"), path);
        }
        let tags: Vec<Tag> = bends
            .iter()
            .map(|&bend| point_tag("position", bend))
            .collect();
        let Some(graphics) = arc.child("graphics") else {
            return self.pen.add_label(arc, Tag::new("graphics").children(tags));
        };
        let old = children_called(graphics, "position");
        if old.len() == bends.len() {
            for (&position, &bend) in old.iter().zip(bends) {
                self.set_point((position, ["x", "y"]), bend);
            }
        } else if !bends.is_empty() {
            self.replace_children(graphics, &old, tags);
        } else if self.pen.holds_only(graphics, &old) && !self.picture.dialect.is_explicit() {
            self.pen.remove_children(arc, &[graphics]);
        } else {
            self.pen.remove_children(graphics, &old);
        }
    }

    fn replace_children(&mut self, parent: Element<'t>, old: &[Element<'t>], new: Vec<Tag>) {
        old.iter().for_each(|&child| self.pen.remove(child));
        for tag in new {
            match old.last() {
                Some(&last) => self.pen.add_after(last, tag),
                None => self.pen.add_last(parent, tag),
            }
        }
    }
}
