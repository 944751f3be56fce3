//! The initial and final markings that a file declares.

use rustc_hash::FxHashSet;

use super::count::{self, Uncounted};
use super::label::{self, Label};
use super::namespace::is_foreign;
use super::nodes::Nodes;
use super::pages::Pages;
use super::problem::{Anchor, Effect, Problem};
use super::{Tokens, UnreadMarkings, codes};
use crate::base::message::{Severity, quoted};
use crate::net::{Node, PlaceId};
use crate::xml::Element;

/// Counts the tokens in the `<hlinitialMarking>` of a place.
type HighLevelCount<'a, 't> = &'a dyn Fn(Element<'t>) -> Result<Option<u32>, Uncounted>;

pub(super) struct Markings {
    pub(super) initial: Vec<Tokens>,
    pub(super) finals: Vec<Vec<Tokens>>,
    pub(super) unread: UnreadMarkings,
}

/// Reads the markings of one kind.
struct Reader<'a, 't> {
    pages: &'a Pages<'t>,
    nodes: &'a Nodes<'t>,
    problems: &'a mut Vec<Problem>,
    /// Whether something had to be left out.
    is_unread: bool,
}

pub(super) fn read<'t>(
    pages: &Pages<'t>,
    nodes: &Nodes<'t>,
    high_level: HighLevelCount<'_, 't>,
    problems: &mut Vec<Problem>,
) -> Markings {
    let mut reader = Reader {
        pages,
        nodes,
        problems,
        is_unread: false,
    };
    let initial = reader.initial(high_level);
    let is_initial_unread = std::mem::take(&mut reader.is_unread);
    let finals = reader.finals();
    let unread = UnreadMarkings {
        initial: is_initial_unread,
        finals: reader.is_unread,
    };
    Markings {
        initial,
        finals,
        unread,
    }
}

/// The problem of a marking that cannot be read whole.
pub(super) fn unreadable(anchor: Anchor, reason: String) -> Problem {
    let help = "give each place one number of tokens; until then, a verdict that depends on this \
                marking is `undecided`";
    Problem::warning(codes::BAD_LABEL, anchor, reason, help)
}

fn counts(tokens: &Tokens) -> (PlaceId, u32) {
    (tokens.place, tokens.count)
}

fn is_same(one: &[Tokens], other: &[Tokens]) -> bool {
    one.iter().map(counts).eq(other.iter().map(counts))
}

fn on_place<'t>(
    place: Element<'t>,
    name: &'static str,
) -> Result<Option<(u32, Element<'t>)>, Uncounted> {
    let count = count::of_labels(label::all(place, &[name]), "marking")?;
    Ok(count.map(|(count, label)| (count, label.element)))
}

