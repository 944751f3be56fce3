//! Fixes plain mistakes: a mistyped id or end tag, a bare `<` or `&`, a missing initial token.
//!
//! ```text
//! <arc source="i" target="regster"/>
//! ```
//! becomes
//! ```text
//! <arc source="i" target="register"/>
//! ```

use super::{Action, Kind};
use crate::base::message::quoted;
use crate::diagnostics::{self, Diagnostic};
use crate::ide::edit;
use crate::pnml::edit::{initial_token, is_high_level};
use crate::snapshot::{NetView, Snapshot};
use crate::xml::{Span, TextEdit};

const MOST_FIXES: usize = 20;

fn overlap(a: Span, b: Span) -> bool {
    a.start <= b.end && b.start <= a.end
}

fn fix<'s>(title: String, resolves: Diagnostic, edits: Vec<TextEdit>) -> Action<'s> {
    Action {
        kind: Kind::Fix,
        title,
        resolves: Some(resolves),
        edits: Ok(Box::new(|| Ok(edits))),
    }
}

pub(super) fn offer(snapshot: &Snapshot, selection: Span) -> Vec<Action<'_>> {
    let tree = snapshot.tree();
    // A final marking may stand after its net.
    let before = || {
        snapshot
            .nets()
            .take_while(|view| view.names.net_element().span().start <= selection.end)
    };
    let first = before()
        .filter(|view| view.names.net_element().span().start <= selection.start)
        .count();
    let nets = before().skip(first.saturating_sub(1));
    let of_nets = nets.flat_map(|view| {
        diagnostics::of_net(view)
            .into_iter()
            .map(move |one| (Some(view), one))
    });
    let all = diagnostics::of_file(snapshot)
        .into_iter()
        .map(|one| (None, one))
        .chain(of_nets);
    let at_cursor = all.filter(|(_, diagnostic)| {
        let element = tree.element_at(diagnostic.span.start as usize);
        let tag = element
            .map(|element| element.start_tag())
            .filter(|tag| overlap(*tag, diagnostic.span));
        overlap(diagnostic.span, selection) || tag.is_some_and(|tag| overlap(tag, selection))
    });
    let fixes = at_cursor.flat_map(|(view, diagnostic)| {
        let additions = view.map(|view| edit::fixes::for_diagnostic(snapshot, view, &diagnostic));
        let own =
            replace(snapshot, diagnostic.clone()).or_else(|| add_token(view?, diagnostic.clone()));
        let addition = move |(title, edits)| fix(title, diagnostic.clone(), edits);
        own.into_iter()
            .chain(additions.into_iter().flatten().map(addition))
    });
    fixes.take(MOST_FIXES).collect()
}

fn replace(snapshot: &Snapshot, diagnostic: Diagnostic) -> Option<Action<'_>> {
    let (span, text) = (diagnostic.span, diagnostic.replacement.clone()?);
    let old = &snapshot.tree().text()[span.range()];
    let title = format!("Replace {} with {}", quoted(old), quoted(&text));
    Some(fix(title, diagnostic, vec![TextEdit { span, text }]))
}

fn add_token(view: NetView<'_>, diagnostic: Diagnostic) -> Option<Action<'_>> {
    if diagnostic.code != diagnostics::markings::MISSING_INITIAL_TOKEN || is_high_level(view.names)
    {
        return None;
    }
    let start = view.workflow().as_ref().as_ref().ok()?.start_place;
    let title = format!(
        "Put the initial token on {}",
        quoted(&view.names.short_label(start))
    );
    Some(fix(title, diagnostic, initial_token(view.names, start)))
}
