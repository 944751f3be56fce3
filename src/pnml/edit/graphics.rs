//! Where a file draws its nodes and the bends of its arcs.

use super::tag::Tag;
use crate::pnml::Point;
use crate::xml::Element;

/// PIPE and TAPAAL save the corner of a node that is 30 wide, but true points for an arc. Moving
/// those points by half a node brings the two together.
pub(super) const PATH_OFFSET: f64 = 15.0;

/// An element with the names of the two attributes that hold a point.
pub(super) type Coordinates<'t> = (Element<'t>, [&'static str; 2]);

pub(crate) fn shifted(point: Point, right: f64, down: f64) -> Point {
    Point {
        x: point.x + right,
        y: point.y + down,
    }
}

pub(super) fn point((holder, axes): Coordinates<'_>) -> Option<Point> {
    let [x, y] = axes.map(|axis| {
        let number = holder.value(axis)?.trim().parse::<f64>().ok();
        number.filter(|number| number.is_finite())
    });
    Some(Point { x: x?, y: y? })
}

pub(super) fn coordinates(node: Element<'_>) -> Option<Coordinates<'_>> {
    let drawn = node
        .child("graphics")
        .and_then(|graphics| graphics.child("position"));
    let own = || {
        node.attribute("positionX")
            .map(|_| (node, ["positionX", "positionY"]))
    };
    drawn.map(|position| (position, ["x", "y"])).or_else(own)
}

/// As the file has it, which is not always the center.
pub(super) fn position(node: Element<'_>) -> Option<Point> {
    point(coordinates(node)?)
}

pub(super) fn children_called<'t>(parent: Element<'t>, name: &str) -> Vec<Element<'t>> {
    parent
        .children()
        .filter(|child| child.name() == name)
        .collect()
}

pub(crate) fn bends(arc: Element<'_>) -> Vec<Point> {
    // A path begins and ends at the arc's nodes.
    if let [_, inner @ .., _] = &children_called(arc, "arcpath")[..] {
        let read =
            |&stop| point((stop, ["x", "y"])).or_else(|| point((stop, ["xCoord", "yCoord"])));
        let points = inner.iter().filter_map(read);
        return points
            .map(|at| shifted(at, -PATH_OFFSET, -PATH_OFFSET))
            .collect();
    }
    let graphics = arc.child("graphics").into_iter();
    graphics
        .flat_map(|graphics| children_called(graphics, "position"))
        .filter_map(|position| point((position, ["x", "y"])))
        .collect()
}

pub(super) fn point_tag(name: &str, point: Point) -> Tag {
    Tag::new(name)
        .attribute("x", point.x)
        .attribute("y", point.y)
}
