//! Writes sorts and terms as people do, whether or not they can be analyzed.

use super::declarations::Declarations;
use super::term::Term;
use super::{DEEPEST_TERM, Read, meaning, name_of};
use crate::pnml::dialects::tapaal::Components;
use crate::pnml::infix::{Infix, Level};
use crate::pnml::pages::Pages;
use crate::pnml::{Names, label};
use crate::xml::Element;

const LABELS: [(&str, &str); 4] = [
    ("type", "Sort"),
    ("hlinitialMarking", "Initial marking"),
    ("condition", "Condition"),
    ("hlinscription", "Inscription"),
];

/// Shows the high-level labels of one net.
pub(crate) struct HighLevelLabels<'t>(Declarations<'t>);

impl<'t> HighLevelLabels<'t> {
    /// `None` for a net that has no such labels.
    pub(crate) fn new(names: Names<'t>) -> Option<Self> {
        if !names.model.is_high_level {
            return None;
        }
        let components = Components {
            active: names.components().collect(),
            ..Components::of_net(names.net_element())
        };
        let pages = Pages::walk(components, &mut Vec::new());
        Some(Self(Declarations::gather(&pages)))
    }

    /// The title and the text of each label of a place, a transition or an arc.
    pub(crate) fn of(&self, owner: Element<'t>) -> Vec<(&'static str, String)> {
        // The `<type>` of an arc is no sort.
        let labels = LABELS
            .iter()
            .filter(|(name, _)| *name != "type" || owner.name() == "place");
        labels
            .filter_map(|&(name, title)| Some((title, self.label(owner, name)?)))
            .collect()
    }

    /// The structure is what counts, so the label's own text is only the fallback.
    fn label(&self, owner: Element<'t>, name: &str) -> Option<String> {
        let shown = || -> Read<Option<String>> {
            let Some(element) = meaning(owner, name)? else {
                return Ok(None);
            };
            Ok(Some(if name == "type" {
                self.sort(element, 0)
            } else {
                self.term(&self.0.term(element)?).text
            }))
        };
        let text = label::text(owner.child(name)?);
        shown().unwrap_or_else(|obstacle| {
            Some(if text.is_empty() {
                format!("({})", obstacle.reason)
            } else {
                text.into()
            })
        })
    }

    /// The name of what an element refers to, or else the id that it gives.
    fn referred(&self, user: Element<'t>) -> String {
        let written = || {
            user.attributes()
                .next()
                .map(|attribute| attribute.value())
                .unwrap_or_default()
        };
        self.0
            .declaration(user)
            .map_or_else(|_| written(), name_of)
            .into_owned()
    }

    fn sort(&self, sort: Element<'t>, depth: usize) -> String {
        let value = |name: &str| sort.value(name).unwrap_or_default();
        let inner = || {
            sort.children()
                .map(|part| self.sort(part, depth + 1))
                .collect::<Vec<_>>()
        };
        match sort.name() {
            _ if depth > DEEPEST_TERM => "…".to_owned(),
            "usersort" => self.referred(sort),
            "feconstant" => name_of(sort).into_owned(),
            "finiteintrange" => format!("{}..{}", value("start"), value("end")),
            "finiteenumeration" | "cyclicenumeration" => inner().join(" | "),
            "productsort" => format!("({})", inner().join(", ")),
            name if sort.children().next().is_none() => name.to_owned(),
            name => format!("{name}({})", inner().join(", ")),
        }
    }

    fn term(&self, term: &Term<'t>) -> Infix {
        let element = term.element;
        let mut operands: Vec<Infix> = term
            .operands
            .iter()
            .map(|operand| self.term(operand))
            .collect();
        if let Some((operator, level)) = infix(term.operator()).filter(|_| operands.len() >= 2) {
            let first = operands.remove(0);
            return operands
                .into_iter()
                .fold(first, |left, right| left.join(operator, level, right));
        }
        match (term.operator(), operands.len()) {
            ("variable" | "useroperator", 0) => Infix::atom(self.referred(element)),
            ("useroperator" | "partitionelementof", _) => {
                Infix::call(&self.referred(element), operands)
            }
            ("dotconstant", 0) => Infix::atom("dot"),
            ("tuple", _) => Infix::call("", operands),
            ("not", 1) => operands.remove(0).negated(),
            ("add" | "and" | "or", 1) => operands.remove(0),
            ("numberof" | "scalarproduct", 2) => Infix::atom(
                operands
                    .into_iter()
                    .map(|operand| operand.at(Level::Atom))
                    .collect::<Vec<_>>()
                    .join("'"),
            ),
            (name @ ("all" | "empty"), 0) => Infix::call(
                name,
                element
                    .children()
                    .map(|sort| Infix::atom(self.sort(sort, 0))),
            ),
            ("stringconstant", 0) => Infix::atom(format!("\"{}\"", label::text(element))),
            (name, 0) => Infix::atom(element.value("value").unwrap_or(name.into())),
            (name, _) => Infix::call(name, operands),
        }
    }
}

fn infix(operator: &str) -> Option<(&'static str, Level)> {
    Some(match operator {
        "or" => ("or", Level::Or),
        "and" => ("and", Level::And),
        "equality" => ("==", Level::Comparison),
        "inequality" => ("!=", Level::Comparison),
        "lessthan" | "lt" | "ltp" => ("<", Level::Comparison),
        "lessthanorequal" | "leq" => ("<=", Level::Comparison),
        "greaterthan" | "gt" | "gtp" => (">", Level::Comparison),
        "greaterthanorequal" | "geq" => (">=", Level::Comparison),
        "add" | "addition" => ("+", Level::Sum),
        "subtract" | "subtraction" => ("-", Level::Sum),
        "mult" => ("*", Level::Product),
        "div" => ("/", Level::Product),
        "mod" => ("%", Level::Product),
        _ => return None,
    })
}
