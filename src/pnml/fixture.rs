//! Reads small nets in unit tests, and asserts what was read.

use super::{Document, Effect, Model, Tokens};
use crate::net::ArcKind;
use crate::xml::Tree;

pub(super) struct Read {
    tree: Tree,
    pub(super) model: Model,
}

impl Read {
    /// The text holds one net.
    pub(super) fn new(text: &str) -> Self {
        let tree = Tree::parse(text.to_owned());
        assert_eq!(tree.errors(), [], "{text}");
        let [model] = Document::read(&tree).models.try_into().unwrap();
        Self { tree, model }
    }

    /// From `i` through `t` to `o`, with these labels on `o`, on `t` and on the arc between them.
    fn one_step(place: &str, transition: &str, arc: &str) -> Self {
        Self::new(&format!(
            "<pnml><net><place id='i' initialMarking='1'/><place id='o'>{place}</place>\
             <transition id='t'>{transition}</transition><arc id='first' source='i' target='t'/>\
             <arc id='last' source='t' target='o'>{arc}</arc></net></pnml>"
        ))
    }

    pub(super) fn place(labels: &str) -> Self {
        Self::one_step(labels, "", "")
    }

    pub(super) fn transition(labels: &str) -> Self {
        Self::one_step("", labels, "")
    }

    pub(super) fn arc(labels: &str) -> Self {
        Self::one_step("", "", labels)
    }

    pub(super) fn net(content: &str) -> Self {
        Self::place("").with("</net>", &format!("{content}</net>"))
    }

    /// The same file with some text replaced.
    #[track_caller]
    pub(super) fn with(&self, old: &str, new: &str) -> Self {
        assert!(self.tree.text().contains(old));
        Self::new(&self.tree.text().replace(old, new))
    }

    /// All arcs but the one with the id `first`, as in `t -> o, t -2-> p, q -Reset-> t`.
    #[track_caller]
    pub(super) fn has_arcs(&self, expected: &str) -> &Self {
        let names = self.model.names(&self.tree);
        let mut arcs = Vec::new();
        for written in &self.model.arcs {
            if self.tree.element(written.element).value("id").as_deref() == Some("first") {
                continue;
            }
            let arrow = match (written.arc.kind, written.arc.weight) {
                (ArcKind::Input | ArcKind::Output, 1) => "->".to_owned(),
                (ArcKind::Input | ArcKind::Output, weight) => format!("-{weight}->"),
                (kind, _) => format!("-{kind:?}->"),
            };
            let (source, target) = written.arc.ends();
            arcs.push(format!("{} {arrow} {}", names.id(source), names.id(target)));
        }
        arcs.sort();
        assert_eq!(arcs.join(", "), expected, "{}", self.tree.text());
        assert_eq!(
            self.model.effect(),
            Effect::None,
            "{:?}",
            self.model.problems
        );
        self
    }

    fn spell(&self, marking: &[Tokens]) -> String {
        let names = self.model.names(&self.tree);
        let entries = marking.iter().map(|tokens| match tokens.count {
            1 => names.id(tokens.place).into_owned(),
            count => format!("{}*{count}", names.id(tokens.place)),
        });
        entries.collect::<Vec<_>>().join(" ")
    }

    /// The initial marking, as in `i o*2`.
    #[track_caller]
    pub(super) fn starts_with(&self, expected: &str) -> &Self {
        assert_eq!(self.spell(&self.model.initial_marking), expected);
        assert!(!self.model.unread_markings.initial, "{}", self.tree.text());
        self
    }

    #[track_caller]
    pub(super) fn ends_in(&self, expected: &[&str]) -> &Self {
        let markings = self.model.final_markings.iter();
        let found: Vec<String> = markings.map(|marking| self.spell(marking)).collect();
        assert_eq!(found, expected, "{}", self.tree.text());
        assert!(!self.model.unread_markings.finals, "{}", self.tree.text());
        self
    }

    /// The codes of all problems.
    #[track_caller]
    pub(super) fn says(&self, expected: &[&str]) -> &Self {
        let problems = &self.model.problems;
        let codes: Vec<&str> = problems.iter().map(|problem| problem.code.name()).collect();
        assert_eq!(codes, expected, "{}\n{problems:#?}", self.tree.text());
        self
    }

    #[track_caller]
    pub(super) fn is_undecided(&self) -> &Self {
        let is_undecided = matches!(
            self.model.effect(),
            Effect::FiringUnknown | Effect::Undecided
        );
        assert!(is_undecided, "{}", self.tree.text());
        self
    }
}
