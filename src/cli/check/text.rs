//! The output for people.

use std::cell::LazyCell;

use annotate_snippets::renderer::{AnsiColor, Style};

use super::shown;
use crate::base::message::{counted, one_line, quoted};
use crate::cli::render::Source;
use crate::{Analysis, DataVerdict, Report, Verdict};

const GOOD: Style = AnsiColor::Green.on_default().bold();
const OPEN: Style = AnsiColor::Yellow.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const CAVEAT: Style = AnsiColor::Yellow.on_default();

fn styled(style: Style, text: &str) -> String {
    format!("{style}{text}{style:#}")
}

fn headline(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::NotWorkflow => "not a workflow net",
        other => other.as_str(),
    }
}

/// Each net's diagnostics, and then a line with its verdict.
pub(super) fn of_file(analysis: &Analysis, reports: &[Report]) -> String {
    let source = LazyCell::new(|| Source::new(analysis.name(), analysis.text()));
    let mut out = String::new();
    for report in reports {
        for diagnostic in shown(report) {
            out += &source.render(&diagnostic.detail);
            out += "\n\n";
        }
        out += &one_line(&report.file);
        if reports.len() > 1 {
            let id = report.net.as_deref().unwrap_or_default();
            out += &format!(", net {}", quoted(id));
        }
        out += &format!(": {}\n", verdicts(report));
        if shown(report).next().is_some() {
            out.push('\n');
        }
    }
    out
}

/// Such as "sound, data sound (free choice, acyclic, …)".
pub(in crate::cli) fn verdicts(report: &Report) -> String {
    let style = match report.verdict {
        Verdict::Sound => GOOD,
        Verdict::Undecided => OPEN,
        _ => BAD,
    };
    let mut parts = vec![styled(style, headline(report.verdict))];
    parts.extend(match report.data {
        Some(DataVerdict::Sound) => Some(styled(GOOD, "data sound")),
        Some(DataVerdict::Unsound) => Some(styled(BAD, "data unsound")),
        Some(DataVerdict::Undecided) => Some(styled(OPEN, "data undecided")),
        // Data that is not analyzed is one of the caveats.
        Some(DataVerdict::NotAnalyzed | DataVerdict::None) | None => None,
    });
    let caveats = report.wording.caveats.iter();
    parts.extend(caveats.map(|caveat| styled(CAVEAT, &one_line(caveat))));
    match &report.wording.details[..] {
        [] => parts.join(", "),
        details => format!("{} ({})", parts.join(", "), details.join("; ")),
    }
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
