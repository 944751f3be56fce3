//! Tells colors from constants, and computes the color of each place.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Checker, Declared};
use crate::data::color::Color;
use crate::data::constants::Constant;
use crate::data::problem::nearest;
use crate::data::text::ast::{Alternative, Body, ColorExpr, Declaration, Name};
use crate::data::text::lexer::Version;
use crate::data::text::{MOST_DEPTH, parse_color};
use crate::data::values::Shape;
use crate::data::{Origin, Problem, ProblemKind};
use crate::net::PlaceId;

/// Colors that name each other can double in size with each line.
pub(super) const MOST_PARTS: usize = 1000;

/// Calls `visit` with each name, and with whether it stands inside a union.
fn each_name<'e>(expr: &'e ColorExpr, in_union: bool, visit: &mut impl FnMut(&'e Name, bool)) {
    let in_union = in_union || expr.alternatives.len() > 1;
    for alternative in &expr.alternatives {
        match alternative {
            Alternative::Name(name) => visit(name, in_union),
            Alternative::Tuple(parts) | Alternative::Record(_, parts) => parts
                .iter()
                .for_each(|part| each_name(part, in_union, visit)),
            Alternative::Range(..) | Alternative::Reals(..) | Alternative::Plain => {}
        }
    }
}

impl Checker {
    pub(super) fn colors(&mut self, declared: &Declared) {
        let plain = Some(Arc::new(Color::of_constants(&[Constant::PLAIN])));
        self.model.colors = vec![plain; self.model.sources.places.len()];
        self.model
            .named_colors
            .insert("Bool".to_owned(), Some(Arc::new(Color::boolean())));
        let (mut named, mut of_places) = (Vec::new(), Vec::new());
        for (index, source) in self.model.sources.places.iter().enumerate() {
            let (Some(text), origin) = (&source.text, Origin::Color(PlaceId::new(index))) else {
                continue;
            };
            of_places.push((
                origin,
                index,
                parse_color(
                    text,
                    origin,
                    self.model.sources.version(origin),
                    &mut self.model.problems,
                ),
            ));
        }
        for (origin, Declaration { name, body }) in declared {
            match body {
                Body::Color(expr) => {
                    self.model.named_colors.insert(name.text.clone(), None);
                    named.extend(expr.as_ref().map(|expr| (*origin, name, expr)));
                }
                Body::Place(expr) => {
                    of_places.push((*origin, self.model.colors.len(), expr.clone()));
                    self.place_ids
                        .insert(name.text.clone(), PlaceId::new(self.model.colors.len()));
                    self.model.removed_places.push(name.text.clone());
                    self.model.colors.push(None);
                }
                _ => {}
            }
        }
        for &(origin, _, expr) in &named {
            self.add_constants(
                origin,
                expr,
                matches!(expr.alternatives[..], [Alternative::Name(_)]),
            );
        }
        for (origin, _, expr) in &of_places {
            expr.iter()
                .for_each(|expr| self.add_constants(*origin, expr, false));
        }
        self.named_colors(&named);
        for (origin, index, expr) in &of_places {
            self.model.colors[*index] = expr.as_ref().and_then(|expr| self.color(*origin, expr));
        }
    }

    fn built_in(&self, origin: Origin, name: &str) -> Option<Color> {
        Color::built_in(name).filter(|_| self.model.sources.version(origin) == Version::Two)
    }

    /// A new name is a constant inside a union, or as all of a declared color. Else it is a typo.
    fn add_constants(&mut self, origin: Origin, expr: &ColorExpr, is_whole_color: bool) {
        each_name(expr, is_whole_color, &mut |name, may_be_new| {
            let (colors, text) = (&self.model.named_colors, name.text.as_str());
            if !may_be_new
                || self.built_in(origin, text).is_some()
                || colors.contains_key(text)
                || self.model.constants.get(text).is_some()
            {
                return;
            }
            self.model.constants.add(text);
            // Short names, upper-case ones and numbered ones differ by a letter on purpose.
            let could_slip = text.len() > 3
                && text.contains(char::is_lowercase)
                && !text.contains(char::is_numeric);
            let others = colors
                .keys()
                .map(String::as_str)
                .filter(|color| color.strip_suffix('s') != Some(text));
            if let Some(color) = could_slip.then(|| nearest(text, others, 1)).flatten() {
                let message = format!(
                    "`{text}` is read as a new constant, but looks like the color `{color}`"
                );
                let help = format!(
                    "write `{color}` for the values of that color, \
                     or give the constant another name"
                );
                self.report(
                    Problem::new(ProblemKind::LikelyTypo, origin, &name.span, message).help(help),
                );
            }
        });
    }

