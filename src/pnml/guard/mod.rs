//! The guards and variables of a data Petri net. They are displayed, and never analyzed.

mod parser;

use std::collections::BTreeMap;

use super::{Names, label};
use crate::net::TransitionId;
use crate::xml::Element;

/// What one transition does with the net's variables.
#[derive(Debug)]
pub(crate) struct Guarded {
    pub(crate) guard: Option<Guard>,
    pub(crate) reads: Vec<Variable>,
    pub(crate) writes: Vec<Variable>,
}

#[derive(Debug)]
pub(crate) enum Guard {
    /// Its alternatives, one of which must hold. `x'` is the value that is written to `x`.
    Parsed(Vec<String>),
    Unreadable {
        text: String,
        reason: String,
    },
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub(crate) name: String,
    /// Its type and bounds, which may be blank. `None` if `<variables>` does not list it.
    pub(crate) declared: Option<String>,
}

/// Whether a guard lets everything pass.
pub(super) fn is_trivial(guard: &str) -> bool {
    guard.trim().is_empty() || guard.trim().eq_ignore_ascii_case("true")
}

fn describe(variable: Element<'_>) -> String {
    let kind = variable.value("type").unwrap_or_default();
    let kind = kind
        .strip_prefix("java.lang.")
        .or_else(|| kind.strip_prefix("java.util."))
        .unwrap_or(&kind);
    let bound = |word: &str, name: &str| {
        variable
            .value(name)
            .map(|value| format!(" {word} {value}"))
            .unwrap_or_default()
    };
    format!(
        "{kind}{}{}",
        bound("from", "minValue"),
        bound("to", "maxValue")
    )
    .trim()
    .to_owned()
}

impl Names<'_> {
    fn declared_variables(self) -> BTreeMap<String, String> {
        let lists = self
            .net_element()
            .descendants()
            .filter(|list| list.name() == "variables");
        let variables = lists
            .flat_map(Element::children)
            .filter(|variable| variable.name() == "variable");
        variables
            .filter_map(|one| {
                Some((
                    label::find(one, &["name"])?.text.into_owned(),
                    describe(one),
                ))
            })
            .collect()
    }

    /// `None` if the transition has no guard, and reads and writes nothing.
    pub(crate) fn guarded(self, transition: TransitionId) -> Option<Guarded> {
        let element = self.element(transition);
        let listed = |name: &str| -> Vec<String> {
            let entries = element.children().filter(|entry| entry.name() == name);
            entries
                .map(|entry| label::text(entry).into_owned())
                .filter(|name| !name.is_empty())
                .collect()
        };
        let (mut reads, mut writes) = (listed("readVariable"), listed("writeVariable"));
        let text = label::find(element, &["guard"])
            .map(|label| label.text)
            .filter(|text| !is_trivial(text));
        if text.is_none() && reads.is_empty() && writes.is_empty() {
            return None;
        }
        let declared = self.declared_variables();
        let known = declared
            .keys()
            .chain(&reads)
            .chain(&writes)
            .cloned()
            .collect();
        let guard = text.map(|text| match parser::parse(&text, &known) {
            Ok(parsed) => {
                reads.extend(parsed.reads);
                writes.extend(parsed.writes);
                Guard::Parsed(parsed.alternatives)
            }
            Err(reason) => Guard::Unreadable {
                text: text.into_owned(),
                reason,
            },
        });
        let [reads, writes] = [reads, writes].map(|mut names| {
            names.sort();
            names.dedup();
            names
                .into_iter()
                .map(|name| Variable {
                    declared: declared.get(&name).cloned(),
                    name,
                })
                .collect()
        });
        Some(Guarded {
            guard,
            reads,
            writes,
        })
    }
}
