//! Holds verdicts and witnesses against a listing of states, with each method forced in turn.

mod generate;

use generate::{NAMES, RandomNet, SIZES, STRINGS, Valuation};
use indexmap::IndexSet;

use super::decide::decide_with;
use super::system::Methods;
use super::{Fault, FaultKind, Subject, Verdict};
use crate::base::cancel::Cancel;
use crate::data::Value;
use crate::data::dpn::{Model, Sources, TransitionSource, VariableSource};
use crate::net::{Boundary, Goal, Marking, Net, NetArc, PlaceId, TransitionId};

/// A net with more states is left out.
const MOST_STATES: usize = 4000;
const STEPS: u64 = 3_000_000;

type State = (Vec<u8>, Valuation);

struct Listing {
    states: IndexSet<State>,
    /// For each state, the transitions that can fire and the states after them.
    next: Vec<Vec<(usize, usize)>>,
    can_finish: Vec<bool>,
}

fn is_final(state: &State) -> bool {
    state.0[1] == 1 && state.0.iter().sum::<u8>() == 1
}

fn is_overshot(state: &State) -> bool {
    state.0[1] > 0 && !is_final(state)
}

impl Listing {
    fn new(net: &RandomNet) -> Option<Self> {
        let mut tokens = vec![0; net.places];
        tokens[0] = 1;
        let (mut states, mut next) = (IndexSet::from([(tokens, [0; 4])]), Vec::new());
        while let Some((tokens, old)) = states.get_index(next.len()).cloned() {
            if states.len() > MOST_STATES || tokens.iter().any(|&count| count > 3) {
                return None;
            }
            let mut edges = Vec::new();
            for (index, transition) in net.transitions.iter().enumerate() {
                if transition.inputs.iter().any(|&place| tokens[place] == 0) {
                    continue;
                }
                let mut after = tokens.clone();
                transition
                    .inputs
                    .iter()
                    .for_each(|&place| after[place] -= 1);
                transition
                    .outputs
                    .iter()
                    .for_each(|&place| after[place] += 1);
                for value in 0..transition.writes.map_or(1, |variable| SIZES[variable]) {
                    let mut new = old;
                    transition
                        .writes
                        .iter()
                        .for_each(|&variable| new[variable] = value);
                    if transition.guard.holds(old, new) {
                        edges.push((index, states.insert_full((after.clone(), new)).0));
                    }
                }
            }
            next.push(edges);
        }
        let mut can_finish: Vec<bool> = states.iter().map(is_final).collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for state in (0..states.len()).rev() {
                if !can_finish[state] && next[state].iter().any(|edge| can_finish[edge.1]) {
                    (can_finish[state], has_changed) = (true, true);
                }
            }
        }
        Some(Self {
            states,
            next,
            can_finish,
        })
    }

    fn fires(&self, transition: usize) -> bool {
        self.next.iter().flatten().any(|edge| edge.0 == transition)
    }

    fn is_sound(&self, net: &RandomNet) -> bool {
        !self.can_finish.contains(&false)
            && !self.states.iter().any(is_overshot)
            && (0..net.transitions.len()).all(|transition| self.fires(transition))
    }

    fn confirms(&self, fault: &Fault) -> bool {
        let Some(run) = &fault.run else {
            return fault
                .refusing
                .iter()
                .chain(&fault.starved)
                .all(|dead| !self.fires(dead.index()));
        };
        let (mut state, mut string) = (0, String::new());
        for firing in &run.firings {
            let mut values = self.states[state].1;
            for (variable, value) in &firing.writes {
                values[variable.index()] = match value {
                    Value::Number(number) => *number,
                    Value::Bool(truth) => i64::from(*truth),
                    Value::Text(text) => match STRINGS.iter().position(|named| named == text) {
                        Some(code) => code as i64,
                        None if *text == string => values[3],
                        None => 3 + i64::from(values[3] == 3),
                    },
                    _ => return false,
                };
                if let Value::Text(text) = value {
                    string.clone_from(text);
                }
            }
            let is_step = |edge: &&(usize, usize)| {
                edge.0 == firing.transition.index() && self.states[edge.1].1 == values
            };
            match self.next[state].iter().find(is_step) {
                Some(edge) => state = edge.1,
                None => return false,
            }
        }
        match fault.kind {
            FaultKind::Stuck => self.next[state].is_empty() && !self.can_finish[state],
            FaultKind::Endless => !self.can_finish[state],
            FaultKind::ImproperCompletion => is_overshot(&self.states[state]),
            FaultKind::Unbounded | FaultKind::Dead => false,
        }
    }
}