impl<'t> Reader<'_, 't> {
    fn initial(&mut self, high_level: HighLevelCount<'_, 't>) -> Vec<Tokens> {
        let on_places = self.on_places(&["initialMarking", "hlinitialMarking"], |place| {
            if let Some(label) = label::child(place, "hlinitialMarking")
                && let Some(count @ 1..) = high_level(place)?
            {
                return Ok(Some((count, label)));
            }
            on_place(place, "initialMarking")
        });
        let mut markings = self.listed("initialmarking");
        if !on_places.is_empty() {
            markings.insert(0, on_places);
        }
        if let Some(other) = markings.iter().find(|other| !is_same(other, &markings[0])) {
            self.disagree(
                &other[0],
                &markings[0][0],
                "the file declares two different initial markings",
            );
        }
        markings.into_iter().next().unwrap_or_default()
    }

    /// A list gives alternatives. Labels on the places make up one marking.
    fn finals(&mut self) -> Vec<Vec<Tokens>> {
        let mut markings = self.listed("finalmarking");
        let on_places = self.on_places(&["finalMarking"], |place| on_place(place, "finalMarking"));
        let listed: FxHashSet<_> = markings.iter().flatten().map(counts).collect();
        let is_listed = |tokens: &Tokens| listed.contains(&counts(tokens));
        if markings.is_empty() && !on_places.is_empty() {
            markings.push(on_places);
        } else if let Some(tokens) = on_places.iter().find(|tokens| !is_listed(tokens)) {
            let reason = "the final marking on this place is not in the list of final markings";
            self.disagree(tokens, &markings[0][0], reason);
        }
        markings
    }

    fn give_up(&mut self, problem: Problem) {
        self.is_unread = true;
        self.problems.push(problem);
    }

    fn disagree(&mut self, tokens: &Tokens, other: &Tokens, reason: &str) {
        let problem = Problem {
            help: "keep one of them; until then, a verdict that depends on this marking is `undecided`"
                .to_owned(),
            ..unreadable(Anchor::Element(tokens.element), reason.to_owned())
        };
        self.give_up(problem.related(Anchor::Element(other.element), "the other one"));
    }

    /// Sorts a marking by place. The copies of a place may repeat its tokens, but tools disagree on
    /// a place that a list repeats.
    fn normalized(&mut self, mut marking: Vec<Tokens>, may_repeat: bool) -> Vec<Tokens> {
        marking.retain(|tokens| tokens.count > 0);
        marking.sort_by_key(|tokens| tokens.place);
        marking.dedup_by(|next, kept| {
            if next.place == kept.place && !(may_repeat && next.count == kept.count) {
                self.disagree(
                    next,
                    kept,
                    "the marking gives the tokens of this place twice",
                );
            }
            next.place == kept.place
        });
        marking
    }

    /// The marking that the labels with these names on the places make up.
    fn on_places(
        &mut self,
        names: &[&str],
        count: impl Fn(Element<'t>) -> Result<Option<(u32, Element<'t>)>, Uncounted>,
    ) -> Vec<Tokens> {
        let nodes = self.nodes;
        let own = nodes.places.iter().enumerate();
        let own = own.map(|(index, &element)| (element, PlaceId::new(index)));
        let copies = nodes
            .aliases
            .iter()
            .filter_map(|&(element, node)| match node {
                Node::Place(place) => Some((element, place)),
                Node::Transition(_) => None,
            });
        let mut marking = Vec::new();
        for (element, place) in own.chain(copies) {
            let holder = nodes.shared_declaration(element).unwrap_or(element);
            if !holder.may_hold(names) {
                continue;
            }
            match count(holder) {
                Ok(Some((count, label))) => marking.push(Tokens {
                    place,
                    count,
                    element: label.id(),
                }),
                Ok(None) => {}
                Err(uncounted) => self.give_up(unreadable(uncounted.anchor, uncounted.reason)),
            }
        }
        self.normalized(marking, true)
    }

    /// The markings in `<initialmarkings>` or `<finalmarkings>`, without the empty ones. Such a
    /// list stands in the net or beside it.
    fn listed(&mut self, name: &str) -> Vec<Vec<Tokens>> {
        let is_list = |list: &Element<'t>| {
            let singular = list.name().trim_end_matches('s');
            singular.eq_ignore_ascii_case(name)
        };
        let pages = self.pages;
        let mut markings = Vec::new();
        for list in pages
            .others
            .iter()
            .copied()
            .chain(pages.beside())
            .filter(is_list)
        {
            if list.child("place").is_some() {
                markings.push(self.marking(list));
            } else {
                markings.extend(entries(list).map(|marking| self.marking(marking)));
            }
        }
        markings.retain(|marking| !marking.is_empty());
        markings
    }

    fn marking(&mut self, marking: Element<'t>) -> Vec<Tokens> {
        let label = Label::of_child(self.pages.net, marking);
        if !label.is_blank() && entries(marking).all(|entry| entry.name() == "text") {
            let message = "this marking has no `<place>`, so it declares nothing".to_owned();
            let help = "list each place in it, as in `<place idref=\"end\"><text>1</text></place>`";
            self.problems
                .push(Problem::warning(codes::BAD_LABEL, marking, message, help));
            return Vec::new();
        }
        let tokens = entries(marking).filter_map(|entry| self.entry(marking, entry));
        let tokens = tokens.collect();
        self.normalized(tokens, false)
    }

    fn entry(&mut self, marking: Element<'t>, entry: Element<'t>) -> Option<Tokens> {
        let label = Label::of_child(marking, entry);
        let count = if entry.name() != "place" {
            let tag = quoted(&format!("<{}>", entry.name()));
            let reason = format!("the marking holds {tag}, which is not understood");
            Err(Uncounted::new(entry.into(), reason))
        } else if label.is_blank() {
            Ok(1)
        } else {
            count::of_label(&label, "marking")
        };
        let count = count
            .map_err(|uncounted| self.give_up(unreadable(uncounted.anchor, uncounted.reason)))
            .ok()?;
        let id = entry.value("idref").unwrap_or_default();
        let Some(place) = self.nodes.marked_place(entry, &id) else {
            let mut problem = self.nodes.unknown(entry, "idref", &id, Some(true));
            (problem.severity, problem.effect) = (Severity::Warning, Effect::None);
            if count > 0 {
                problem.message += ", so a verdict that depends on this marking is `undecided`";
                self.is_unread = true;
            }
            self.problems.push(problem);
            return None;
        };
        Some(Tokens {
            place,
            count,
            element: entry.id(),
        })
    }
}

