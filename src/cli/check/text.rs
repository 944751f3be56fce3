//! The output for people.

use annotate_snippets::renderer::{AnsiColor, Style};

use super::report::Checked;
use crate::analysis::Verdict;
use crate::base::message::{Severity, counted, one_line, quoted};
use crate::cli::render::Source;
use crate::ide::verdict::{class, headline, remarks};
use crate::snapshot::data::DataVerdict;

fn styled(verdict: Verdict, text: &str) -> String {
    let style: Style = match verdict {
        Verdict::Sound => AnsiColor::Green.on_default().bold(),
        Verdict::Undecided => AnsiColor::Yellow.on_default().bold(),
        _ => AnsiColor::Red.on_default().bold(),
    };
    format!("{style}{text}{style:#}")
}

/// The net's diagnostics, and then a line with its verdict. Hints are for editors only.
pub(super) fn write(out: &mut String, source: &Source<'_>, checked: &Checked<'_>) {
    let shown: Vec<_> = checked
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity != Severity::Hint)
        .collect();
    for diagnostic in &shown {
        *out += &source.render(diagnostic);
        *out += "\n\n";
    }
    *out += &one_line(source.path);
    if let Some(view) = checked.view.filter(|_| checked.is_one_of_several) {
        *out += &format!(", net {}", quoted(&view.names.net_id().unwrap_or_default()));
    }
    *out += &format!(": {}", styled(checked.verdict, headline(checked.verdict)));
    match checked.data() {
        Some(DataVerdict::Sound) => *out += &format!(", {}", styled(Verdict::Sound, "data sound")),
        Some(DataVerdict::Unsound) => {
            *out += &format!(", {}", styled(Verdict::Unsound, "data unsound"))
        }
        Some(DataVerdict::Undecided) => {
            *out += &format!(", {}", styled(Verdict::Undecided, "data undecided"))
        }
        Some(DataVerdict::NotAnalyzed) => *out += ", data not analyzed",
        Some(DataVerdict::None) | None => {}
    }
    if let Some((view, flow)) = checked
        .view
        .and_then(|view| Some((view, view.known_flow()?)))
    {
        let details: Vec<String> = std::iter::once(class(view))
            .chain(remarks(view, flow))
            .collect();
        *out += &format!(" ({})", details.join("; "));
    }
    *out += if shown.is_empty() { "\n" } else { "\n\n" };
}

/// "checked 3 nets: 2 sound, 1 unsound"
pub(super) fn closing_count(verdicts: &[Verdict], faulty: usize, unread_paths: usize) -> String {
    let count = |verdict: Verdict| verdicts.iter().filter(|&&other| other == verdict).count();
    let with_data_faults = faulty - (verdicts.len() - count(Verdict::Sound));
    let mut parts = Vec::new();
    for verdict in [
        Verdict::Sound,
        Verdict::Unsound,
        Verdict::NotWorkflow,
        Verdict::Undecided,
        Verdict::Invalid,
    ] {
        match (count(verdict), verdict) {
            (0, _) => {}
            (nets, Verdict::Sound) if with_data_faults > 0 => parts.push(format!(
                "{nets} sound ({with_data_faults} with data that does not pass)"
            )),
            (nets @ 2.., Verdict::NotWorkflow) => parts.push(format!("{nets} not workflow nets")),
            (nets, _) => parts.push(format!("{nets} {}", headline(verdict))),
        }
    }
    if unread_paths > 0 {
        parts.push(format!("{} not read", counted(unread_paths, "path")));
    }
    format!(
        "checked {}: {}",
        counted(verdicts.len(), "net"),
        parts.join(", ")
    )
}