fn read(random: &RandomNet) -> (Net, Model) {
    let mut arcs = Vec::new();
    for (index, transition) in random.transitions.iter().enumerate() {
        let id = TransitionId::new(index);
        arcs.extend(
            transition
                .inputs
                .iter()
                .map(|&place| NetArc::input(PlaceId::new(place), id)),
        );
        arcs.extend(
            transition
                .outputs
                .iter()
                .map(|&place| NetArc::output(id, PlaceId::new(place))),
        );
    }
    let variable = |index: usize| VariableSource {
        name: NAMES[index].to_owned(),
        kind: Some(["Long", "Long", "Boolean", "String"][index].to_owned()),
        initial: None,
        least: Some("0".to_owned()),
        greatest: Some((SIZES[index] - 1).to_string()),
    };
    let transitions = random
        .transitions
        .iter()
        .map(|transition| TransitionSource {
            guard: Some(transition.guard.text()),
            reads: Vec::new(),
            writes: Vec::from_iter(transition.writes.map(|variable| NAMES[variable].to_owned())),
        });
    let sources = Sources {
        variables: (0..4).map(variable).collect(),
        transitions: transitions.collect(),
        ..Sources::default()
    };
    (
        Net::new(random.places, random.transitions.len(), arcs),
        Model::new(sources),
    )
}

#[test]
fn verdicts_and_witnesses_agree_with_a_listing_under_each_method() {
    let plain = Methods {
        forgets: false,
        reduces: false,
        accelerates_after: u32::MAX,
        ..Methods::default()
    };
    let all_methods = [
        Methods::default(),
        plain,
        Methods {
            forgets: true,
            ..plain
        },
        Methods {
            reduces: true,
            ..plain
        },
        Methods {
            accelerates_after: 1,
            ..plain
        },
        Methods {
            widens_after: 0,
            trusts_exact_sets: false,
            ..Methods::default()
        },
    ];
    let [initial, last] = [0, 1].map(|place| Marking::one_on_each([PlaceId::new(place)]));
    let boundary = &Boundary {
        initial,
        goal: Goal::Markings(vec![last]),
    };
    let seeds = 80 * std::env::var("PNML_THOROUGH").map_or(1, |factor| factor.parse().unwrap());
    let (mut sound, mut unsound) = (0, 0);
    for seed in 0..seeds {
        let random = RandomNet::new(seed);
        let Some(listing) = Listing::new(&random) else {
            continue;
        };
        let ((net, model), is_sound) = (&read(&random), listing.is_sound(&random));
        *(if is_sound { &mut sound } else { &mut unsound }) += 1;
        for methods in all_methods {
            let subject = Subject {
                net,
                boundary,
                model,
                is_sound_without_data: false,
            };
            let verdict = decide_with(subject, methods, STEPS, &Cancel::default())
                .unwrap()
                .verdict;
            let is_right = match &verdict {
                Verdict::Sound => is_sound,
                Verdict::Unsound(faults) => {
                    !is_sound && faults.iter().all(|fault| listing.confirms(fault))
                }
                // Widening loses values that a proof may need.
                Verdict::Undecided(_) => !methods.trusts_exact_sets,
            };
            assert!(
                is_right,
                "seed {seed}, {methods:?}: {verdict:?}\n{:?}",
                model.sources()
            );
        }
    }
    assert!(
        sound * 5 > seeds && unsound * 5 > seeds,
        "{sound} sound, {unsound} unsound"
    );
}
