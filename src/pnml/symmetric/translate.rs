//! Translates a whole symmetric net into the notation, or finds what stands in the way.

use super::case::{self, Token};
use super::declarations::Declarations;
use super::names::Colors;
use super::sort::Sort;
use super::term::Term;
use super::{Obstacle, Read, id_of, meaning};
use crate::base::message::{counted, quoted};
use crate::data::{self, Origin};
use crate::net::{ArcKind, NetArc, Node, TransitionId};
use crate::pnml::notation::Text;
use crate::pnml::{Model, WrittenArc};
use crate::xml::{Element, Tree};

struct Translator<'a, 't> {
    model: &'a Model,
    tree: &'t Tree,
    declarations: &'a Declarations<'t>,
    colors: Colors,
    /// One for each place.
    sorts: Vec<Sort<'t>>,
}

/// The strings of the notation that mean what the net's high-level labels do.
pub(super) fn texts<'t>(
    model: &Model,
    tree: &'t Tree,
    declarations: &Declarations<'t>,
) -> Read<Vec<(Origin, Text)>> {
    let places = || model.places.iter().map(|&place| tree.element(place));
    let sorts = places()
        .map(|place| declarations.sort_of_place(place))
        .collect::<Read<Vec<_>>>()?;
    if let Some(condition) = model
        .subprocesses
        .iter()
        .find_map(|&node| tree.element(node).child("condition"))
    {
        return Err(Obstacle::new(condition, "a subprocess has a condition"));
    }
    let mut copies = model.aliases.iter().map(|&(copy, _)| tree.element(copy));
    if let Some(condition) = copies.find_map(|copy| copy.child("condition")) {
        return Err(Obstacle::new(
            condition,
            "a shared transition has a condition",
        ));
    }
    let is_unconditional = |&transition| {
        meaning(tree.element(transition), "condition").is_ok_and(|term| term.is_none())
    };
    if sorts.iter().all(|sort| *sort == Sort::Dot) && model.transitions.iter().all(is_unconditional)
    {
        let is_plain =
            |written: &WrittenArc| require_dots(tree.element(written.element), declarations);
        return model
            .arcs
            .iter()
            .try_for_each(is_plain)
            .map(|()| Vec::new());
    }
    if let Some(&node) = model.clashing_ids.first() {
        return Err(Obstacle::new(
            tree.element(node),
            "two components use the same id",
        ));
    }
    let own = own_declarations(model, tree)?;
    let reserved = own
        .iter()
        .flat_map(|text| text.lines())
        .filter_map(declared_color);
    let mut translator = Translator {
        model,
        tree,
        declarations,
        colors: Colors::new(declarations, reserved),
        sorts,
    };
    let mut texts = Vec::new();
    for (place, element) in model.net.places().zip(places()) {
        if let Some(sort) =
            meaning(element, "type")?.filter(|_| translator.sorts[place.index()] != Sort::Dot)
        {
            let color = translator.colors.color(sort, declarations)?;
            texts.push((Origin::Color(place), Text::Translated(color, element.id())));
        }
    }
    let mut arcs = model.arcs.clone();
    arcs.sort_by_key(|written| written.arc.order());
    for transition in model.net.transitions() {
        let from = |transition: usize| {
            arcs.partition_point(|written| written.arc.transition.index() < transition)
        };
        let case = translator.case(
            transition,
            &arcs[from(transition.index())..from(transition.index() + 1)],
        )?;
        let text = case.map(|case| Text::Translated(case, model.element_of(transition)));
        texts.extend(text.map(|text| (Origin::Transformer(transition), text)));
    }
    texts.push((
        Origin::Declarations(own.len()),
        Text::Translated(translator.colors.lines.join("\n"), model.element),
    ));
    translator.require_within_limits(&texts)?;
    Ok(texts)
}

/// In a net whose places all hold plain tokens, an arc may move any number of them.
fn require_dots<'t>(arc: Element<'t>, declarations: &Declarations<'t>) -> Read<()> {
    let Some(inscription) = meaning(arc, "hlinscription")? else {
        return Ok(());
    };
    let term = declarations.term(inscription)?;
    let multiset = declarations.multiset(&term, Some(&Sort::Dot))?;
    if multiset.others == 0
        && multiset
            .tokens()
            .all(|token| declarations.is_always_in(token, &Sort::Dot))
    {
        return Ok(());
    }
    Err(Obstacle::new(
        inscription,
        "this arc moves colored tokens, but its place has no such `<type>`",
    ))
}

/// A symmetric net may declare properties in the notation, but its nodes have their meaning
/// already.
fn own_declarations(model: &Model, tree: &Tree) -> Read<Vec<String>> {
    let own = model.notation.texts().map(|(origin, text)| {
        let (Text::Written(element) | Text::Translated(_, element)) = text;
        match (origin, tree.element(*element)) {
            (Origin::Declarations(_), element) => Ok(element.content().text),
            (_, element) => Err(Obstacle::new(
                element,
                "the net has both standard high-level labels and the notation",
            )),
        }
    });
    own.collect()
}

fn declared_color(line: &str) -> Option<String> {
    Some(
        line.trim()
            .strip_prefix("color")?
            .split_once('=')?
            .0
            .trim()
            .to_owned(),
    )
}

