//! A reduction as a change of the file's net.

use rustc_hash::FxHashMap;

use super::naming::Naming;
use crate::base::message::one_line;
use crate::data::quoted;
use crate::net::{NetArc, Node, TransitionId};
use crate::pnml::edit::{Change, NewNode};
use crate::reduce::{Reduction, Term};
use crate::snapshot::{NetView, data};

pub(crate) fn change_of(
    view: NetView<'_>,
    Reduction {
        terms, residual, ..
    }: &Reduction,
) -> Result<Change, String> {
    let (net, naming) = (view.net, Naming::new(view.names, terms));
    let composition = data::model(view).compose(terms, residual)?;
    let mut change = Change {
        declarations: with_names(view, composition.declarations),
        ..Change::default()
    };

    let mut is_vacant = vec![true; net.transition_count()];
    for &term in &residual.transitions {
        if let Term::Original(kept) = terms.get(term) {
            is_vacant[kept.index()] = false;
        }
    }
    change.removed.extend(
        net.places()
            .filter(|&place| residual.place_of(place).is_none())
            .map(Node::from),
    );
    change.removed.extend(
        net.transitions()
            .filter(|transition| is_vacant[transition.index()])
            .map(Node::from),
    );

    let mut is_silent: Vec<bool> = Vec::with_capacity(terms.count());
    for term in terms.all() {
        is_silent.push(match term {
            Term::Original(transition) => view.names.is_silent(transition),
            _ => term.operands().all(|operand| is_silent[operand.index()]),
        });
    }
    for ((in_residual, &term), transformer) in residual
        .net
        .transitions()
        .zip(&residual.transitions)
        .zip(composition.transformers)
    {
        if let Term::Original(kept) = terms.get(term) {
            change
                .transformers
                .extend(transformer.map(|text| (kept, Some(text))));
            continue;
        }
        // It takes the spot of one that goes. In a choice, the last one's tells the branches apart.
        let ends = naming.ends[term.index()];
        let is_branch = residual
            .net
            .clusters()
            .transitions(residual.net.clusters().of(in_residual))
            .len()
            > 1
            && !matches!(terms.get(term), Term::Union(..));
        let spots = if is_branch {
            [ends.last, ends.first]
        } else {
            [ends.first, ends.last]
        };
        let like = spots
            .into_iter()
            .find(|spot| std::mem::take(&mut is_vacant[spot.index()]))
            .unwrap_or(ends.first);
        let transition = TransitionId::new(net.transition_count() + change.transitions.len());
        let arcs = residual.net.arcs_of(in_residual).iter();
        change.added_arcs.extend(arcs.map(|arc| NetArc {
            transition,
            place: residual.places[arc.place.index()],
            ..*arc
        }));
        change.transitions.push(NewNode {
            id: naming.id(term),
            name: Some(naming.name(term)),
            like: like.into(),
            position: None,
            is_silent: is_silent[term.index()],
            transformer,
        });
    }
    Ok(change)
}

/// The notation knows a node by its id, so the name that it had is kept in a comment above.
fn with_names(view: NetView<'_>, declarations: Vec<String>) -> Vec<String> {
    let places = view.net.places().map(|place| ("place", Node::from(place)));
    let nodes = places.chain(
        view.net
            .transitions()
            .map(|transition| ("transition", transition.into())),
    );
    let named = nodes.filter_map(|(keyword, node)| {
        let (name, id) = (view.names.name(node)?, view.names.id(node));
        (name != id).then(|| (format!("{keyword} {}", quoted(&id)), name))
    });
    let names: FxHashMap<String, _> = named.collect();
    let commented = |line: String| {
        let name = line
            .match_indices(':')
            .find_map(|(at, _)| names.get(&line[..at]))
            .or(names.get(&line));
        name.map(|name| format!("// {}", one_line(name)))
            .into_iter()
            .chain([line])
    };
    declarations.into_iter().flat_map(commented).collect()
}
