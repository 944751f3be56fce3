//! The command's words for the parts of an answer that the JSON lacks, as plain text. The Python
//! package shows them, so that both say the same.

use super::{check, render};
use crate::ide::inspect::Fact;
use crate::{Diagnostic, Evidence, Inspection, ReducedNet, Report, Summary};

/// The verdicts with their caveats, and how they were reached.
pub fn verdict(report: &Report) -> String {
    anstream::adapter::strip_str(&check::text::verdicts(report)).to_string()
}

/// The run that shows a fault, by the names of its transitions. Empty if there is none.
pub fn run_of(diagnostic: &Diagnostic) -> String {
    render::run_of(&diagnostic.detail.run)
}

/// The size of the net, and what its description starts from.
pub fn headline(net: &Inspection) -> &str {
    &net.wording.headline
}

/// The label of each property, its value, and the sentences of its evidence.
pub fn facts(net: &Inspection) -> Vec<(&'static str, String, Vec<String>)> {
    let sentence = |evidence: &Evidence| match &evidence.steps[..] {
        [] => evidence.message.clone(),
        steps => format!("{} Run: {}", evidence.message, render::run_of(steps)),
    };
    let row = |fact: &Fact| {
        let is_its_own = |evidence: &&Evidence| evidence.property == fact.property.name();
        let sentences = net.evidence.iter().filter(is_its_own).map(sentence);
        (
            fact.property.label(),
            fact.value.words(),
            sentences.collect(),
        )
    };
    net.wording.facts.iter().map(row).collect()
}

/// A heading, and a line for each pair or condition.
pub fn summary(summary: &Summary) -> String {
    super::summary::text(summary)
}

/// How far a net was reduced, or why not.
pub fn reduction(net: &ReducedNet) -> String {
    super::reduce::outcome(net)
}
