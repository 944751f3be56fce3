//! The part of a net's hover that tells what `inspect` finds.

use super::Page;
use super::markdown::message;
use crate::ide::inspect::{Fact, Value, facts};

/// "**Bounded:** no. Tokens pile up on `p`."
fn line(fact: &Fact) -> String {
    let (label, value) = (fact.property.label(), fact.value.words());
    match fact.evidence.first().filter(|_| fact.value == Value::No) {
        Some(evidence) => format!("- {label}: **{value}**. {}", message(&evidence.message)),
        None => format!("- {label}: **{value}**"),
    }
}

impl Page<'_> {
    pub(super) fn inspection(&mut self) {
        // A cancelled hover is never shown.
        let Ok(Some(inspection)) = self.view.quick_inspection(self.cancel) else {
            return;
        };
        let facts = facts(self.view, inspection);
        for group in facts.chunk_by(|a, b| a.property.group() == b.property.group()) {
            let known = group.iter().filter(|fact| fact.value.is_known());
            let lines: Vec<String> = known.map(line).collect();
            if !lines.is_empty() {
                self.out.line(format!("**{}**", group[0].property.group()));
                self.out.line(lines.join("\n"));
            }
        }
        if facts.iter().any(|fact| fact.value == Value::OverBudget) {
            self.out.line(
                "*The diagram's properties and `pnml-lsp inspect` take the time to find more.*",
            );
        }
    }
}
