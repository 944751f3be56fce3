//! The definitions of soundness, applied to a plain listing of all markings.

use std::collections::{BTreeMap, HashMap};

use super::net::{Arc, Kind, Net};

const MOST_MARKINGS: usize = 5000;

/// The marked places and their tokens.
pub type Marking = BTreeMap<usize, u64>;

pub struct Game<'n> {
    net: &'n Net,
    arcs: Vec<Vec<Arc>>,
    pub sinks: Vec<usize>,
    ends_all: bool,
    /// A listing gives up past this many.
    pub most_markings: usize,
}

/// The markings that can be reached from one, and the firings between them.
pub struct Listing {
    pub markings: Vec<Marking>,
    /// From, transition, to.
    pub firings: Vec<(usize, usize, usize)>,
    /// Whether the listing stopped at a marking that strictly covers one on its own path.
    pub is_unbounded: bool,
}

/// Whether `more` has all the tokens of `less`, and others.
pub fn strictly_covers(more: &Marking, less: &Marking) -> bool {
    more != less
        && less
            .iter()
            .all(|(place, tokens)| more.get(place) >= Some(tokens))
}

/// Which of `0..count` the edges lead to from the starts.
pub fn reached(
    count: usize,
    starts: Vec<usize>,
    edges: impl Iterator<Item = (usize, usize)>,
) -> Vec<bool> {
    let mut next = vec![Vec::new(); count];
    edges.for_each(|(from, to)| next[from].push(to));
    let (mut seen, mut open) = (vec![false; count], starts);
    while let Some(at) = open.pop() {
        if !std::mem::replace(&mut seen[at], true) {
            open.extend(&next[at]);
        }
    }
    seen
}

pub fn is_workflow_net(net: &Net) -> bool {
    let places = net.places.len();
    let count = places + net.transitions.len();
    let edges = net.arcs.iter().filter_map(|arc| match arc.kind {
        Kind::Input | Kind::Reset => Some((arc.place, places + arc.transition)),
        Kind::Output => Some((places + arc.transition, arc.place)),
        Kind::Read | Kind::Inhibitor => None,
    });
    net.sources().len() == 1
        && !reached(count, net.sources(), edges.clone()).contains(&false)
        && !reached(count, net.sinks(), edges.map(|(from, to)| (to, from))).contains(&false)
}

impl<'n> Game<'n> {
    pub fn new(net: &'n Net, ends_all: bool) -> Self {
        let mut arcs = vec![Vec::new(); net.transitions.len()];
        net.arcs
            .iter()
            .for_each(|arc| arcs[arc.transition].push(*arc));
        Self {
            net,
            arcs,
            sinks: net.sinks(),
            ends_all,
            most_markings: MOST_MARKINGS,
        }
    }

    pub fn start(&self) -> Marking {
        [(self.net.sources()[0], 1)].into()
    }

    /// `None` if the transition is not enabled.
    pub fn fire(&self, marking: &Marking, transition: usize) -> Option<Marking> {
        let of_kind = |kind| {
            self.arcs[transition]
                .iter()
                .filter(move |arc| arc.kind == kind)
        };
        let suffices =
            |arc: &Arc| marking.get(&arc.place).copied().unwrap_or(0) >= u64::from(arc.weight);
        if !of_kind(Kind::Input)
            .chain(of_kind(Kind::Read))
            .all(suffices)
            || of_kind(Kind::Inhibitor).any(suffices)
        {
            return None;
        }
        let mut next = marking.clone();
        for arc in of_kind(Kind::Input) {
            let tokens = next.get_mut(&arc.place)?;
            *tokens = tokens.checked_sub(u64::from(arc.weight))?;
        }
        of_kind(Kind::Reset).for_each(|arc| _ = next.remove(&arc.place));
        of_kind(Kind::Output)
            .for_each(|arc| *next.entry(arc.place).or_default() += u64::from(arc.weight));
        next.retain(|_, tokens| *tokens > 0);
        Some(next)
    }

    pub fn is_dead(&self, marking: &Marking) -> bool {
        (0..self.arcs.len()).all(|transition| self.fire(marking, transition).is_none())
    }

    pub fn is_proper_end(&self, marking: &Marking) -> bool {
        marking
            .iter()
            .all(|(place, &tokens)| self.sinks.contains(place) && tokens == 1)
            && marking.len() >= if self.ends_all { self.sinks.len() } else { 1 }
    }