impl<'t> Translator<'_, 't> {
    /// The arcs are sorted, so parallel ones are neighbours.
    fn case(&mut self, transition: TransitionId, arcs: &[WrittenArc]) -> Read<Option<String>> {
        if let Some(pair) = arcs
            .windows(2)
            .find(|pair| pair[0].arc.order() == pair[1].arc.order())
        {
            return Err(self.about_arc(pair[1], "is drawn twice, and so moves more than one token"));
        }
        let tokens = arcs
            .iter()
            .filter_map(|&written| self.token(written).transpose())
            .collect::<Read<Vec<_>>>()?;
        let condition = meaning(
            self.tree.element(self.model.element_of(transition)),
            "condition",
        )?;
        let condition = condition
            .map(|condition| self.declarations.term(condition))
            .transpose()?;
        case::translate(
            &tokens,
            condition.as_ref(),
            self.declarations,
            &mut self.colors,
        )
    }

    /// `None` where the place's sort has only one value, and the arc does not name it.
    fn token(&self, written: WrittenArc) -> Read<Option<Token<'t>>> {
        let NetArc {
            place,
            kind,
            weight,
            ..
        } = written.arc;
        let sort = &self.sorts[place.index()];
        if kind.is_special() {
            return Err(self.about_arc(written, "is an inhibitor, reset or read arc"));
        }
        let inscription = meaning(self.tree.element(written.element), "hlinscription")?;
        let term = inscription
            .map(|inscription| self.declarations.term(inscription))
            .transpose()?;
        let multiset = term
            .as_ref()
            .map(|term| self.declarations.multiset(term, Some(sort)))
            .transpose()?;
        if weight != 1 {
            return Err(self.about_arc(
                written,
                &format!("moves {}", counted(weight as usize, "token")),
            ));
        }
        match multiset
            .as_ref()
            .map(|multiset| (multiset.only_token(), multiset.tokens().next()))
        {
            Some((Some(term), _)) => {
                let (place, term) = (
                    self.tree.element(self.model.element_of(place)),
                    self.bare(term, sort)?,
                );
                Ok(Some(Token {
                    place,
                    sort: sort.clone(),
                    is_output: kind == ArcKind::Output,
                    term,
                }))
            }
            None | Some((_, None)) if sort.size() == Some(1) => Ok(None),
            None => Err(self.about_arc(
                written,
                "has no `<hlinscription>` to say which token it moves",
            )),
            Some(_) => Err(self.about_arc(written, "gives its token by a multiset operation")),
        }
    }

    /// Some tools write `1'x` for each part of a tuple too.
    fn bare(&self, token: &Term<'t>, sort: &Sort<'t>) -> Read<Term<'t>> {
        let ("tuple", Sort::Product(sorts)) = (token.operator(), sort) else {
            return Ok(token.clone());
        };
        let parts = token
            .operands
            .iter()
            .enumerate()
            .map(|(index, part)| match sorts.get(index) {
                Some(sort) => self.bare(
                    self.declarations
                        .multiset(part, Some(sort))?
                        .only_token()
                        .unwrap_or(part),
                    sort,
                ),
                None => Ok(part.clone()),
            });
        Ok(Term {
            element: token.element,
            operands: parts.collect::<Read<_>>()?,
        })
    }

    fn about_arc(&self, written: WrittenArc, what: &str) -> Obstacle {
        let id = |node: Node| quoted(&id_of(self.tree.element(self.model.element_of(node))));
        let (source, target) = written.arc.ends();
        Obstacle::new(
            self.tree.element(written.element),
            format!("the arc from {} to {} {what}", id(source), id(target)),
        )
    }

    /// The notation has limits of its own, and an error in text that the user never wrote helps
    /// nobody.
    fn require_within_limits(&self, texts: &[(Origin, Text)]) -> Read<()> {
        let names = self.model.names(self.tree);
        let source = |node: Node| data::NodeSource {
            id: names.id(node).into_owned(),
            text: None,
        };
        let mut sources = data::Sources {
            places: self
                .model
                .net
                .places()
                .map(|place| source(place.into()))
                .collect(),
            transitions: self
                .model
                .net
                .transitions()
                .map(|transition| source(transition.into()))
                .collect(),
            ..data::Sources::default()
        };
        for (origin, text) in texts {
            let Text::Translated(text, _) = text.clone() else {
                continue;
            };
            match origin {
                Origin::Declarations(_) => sources.declarations.push(text),
                Origin::Color(place) => sources.places[place.index()].text = Some(text),
                Origin::Transformer(transition) => {
                    sources.transitions[transition.index()].text = Some(text)
                }
            }
        }
        let checked = data::Model::new(&self.model.net, sources);
        let Some(error) = checked
            .problems()
            .iter()
            .find(|problem| problem.kind.is_error())
        else {
            return Ok(());
        };
        let element = match error.site.origin {
            Origin::Declarations(_) => names.net_element(),
            Origin::Color(place) => names.element(place),
            Origin::Transformer(transition) => names.element(transition),
        };
        let reason = format!(
            "{} is past a limit of the analysis ({})",
            quoted(&id_of(element)),
            error.message
        );
        Err(Obstacle::new(element, reason))
    }
}
