//! Standard high-level PNML (ISO/IEC 15909-2).
//!
//! The number of tokens on an arc is its weight for the control flow. If each arc moves one token
//! and every label is understood, the labels become strings of the notation. Nothing is guessed:
//! the first [`Obstacle`] leaves the data not analyzed, and is reported.

mod case;
mod declarations;
mod member;
mod multiset;
mod names;
mod show;
mod sort;
mod term;
mod translate;

use std::borrow::Cow;

pub(super) use declarations::Declarations;
pub(crate) use show::HighLevelLabels;

use super::count::Uncounted;
use super::namespace::is_foreign;
use super::{Anchor, Effect, Model, Problem, label};
use crate::base::message::quoted;
use crate::net::ArcKind;
use crate::pnml::codes;
use crate::xml::{Element, ElementId, Tree};

/// How deep sorts and terms may nest. It bounds every recursion here.
const DEEPEST_TERM: usize = 100;

/// Why a label cannot be taken into account.
#[derive(Debug, Clone, PartialEq, Eq)]
struct Obstacle {
    element: ElementId,
    reason: String,
}

type Read<T> = Result<T, Obstacle>;

impl Obstacle {
    fn new(element: Element<'_>, reason: impl Into<String>) -> Self {
        Self {
            element: element.id(),
            reason: reason.into(),
        }
    }

    fn of_operator(operator: Element<'_>, what: &str) -> Self {
        Self::new(operator, format!("{} {what}", tag(operator)))
    }
}

fn tag(element: Element<'_>) -> String {
    quoted(&format!("<{}>", element.name()))
}

fn id_of(declaration: Element<'_>) -> Cow<'_, str> {
    declaration.value("id").unwrap_or_default()
}

fn name_of(declaration: Element<'_>) -> Cow<'_, str> {
    declaration
        .value("name")
        .filter(|name| !name.trim().is_empty())
        .unwrap_or_else(|| id_of(declaration))
}

fn is_constant(declaration: Element<'_>) -> bool {
    matches!(declaration.name(), "feconstant" | "partitionelement")
}

fn only_child(holder: Element<'_>) -> Read<Element<'_>> {
    let mut children = holder
        .children()
        .filter(|child| child.name() != "toolspecific");
    match (children.next(), children.next()) {
        (Some(only), None) => Ok(only),
        _ => Err(Obstacle::of_operator(
            holder,
            "must hold exactly one element",
        )),
    }
}

/// The one term in a `<structure>` or a `<subterm>`. Some tools wrap it in a `<subterm>` too many.
fn only_term(holder: Element<'_>) -> Read<Element<'_>> {
    let mut term = only_child(holder)?;
    while term.name() == "subterm" {
        term = only_child(term)?;
    }
    Ok(term)
}

fn whole_number(element: Element<'_>, attribute: &str) -> Read<i64> {
    let number = element
        .value(attribute)
        .and_then(|text| text.trim().parse().ok());
    number.ok_or_else(|| {
        Obstacle::of_operator(
            element,
            &format!("needs a whole number of 64 bits as its `{attribute}`"),
        )
    })
}

/// The sort or term in a label's `<structure>`. `None` if the label is missing or blank.
fn meaning<'t>(owner: Element<'t>, name: &str) -> Read<Option<Element<'t>>> {
    let mut labels = owner
        .children()
        .filter(|&child| child.name() == name && !is_foreign(child, owner));
    let Some(label) = labels.next() else {
        return Ok(None);
    };
    if let Some(again) = labels.next() {
        return Err(Obstacle::of_operator(again, "is given twice"));
    }
    let is_decoration = |child: Element<'_>| {
        matches!(
            child.name(),
            "text" | "graphics" | "toolspecific" | "structure"
        )
    };
    match label
        .child("structure")
        .filter(|structure| structure.descendants().len() > 0)
    {
        Some(structure) => only_term(structure).map(Some),
        // The grammar for place/transition nets in high-level form has no `<structure>` here.
        None if name == "type" && label.child("dot").is_some() => Ok(label.child("dot")),
        None if label::text(label).is_empty() && label.children().all(is_decoration) => Ok(None),
        None => Err(Obstacle::of_operator(
            label,
            "has no `<structure>`, and the standard gives its text no meaning",
        )),
    }
}

/// How many tokens a label of an arc or a place stands for. `None` if there is no such label.
fn count<'t>(
    owner: Element<'t>,
    name: &str,
    place: Element<'t>,
    declarations: &Declarations<'t>,
) -> Read<Option<u32>> {
    let Some(element) = meaning(owner, name)? else {
        return Ok(None);
    };
    let (term, sort) = (
        declarations.term(element)?,
        declarations.sort_of_place(place).ok(),
    );
    Ok(Some(
        declarations.multiset(&term, sort.as_ref())?.count as u32,
    ))
}

/// The weight that its `<hlinscription>` gives an arc. `None` if that is blank, or gives none.
pub(super) fn weight<'t>(
    arc: Element<'t>,
    kind: ArcKind,
    place: Element<'t>,
    declarations: &Declarations<'t>,
    problems: &mut Vec<Problem>,
) -> Option<u32> {
    let is_colored = declarations.sort_of_place(place) != Ok(sort::Sort::Dot);
    let weight = match count(arc, "hlinscription", place, declarations) {
        Ok(Some(_)) if is_colored && matches!(kind, ArcKind::Inhibitor | ArcKind::Reset) => Err(
            Obstacle::new(arc, "it may concern the tokens of some colors only"),
        ),
        other => other,
    };
    weight.unwrap_or_else(|Obstacle { element, reason }| {
        let message =
            format!("this arc has no fixed weight, so soundness cannot be decided: {reason}");
        let help = "the control flow needs the same number of tokens on an arc each \
                    time, as in `x` or `2'x + y`";
        let problem = Problem {
            effect: Effect::FiringUnknown,
            ..Problem::warning(codes::UNSUPPORTED_ARC, arc, message, help)
        };
        problems.push(if element == arc.id() {
            problem
        } else {
            problem.related(Anchor::Element(element), "the cause")
        });
        None
    })
}

/// Adds what the high-level labels of places and transitions say to a model.
pub(super) fn complete<'t>(
    model: &mut Model,
    tree: &'t Tree,
    declarations: &Declarations<'t>,
    has_other_data: bool,
) {
    // Other data has its own note, and so has whatever keeps a net from being read whole.
    if has_other_data || model.effect() != Effect::None {
        return;
    }
    match translate::texts(model, tree, declarations) {
        Ok(texts) => {
            model.notation.extend(texts);
            model.is_translated = true;
        }
        Err(Obstacle { element, reason }) => {
            let message = format!("the verdict is about control flow only: {reason}");
            let help = "data is analyzed where each arc moves one token of a finite sort, by the \
                        standard's operators; conditions and colors can still block a case that \
                        the arcs allow";
            model.problems.push(Problem::note(
                codes::DATA_NOT_ANALYZED,
                Anchor::Element(element),
                message,
                help,
            ));
        }
    }
}

/// The number of tokens in the `<hlinitialMarking>` of a place. `None` if that is blank.
pub(super) fn initial_tokens<'t>(
    place: Element<'t>,
    declarations: &Declarations<'t>,
) -> Result<Option<u32>, Uncounted> {
    count(place, "hlinitialMarking", place, declarations).map_err(|Obstacle { element, reason }| {
        let reason = format!("the tokens of this marking cannot be counted: {reason}");
        Uncounted::new(Anchor::Element(element), reason)
    })
}