/// The children of a list or of a marking, without its decoration.
fn entries(holder: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    holder.children().filter(move |child| {
        !matches!(child.name(), "name" | "graphics" | "toolspecific") && !is_foreign(*child, holder)
    })
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    fn list(name: &str, markings: &[&str]) -> Read {
        let markings = markings
            .iter()
            .map(|one| format!("<marking>{one}</marking>"));
        Read::net(&format!(
            "<{name}>{}</{name}>",
            markings.collect::<String>()
        ))
    }

    #[test]
    fn a_list_gives_the_initial_marking() {
        let read = list(
            "initialmarkings",
            &["", "<place idref='o'><text>2</text></place>"],
        );
        read.with(" initialMarking='1'", "")
            .starts_with("o*2")
            .says(&[]);
        assert!(read.says(&["bad-label"]).model.unread_markings.initial);
        list("initialmarkings", &["<place idref='i'/>"])
            .starts_with("i")
            .says(&[]);
    }

    #[test]
    fn final_markings_are_read_wherever_they_stand() {
        let entry = "<place idref='o'><text>1</text></place>";
        let zero = "<place idref='i'><text>0</text></place>";
        list("finalmarkings", &[entry, zero, "<place idref='i'/>"]).ends_in(&["o", "i"]);
        Read::net(&format!("<finalMarking>{entry}</finalMarking>")).ends_in(&["o"]);
        Read::place("<finalMarking tokens='2'/>").ends_in(&["o*2"]);
        let beside = format!("<finalmarkings><marking>{entry}</marking></finalmarkings>");
        Read::net("")
            .with("</net>", &format!("</net>{beside}"))
            .ends_in(&["o"]);
        Read::net("")
            .with("<net>", &format!("{beside}<net>"))
            .ends_in(&["o"]);
    }

    #[test]
    fn a_final_marking_that_cannot_be_read_whole_says_so() {
        for (entries, code) in [
            ("<place idref='gone'/>", "unknown-node"),
            ("<place idref='t'/>", "unknown-node"),
            ("<place/>", "missing-attribute"),
            ("<place idref='o'><text>many</text></place>", "bad-label"),
            ("<place idref='o'><tokens>2</tokens></place>", "bad-label"),
            ("<place idref='o' count='2'/>", "bad-label"),
            ("<place idref='o'/><place idref='o'/>", "bad-label"),
            ("<token place='o'/>", "bad-label"),
        ] {
            let read = list("finalmarkings", &[entries]);
            assert!(read.says(&[code]).model.unread_markings.finals, "{entries}");
        }
        let both = list("finalmarkings", &["<place idref='i'/>"])
            .with("<place id='o'>", "<place id='o'><finalMarking tokens='1'/>");
        assert!(both.says(&["bad-label"]).model.unread_markings.finals);
    }

    #[test]
    fn a_marking_that_names_no_place_is_not_declared() {
        list("finalmarkings", &["<text>1</text>"])
            .ends_in(&[])
            .says(&["bad-label"]);
    }

    #[test]
    fn an_unknown_place_without_tokens_changes_no_marking() {
        list(
            "finalmarkings",
            &["<place idref='gone'>0</place><place idref='o'/>"],
        )
        .ends_in(&["o"])
        .says(&["unknown-node"]);
    }

    #[test]
    fn an_initial_marking_that_cannot_be_read_whole_says_so() {
        for labels in [
            "<initialMarking>n</initialMarking>",
            "<initialMarking><token/></initialMarking>",
            "<initialMarking>1</initialMarking><initialMarking>2</initialMarking>",
            "<hlinitialMarking><text>1'x</text></hlinitialMarking>",
            "<tokens>2</tokens>",
        ] {
            let read = Read::place(labels);
            assert!(read.model.unread_markings.initial, "{labels}");
            assert_eq!(read.model.problems[0].code.name(), "bad-label");
        }
    }
}
