//! Where the new nodes of a refinement are drawn.

use crate::ide::edit::{Draft, Refusal};
use crate::pnml::Point;
use crate::pnml::edit::{Picture, Shape};

/// The distances between neighbours and between branches. They suit transitions that are drawn as
/// boxes of up to 130 by 50.
const LEFT_TO_RIGHT: (f64, f64) = (110.0, 80.0);
const TOP_DOWN: (f64, f64) = (70.0, 160.0);
/// A file whose typical arc is in this range was drawn with small nodes, and keeps its spacing.
const COMPACT_ARC: std::ops::Range<f64> = 50.0..90.0;
/// A node is in the way if it is closer than this share of those distances.
const CLEARANCE: f64 = 0.7;
/// Some tools cannot show a node whose center is closer than this to the edge.
const EDGE: f64 = 20.0;

/// A grid along the flow of a page.
pub(super) struct Room {
    pub(super) page: usize,
    may_move_others: bool,
    is_top_down: bool,
    along: f64,
    across: f64,
}

impl Room {
    pub(super) fn new(picture: &Picture<'_>, shape: &Shape<'_>, may_move_others: bool) -> Self {
        let center = |id: &str| picture.center(picture.shape_on(id, Some(shape.page))?);
        let lines = picture.lines.iter().filter(|line| line.page == shape.page);
        let ways: Vec<(f64, f64)> = lines
            .filter_map(|line| center(&line.source).zip(center(&line.target)))
            .map(|(from, to)| (to.x - from.x, to.y - from.y))
            .collect();
        let is_top_down = ways.iter().map(|(right, down)| down - right).sum::<f64>() > 0.0;
        let mut lengths: Vec<f64> = ways
            .iter()
            .map(|(right, down)| right.hypot(*down))
            .collect();
        lengths.sort_unstable_by(f64::total_cmp);
        let (along, across) = if is_top_down { TOP_DOWN } else { LEFT_TO_RIGHT };
        let typical = lengths.get(lengths.len() / 2).map(|length| length.round());
        let compact = typical.filter(|length| COMPACT_ARC.contains(length) && !is_top_down);
        Self {
            page: shape.page,
            may_move_others,
            is_top_down,
            along: compact.unwrap_or(along),
            across,
        }
    }

    /// From the page's axes to along and across the flow, and back.
    fn turned(&self, point: Point) -> Point {
        if self.is_top_down {
            Point {
                x: point.y,
                y: point.x,
            }
        } else {
            point
        }
    }

    fn moved(&self, point: Point, steps: i32, lane: i32) -> Point {
        let Point { x, y } = self.turned(point);
        self.turned(Point {
            x: x + f64::from(steps) * self.along,
            y: y + f64::from(lane) * self.across,
        })
    }

    /// Moves all that comes after the node two steps on, and the node itself by `own_steps`.
    pub(super) fn make(
        &self,
        draft: &mut Draft<'_>,
        node: &str,
        own_steps: i32,
    ) -> Result<(), Refusal> {
        if !self.may_move_others {
            return Ok(());
        }
        draft.revise(|revision| {
            let picture = revision.picture;
            let Some(origin) = picture.center(picture.shape(node)?) else {
                return Ok(());
            };
            let limit = self.turned(origin).x + self.along / 4.0;
            let pushed = |point: Point| {
                self.moved(point, if self.turned(point).x > limit { 2 } else { 0 }, 0)
            };
            for shape in picture
                .shapes
                .iter()
                .filter(|shape| shape.page == self.page)
            {
                if let Some(center) = picture.center(shape) {
                    let center = if shape.id == node {
                        self.moved(center, own_steps, 0)
                    } else {
                        pushed(center)
                    };
                    revision.move_node(&shape.id, center, Some(self.page))?;
                }
            }
            for line in picture.lines.iter().filter(|line| line.page == self.page) {
                revision.set_bends(
                    &line.id,
                    &picture
                        .bends(line)
                        .into_iter()
                        .map(pushed)
                        .collect::<Vec<_>>(),
                )?;
            }
            Ok(())
        })
    }

    /// A free spot for each of these steps from the node, in its own lane if that is free. None if
    /// the node has no position.
    pub(super) fn in_line(
        &self,
        draft: &Draft<'_>,
        node: &str,
        steps: &[i32],
    ) -> Vec<Option<Point>> {
        self.spots(draft, node, steps, 0)
    }

    /// Likewise in the nearest other lane.
    pub(super) fn beside(
        &self,
        draft: &Draft<'_>,
        node: &str,
        steps: &[i32],
    ) -> Vec<Option<Point>> {
        self.spots(draft, node, steps, 1)
    }

    fn spots(
        &self,
        draft: &Draft<'_>,
        node: &str,
        steps: &[i32],
        nearest: i32,
    ) -> Vec<Option<Point>> {
        let picture = draft.picture();
        let Some(origin) = picture
            .shape_on(node, Some(self.page))
            .and_then(|shape| picture.center(shape))
        else {
            return vec![None; steps.len()];
        };
        let shapes = picture
            .shapes
            .iter()
            .filter(|shape| shape.page == self.page);
        let mut taken: Vec<Point> = shapes.filter_map(|shape| picture.center(shape)).collect();
        let (mut spots, mut lane) = (Vec::new(), 0);
        for (index, &step) in steps.iter().enumerate() {
            let is_free = |step: i32, lane: i32| {
                let spot = self.turned(self.moved(origin, step, lane));
                let covers = |other: Point| {
                    (other.x - spot.x).abs() < self.along * CLEARANCE
                        && (other.y - spot.y).abs() < self.across * CLEARANCE
                };
                (lane >= 0 || spot.y >= EDGE)
                    && !taken.iter().any(|&other| covers(self.turned(other)))
            };
            // Each node is in the way of at most two lanes.
            let farthest = 2 * taken.len() as i32 + 1;
            let mut lanes = (nearest..farthest).flat_map(|lane| [lane, -lane]);
            // The spots stay in one lane, unless a step is asked for again.
            if index == 0 || steps[..index].contains(&step) {
                let fits = |&lane: &i32| steps[index..].iter().all(|&step| is_free(step, lane));
                lane = lanes.find(fits).unwrap_or(farthest);
            }
            let spot = self.moved(origin, step, lane);
            spots.push(Some(spot));
            taken.push(spot);
        }
        spots
    }
}