    /// `None` if there are too many markings.
    pub fn list(&self, start: Marking, stop_if_unbounded: bool) -> Option<Listing> {
        let mut listing = Listing {
            markings: vec![start.clone()],
            firings: Vec::new(),
            is_unbounded: false,
        };
        let (mut index, mut parent) = (HashMap::from([(start, 0)]), vec![None]);
        let mut from = 0;
        while from < listing.markings.len() {
            for transition in 0..self.arcs.len() {
                let Some(next) = self.fire(&listing.markings[from], transition) else {
                    continue;
                };
                let to = *index.entry(next.clone()).or_insert(listing.markings.len());
                listing.firings.push((from, transition, to));
                if to == listing.markings.len() {
                    let mut path = std::iter::successors(Some(from), |&at| parent[at]);
                    if stop_if_unbounded
                        && path.any(|earlier| strictly_covers(&next, &listing.markings[earlier]))
                    {
                        return Some(Listing {
                            is_unbounded: true,
                            ..listing
                        });
                    }
                    listing.markings.push(next);
                    parent.push(Some(from));
                }
            }
            from += 1;
            if listing.markings.len() > self.most_markings {
                return None;
            }
        }
        Some(listing)
    }
}

/// `None` if there are too many markings to tell.
pub fn verdict(net: &Net, ends_all: bool) -> Option<&'static str> {
    if !is_workflow_net(net) {
        return Some("not-workflow");
    }
    let game = Game::new(net, ends_all);
    let is_monotone = net
        .arcs
        .iter()
        .all(|arc| !matches!(arc.kind, Kind::Inhibitor | Kind::Reset));
    let Listing {
        markings,
        firings,
        is_unbounded,
    } = game.list(game.start(), is_monotone)?;
    if is_unbounded {
        return Some("unsound");
    }
    let ends = (0..markings.len())
        .filter(|&at| game.is_proper_end(&markings[at]))
        .collect();
    let can_end = reached(
        markings.len(),
        ends,
        firings.iter().map(|&(from, _, to)| (to, from)),
    );
    let all_fire = (0..net.transitions.len())
        .all(|transition| firings.iter().any(|firing| firing.1 == transition));
    Some(if all_fire && !can_end.contains(&false) {
        "sound"
    } else {
        "unsound"
    })
}

/// Fires a witness of the JSON output, and checks the claim that its kind makes.
pub fn replay(net: &Net, ends_all: bool, witness: &serde_json::Value) -> Result<(), String> {
    let game = Game::new(net, ends_all);
    let transition_of: HashMap<&str, usize> = net
        .transitions
        .iter()
        .map(String::as_str)
        .zip(0..)
        .collect();
    let ids = |field: &str| {
        witness[field]
            .as_array()
            .into_iter()
            .flatten()
            .map(|id| transition_of[id.as_str().unwrap()])
    };
    let (mut last, mut covered) = (game.start(), None);
    for (step, transition) in ids("trace").enumerate() {
        if witness["repeatFrom"] == step {
            covered = Some(last.clone());
        }
        last = game
            .fire(&last, transition)
            .ok_or(format!("step {step} is not enabled"))?;
    }
    let named: BTreeMap<&str, u64> = last
        .iter()
        .map(|(&place, &tokens)| (net.places[place].as_str(), tokens))
        .collect();
    if witness["marking"] != serde_json::json!(named) {
        return Err(format!("the trace ends in {named:?}"));
    }
    let on_sinks = || game.sinks.iter().filter_map(|sink| last.get(sink));
    // Where the markings are too many to list, the last two claims cannot be refuted here.
    let listing = || game.list(last.clone(), false);
    let holds = match witness["kind"].as_str().ok_or("there is no witness")? {
        "deadlock" => game.is_dead(&last) && !game.is_proper_end(&last),
        "improper-completion" => {
            on_sinks().any(|&n| n > 1)
                || game.sinks.len() == 1 && on_sinks().count() == 1 && last.len() > 1
        }
        "double-token" => net.is_free_choice() && last.values().any(|&tokens| tokens > 1),
        "unbounded" => covered.is_some_and(|covered| strictly_covers(&last, &covered)),
        "livelock" => listing().is_none_or(|all| {
            !all.markings
                .iter()
                .any(|marking| game.is_proper_end(marking))
        }),
        "dead-transition" => {
            let dead: Vec<usize> = ids("transitions").collect();
            let is_exact = |all: Listing| {
                (0..net.transitions.len())
                    .all(|t| dead.contains(&t) != all.firings.iter().any(|f| f.1 == t))
            };
            ids("trace").count() == 0 && !dead.is_empty() && listing().is_none_or(is_exact)
        }
        other => return Err(format!("{other} is no kind of witness")),
    };
    if holds {
        Ok(())
    } else {
        Err(format!("{named:?} is no {}", witness["kind"]))
    }
}
