//! Finds a spot for a new node where it covers no other.

use rustc_hash::FxHashMap;

use crate::pnml::Point;
use crate::xml::ElementId;

/// A node that would cover another moves down by this much. Most tools draw nodes 20 to 40 wide.
const ROW: f64 = 50.0;
/// Two nodes cover each other if they are closer than this in both directions.
const CLEARANCE: f64 = 30.0;

/// Where nodes are drawn, by page and by squares of the size of a node.
#[derive(Default)]
pub(super) struct Spots {
    squares: FxHashMap<(ElementId, i64, i64), Vec<Point>>,
    /// For each square, how many rows the last node that wanted it had to move.
    moved: FxHashMap<(ElementId, i64, i64), usize>,
}

impl Spots {
    fn square(page: ElementId, point: Point) -> (ElementId, i64, i64) {
        let index = |coordinate: f64| i64::from((coordinate / CLEARANCE).floor() as i32);
        (page, index(point.x), index(point.y))
    }

    pub(super) fn add(&mut self, page: ElementId, point: Point) {
        self.squares
            .entry(Self::square(page, point))
            .or_default()
            .push(point);
    }

    fn is_free(&self, page: ElementId, point: Point) -> bool {
        let (_, column, row) = Self::square(page, point);
        let around =
            (-1..=1).flat_map(|right| (-1..=1).map(move |down| (page, column + right, row + down)));
        let mut near = around
            .filter_map(|square| self.squares.get(&square))
            .flatten();
        !near.any(|other| {
            (other.x - point.x).abs() < CLEARANCE && (other.y - point.y).abs() < CLEARANCE
        })
    }

    /// The first free spot at or below `wanted`, which is taken from then on.
    pub(super) fn take(&mut self, page: ElementId, wanted: Point) -> Point {
        let square = Self::square(page, wanted);
        let at = |rows: usize| Point {
            y: wanted.y + rows as f64 * ROW,
            ..wanted
        };
        let first = self.moved.get(&square).copied().unwrap_or(0);
        // The search must end even where the numbers are too large to add a row to.
        let last = first + 4 * self.squares.len();
        let rows = (first..last)
            .find(|&rows| self.is_free(page, at(rows)))
            .unwrap_or(last);
        self.moved.insert(square, rows);
        self.add(page, at(rows));
        at(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_node_moves_down_only_past_nodes_of_its_own_page() {
        let (mut spots, wanted) = (Spots::default(), Point { x: 10.0, y: 10.0 });
        let pages = [0, 0, 1].map(ElementId::new);
        assert_eq!(
            pages.map(|page| spots.take(page, wanted).y),
            [10.0, 60.0, 10.0]
        );
    }
}