    /// Computes each declared color after those that it names.
    fn named_colors(&mut self, named: &[(Origin, &Name, &ColorExpr)]) {
        let index: FxHashMap<&str, usize> = named
            .iter()
            .enumerate()
            .map(|(at, entry)| (&*entry.1.text, at))
            .collect();
        let (mut entered, mut done) = (vec![false; named.len()], vec![false; named.len()]);
        let mut open: Vec<(usize, bool)> = (0..named.len()).rev().map(|at| (at, false)).collect();
        while let Some((at, is_ready)) = open.pop() {
            let (origin, name, expr) = named[at];
            if is_ready {
                let color = self.color(origin, expr);
                self.model.named_colors.insert(name.text.clone(), color);
                done[at] = true;
            } else if !std::mem::replace(&mut entered[at], true) {
                open.push((at, true));
                each_name(expr, false, &mut |used, _| match index.get(&*used.text) {
                    Some(&other) if entered[other] && !done[other] => {
                        let message =
                            format!("the color `{}` is defined in terms of itself", used.text);
                        let help = "a color cannot hold itself; \
                                    a constant needs a name that no color has";
                        self.report(
                            Problem::new(ProblemKind::BadColor, origin, &used.span, message)
                                .help(help),
                        );
                    }
                    Some(&other) => open.push((other, false)),
                    None => {}
                });
            }
        }
    }

    fn color(&mut self, origin: Origin, expr: &ColorExpr) -> Option<Arc<Color>> {
        let alternatives: Vec<_> = expr
            .alternatives
            .iter()
            .map(|one| self.alternative(origin, one))
            .collect();
        let color = match &alternatives.into_iter().collect::<Option<Vec<_>>>()?[..] {
            [only] => only.clone(),
            several => Arc::new(Color::union(several.iter().map(|color| &**color))),
        };
        if color.part_count() > MOST_PARTS || color.depth() > MOST_DEPTH {
            let message = format!(
                "this color has more than {MOST_PARTS} parts, or more than {MOST_DEPTH} levels"
            );
            self.report(Problem::new(
                ProblemKind::Limit,
                origin,
                &expr.span,
                message,
            ));
            return None;
        }
        Some(color)
    }

    fn product(&mut self, origin: Origin, shape: Shape, parts: &[ColorExpr]) -> Option<Color> {
        let parts: Vec<_> = parts.iter().map(|part| self.color(origin, part)).collect();
        Some(Color::of_product(
            shape,
            parts.into_iter().collect::<Option<_>>()?,
        ))
    }

    fn alternative(&mut self, origin: Origin, alternative: &Alternative) -> Option<Arc<Color>> {
        let color = match alternative {
            Alternative::Plain => Color::of_constants(&[Constant::PLAIN]),
            &Alternative::Range(low, high) => Color::of_range(low, high),
            Alternative::Reals(low, high) => Color::of_reals((low.clone(), high.clone())),
            Alternative::Tuple(parts) => self.product(origin, Shape::Tuple(parts.len()), parts)?,
            Alternative::Record(names, parts) => {
                self.product(origin, Shape::Record(names[..].into()), parts)?
            }
            Alternative::Name(Name { text, span }) => {
                let is_declared = self.model.named_colors.contains_key(text)
                    || self.model.constants.get(text).is_some();
                match self.built_in(origin, text) {
                    Some(color) if !is_declared => return Some(Arc::new(color)),
                    Some(_) => {
                        let message = format!(
                            "`{text}` is built in here, but a version 1 text declares it too"
                        );
                        self.report(
                            Problem::new(ProblemKind::DuplicateName, origin, span, message)
                                .upgrade_helps(),
                        );
                        return None;
                    }
                    None if !is_declared && Color::built_in(text).is_some() => {
                        let message = format!("the color `{text}` needs version 2 of the notation");
                        self.report(
                            Problem::new(ProblemKind::UnknownName, origin, span, message)
                                .upgrade_helps(),
                        );
                        return None;
                    }
                    None => {}
                }
                if let Some(color) = self.model.named_colors.get(text) {
                    return color.clone();
                }
                let constant = self.model.constants.get(text).ok_or_else(|| {
                    Problem::new(
                        ProblemKind::UnknownName,
                        origin,
                        span,
                        format!("unknown color `{text}`"),
                    )
                    .help(format!(
                        "declare it in the net's `<declarations>`, as in `color {text} = 1..10`"
                    ))
                    .suggest(text, self.model.named_colors.keys().map(String::as_str))
                });
                Color::of_constants(&[self.or_report(constant)?])
            }
        };
        Some(Arc::new(color))
    }
}
