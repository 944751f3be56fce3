//! Hover on a transition: its places, its transformer, and what the reduction makes of it.

use super::markdown::code;
use super::{MOST_ROWS, Page};
use crate::analysis::data::Answer;
use crate::base::message::one_line;
use crate::data::{Outline, TransformerTable, quoted};
use crate::net::{ArcKind, NetArc, TransitionId};
use crate::snapshot::data;

const MOST_PLACES: usize = 12;
const WRAP_AT: usize = 68;
const DEEPEST_INDENT: usize = 8;

/// How much of a term should stay on one line: up to its next operator outside parentheses.
fn operand_length(term: &str) -> usize {
    let mut depth = 0;
    let ends_operand = |byte: u8| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth <= 0 && matches!(byte, b';' | b'|')
    };
    term.bytes()
        .take(WRAP_AT)
        .position(ends_operand)
        .unwrap_or(term.len().min(WRAP_AT))
}

/// Breaks a term into lines before its operators, each indented by the parentheses that it is in.
fn wrapped(term: &str) -> Vec<String> {
    let (mut lines, mut depth, mut in_name) = (vec![String::new()], 0, false);
    for (at, character) in term.char_indices() {
        let operand = term[at..]
            .strip_prefix(" ; ")
            .or_else(|| term[at..].strip_prefix(" | "));
        let line_length = lines.last().map_or(0, String::len);
        match character {
            '`' => in_name = !in_name,
            _ if in_name => {}
            '(' => depth += 1,
            ')' => depth -= 1,
            _ if operand.is_some_and(|operand| line_length + operand_length(operand) > WRAP_AT) => {
                lines.push("  ".repeat(depth.min(DEEPEST_INDENT)) + " ");
            }
            _ => {}
        }
        lines
            .last_mut()
            .into_iter()
            .for_each(|line| line.push(character));
    }
    lines
}

impl Page<'_> {
    pub(super) fn transition(&mut self, transition: TransitionId) {
        let (view, names) = (self.view, self.view.names);
        if let Some(operator) = names.operator(transition) {
            self.out.line(format!(
                "One branch of the WoPeD operator {}.",
                code(&operator)
            ));
        }
        if names.is_silent(transition) {
            self.out.line("Silent: it stands for no activity.");
        }
        self.arcs("Takes from", view.net.inputs(transition));
        self.arcs("Puts on", view.net.outputs(transition));
        self.arcs("Also", view.net.special_arcs(transition));
        self.guard(transition);
        if !view.model.notation.is_empty() {
            self.transformer(transition);
        }
        self.reduced(transition);
    }

    fn arcs(&mut self, title: &str, arcs: &[NetArc]) {
        let (view, has_data) = (self.view, data::has_data(self.view));
        let describe = |arc: &NetArc| {
            let color = has_data
                .then(|| data::model(view).written_color(arc.place))
                .flatten();
            let verb = match arc.kind {
                ArcKind::Input | ArcKind::Output => "",
                ArcKind::Read => "reads ",
                ArcKind::Inhibitor => "is inhibited by ",
                ArcKind::Reset => "empties ",
            };
            let (id, label) = (view.names.id(arc.place), view.names.label(arc.place));
            let place =
                code(&color.map_or_else(|| id.to_string(), |color| format!("{id}: {color}")));
            let name = if label == id {
                String::new()
            } else {
                format!(" ({})", code(&label))
            };
            let weight = if arc.weight > 1 {
                format!(" × {}", arc.weight)
            } else {
                String::new()
            };
            format!("{verb}{place}{name}{weight}")
        };
        let more =
            (arcs.len() > MOST_PLACES).then(|| format!("and {} more", arcs.len() - MOST_PLACES));
        let places: Vec<String> = arcs
            .iter()
            .take(MOST_PLACES)
            .map(describe)
            .chain(more)
            .collect();
        if !places.is_empty() {
            self.out.line(format!("{title} {}", places.join(", ")));
        }
    }

    fn transformer(&mut self, transition: TransitionId) {
        let (view, model) = (self.view, data::model(self.view));
        let has_colors = view
            .net
            .arcs_of(transition)
            .iter()
            .any(|arc| model.is_colored(arc.place));
        match &model.sources().transitions[transition.index()].text {
            Some(text) => {
                self.out.line("**Transformer**");
                self.out
                    .block(text.lines().map(str::trim).filter(|line| !line.is_empty()));
            }
            None if has_colors => self
                .out
                .line("It has no transformer: any input may give any output."),
            None => return,
        }
        if !model.is_defined(transition) {
            self.out
                .line("*Its transformer, or something that it uses, has an error.*");
        } else if model.has_data() && self.relation(transition).is_err() {
            self.missing("What it maps to what");
        }
    }

    fn relation(&mut self, transition: TransitionId) -> Answer<()> {
        let TransformerTable {
            pairs,
            inputs,
            refused,
        } = data::solvers(self.view).transformer_table(transition, MOST_ROWS, &self.budget())?;
        self.out.line(format!(
            "**{}**",
            crate::diagnostics::data::pairs(&pairs.count)
        ));
        let has_no_colors = pairs.table.rows.iter().any(|row| row.tokens.is_empty());
        if !pairs.count.is(0) && !has_no_colors {
            self.out.block(pairs.table.lines(Some(inputs)));
        }
        match refused {
            _ if inputs == 0 => {}
            Ok(refused) if refused.rows.is_empty() && refused.is_complete => {
                self.out.line("It accepts every input.")
            }
            Ok(refused) => {
                self.out.line("**Does not accept**");
                self.out.block(refused.lines(None));
            }
            Err(_) => self.missing("The inputs that it does not accept"),
        }
        Ok(())
    }

    fn reduced(&mut self, transition: TransitionId) {
        let view = self.view;
        let Some(reduction) = view.known_flow().and_then(|flow| flow.reduction.as_ref()) else {
            if view.verdict().is_none() {
                self.missing("What the reduction makes of it");
            }
            return;
        };
        if reduction
            .residual
            .transitions
            .iter()
            .any(|root| root.index() == transition.index())
        {
            let is_last = reduction.residual.transitions.len() == 1;
            return self.out.line(if is_last {
                "It is the only transition: the net is fully reduced."
            } else {
                "The reduction leaves it as it is."
            });
        }
        let model = data::model(view);
        let name = |one: TransitionId| {
            let label =
                (one.index() < view.net.transition_count()).then(|| view.names.short_label(one));
            quoted(&one_line(
                label.as_deref().unwrap_or(model.transition_id(one)),
            ))
            .into_owned()
        };
        if let Some((term, is_whole)) = Outline::new(model, &reduction.terms).around(
            &reduction.residual.transitions,
            transition,
            name,
        ) {
            self.out.line(if is_whole {
                "**Reduces into**"
            } else {
                "**Reduces into** a longer term, with this part"
            });
            self.out.block(wrapped(&term));
        }
    }
}
