//! Nets with an initial and final markings, and their soundness by a plain listing of markings.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use serde_json::Value;

use super::generate::{self, Features};
use super::net::{Kind, Net, without_comments};
use super::oracle::{Game, Listing, Marking, reached, strictly_covers};

/// Many of these nets are unbounded, and each of those is listed up to the limit.
const MOST_MARKINGS: usize = 300;

#[derive(Debug, Clone)]
pub struct Accepting {
    pub net: Net,
    pub initial: Marking,
    pub finals: Vec<Marking>,
}

impl Accepting {
    /// The net as for [`Net::sketch`], and each marking as in `p q*2`.
    pub fn sketch(sketch: &str, initial: &str, finals: &[&str]) -> Self {
        let net = Net::sketch(sketch);
        let tokens = |word: &str| {
            let (name, count) = word.split_once('*').unwrap_or((word, "1"));
            (
                net.places.iter().position(|id| id == name).unwrap(),
                count.parse().unwrap(),
            )
        };
        let marking = |text: &str| text.split_whitespace().map(tokens).collect();
        Self {
            initial: marking(initial),
            finals: finals.iter().map(|text| marking(text)).collect(),
            net,
        }
    }

    /// Reads a file as [`Net::from_pnml`] does. `None` unless it declares a final marking.
    pub fn from_pnml(text: &str) -> Option<Self> {
        let text = &without_comments(text);
        let (net, document) = (
            Net::from_pnml(text),
            roxmltree::Document::parse(text).unwrap(),
        );
        let tokens = |id: Option<&str>, label: roxmltree::Node<'_, '_>| {
            let place = net.places.iter().position(|place| Some(&**place) == id)?;
            let mut texts = label.descendants().filter_map(|node| node.text());
            let count: u64 = texts.find_map(|text| text.trim().parse().ok())?;
            (count > 0).then_some((place, count))
        };
        let named = |name| {
            let all = document.descendants();
            all.filter(move |node| node.tag_name().name() == name)
        };
        let on_places = |name| -> Marking {
            let on_place =
                |label: roxmltree::Node<'_, '_>| tokens(label.parent()?.attribute("id"), label);
            named(name).filter_map(on_place).collect()
        };
        let initial = on_places("initialMarking");
        let finals = named("finalmarkings").flat_map(|list| list.children());
        let finals = finals.map(|marking| -> Marking {
            let places = marking.children();
            places
                .filter_map(|place| tokens(place.attribute("idref"), place))
                .collect()
        });
        let finals = finals.chain([on_places("finalMarking")]);
        let finals: Vec<Marking> = finals.filter(|marking| !marking.is_empty()).collect();
        (!finals.is_empty()).then_some(Self {
            net,
            initial,
            finals,
        })
    }

    /// With the markings as ProM and pm4py write them.
    pub fn to_pnml(&self) -> String {
        let mut finals = String::from("<finalmarkings>");
        for marking in &self.finals {
            finals += "<marking>";
            for (&place, count) in marking {
                let id = &self.net.places[place];
                write!(finals, "<place idref=\"{id}\"><text>{count}</text></place>").unwrap();
            }
            finals += "</marking>";
        }
        let text = self.net.to_pnml_from(&self.initial);
        text.replace(
            "  </net>",
            &format!("    {finals}</finalmarkings>\n  </net>"),
        )
    }

    fn list(&self, start: Marking, stop_if_unbounded: bool) -> Option<Listing> {
        let mut game = Game::new(&self.net, false);
        game.most_markings = MOST_MARKINGS;
        game.list(start, stop_if_unbounded)
    }

    fn overshoots(&self, marking: &Marking) -> bool {
        !self.finals.contains(marking)
            && self
                .finals
                .iter()
                .any(|last| strictly_covers(marking, last))
    }

    /// `None` if there are too many markings to tell.
    pub fn verdict(&self) -> Option<&'static str> {
        let is_monotone = !self
            .net
            .arcs
            .iter()
            .any(|arc| matches!(arc.kind, Kind::Inhibitor | Kind::Reset));
        let Listing {
            markings,
            firings,
            is_unbounded,
        } = self.list(self.initial.clone(), is_monotone)?;
        if is_unbounded {
            return Some("unsound");
        }
        let ends = (0..markings.len())
            .filter(|&at| self.finals.contains(&markings[at]))
            .collect();
        let can_end = reached(
            markings.len(),
            ends,
            firings.iter().map(|&(from, _, to)| (to, from)),
        );
        let all_fire =
            (0..self.net.transitions.len()).all(|one| firings.iter().any(|firing| firing.1 == one));
        let overshoots = markings.iter().any(|marking| self.overshoots(marking));
        Some(if all_fire && !overshoots && !can_end.contains(&false) {
            "sound"
        } else {
            "unsound"
        })
    }

    /// Fires a witness of the JSON output, and checks the claim that its kind makes.
    pub fn replay(&self, witness: &Value) -> Result<(), String> {
        let game = Game::new(&self.net, false);
        let numbers = |field: &str| -> Vec<usize> {
            let number = |id: &Value| {
                self.net
                    .transitions
                    .iter()
                    .position(|own| own == id)
                    .unwrap()
            };
            witness[field]
                .as_array()
                .into_iter()
                .flatten()
                .map(number)
                .collect()
        };
        let mut markings = vec![self.initial.clone()];
        for (step, transition) in numbers("trace").into_iter().enumerate() {
            markings.push(
                game.fire(&markings[step], transition)
                    .ok_or(format!("step {step} is not enabled"))?,
            );
        }
        let last = markings.last().unwrap();
        let named: BTreeMap<_, _> = last
            .iter()
            .map(|(&place, count)| (&self.net.places[place], count))
            .collect();
        if witness["marking"] != serde_json::json!(named) {
            return Err(format!("the trace ends in {named:?}"));
        }
        let sinks = self.net.sinks();
        let holds = match witness["kind"].as_str().ok_or("there is no witness")? {
            "deadlock" => game.is_dead(last) && !self.finals.contains(last),
            "improper-completion" => {
                let ends_twice = |sink| {
                    last.get(sink) > Some(&1)
                        && self.finals.iter().all(|end| end.get(sink) <= Some(&1))
                };
                self.overshoots(last) || sinks.iter().any(ends_twice)
            }
            "double-token" => self.net.is_free_choice() && last.values().any(|&count| count > 1),
            "unbounded" => strictly_covers(
                last,
                &markings[witness["repeatFrom"].as_u64().unwrap() as usize],
            ),
            "livelock" => self.list(last.clone(), false).is_none_or(|all| {
                !all.markings
                    .iter()
                    .any(|marking| self.finals.contains(marking))
            }),
            "dead-transition" => self.list(last.clone(), false).is_none_or(|all| {
                let is_dead = |one: &usize| all.firings.iter().all(|firing| firing.1 != *one);
                let dead: Vec<usize> = (0..self.net.transitions.len()).filter(is_dead).collect();
                !dead.is_empty() && dead == numbers("transitions")
            }),
            other => return Err(format!("{other} is no kind of witness")),
        };
        if holds {
            Ok(())
        } else {
            Err(format!("{named:?} is no {}", witness["kind"]))
        }
    }

    /// One random change, of a kind that takes a net away from the workflow nets.
    fn changed(&self, rng: &mut Rng) -> Self {
        let mut next = self.clone();
        let net = &mut next.net;
        let (place, transition) = (
            rng.usize(..net.places.len()),
            rng.usize(..net.transitions.len()),
        );
        let reachable = |rng: &mut Rng| {
            let all = self.list(self.initial.clone(), true)?.markings;
            rng.choice(all).filter(|marking| !marking.is_empty())
        };
        let places = |marking: &Marking| marking.keys().copied().collect::<Vec<usize>>();
        match rng.u8(..11) {
            // A way on from a final marking.
            0 | 1 => {
                if let Some(to) = reachable(rng) {
                    net.add_transition(&places(&self.finals[0]), &places(&to));
                }
            }
            2 => next.initial = reachable(rng).unwrap_or(next.initial),
            3 => next.finals.extend(reachable(rng)),
            4 => next.finals[0] = reachable(rng).unwrap_or(next.finals[0].clone()),
            // A resource that one transition takes and another gives back.
            5 | 6 => {
                let (resource, count) = (net.add_place(), rng.u64(1..=2));
                net.connect(Kind::Input, resource, transition);
                net.connect(Kind::Output, resource, rng.usize(..net.transitions.len()));
                for marking in next.finals.iter_mut().chain([&mut next.initial]) {
                    marking.insert(resource, count);
                }
            }
            // A branch that ends in a transition with no output.
            7 => {
                let (side, further) = (net.add_place(), net.add_place());
                net.connect(Kind::Output, side, transition);
                net.add_transition(&[side], &[further]);
                net.add_transition(&[further], &[]);
            }
            // Twice the cases.
            8 => {
                for marking in next.finals.iter_mut().chain([&mut next.initial]) {
                    marking.values_mut().for_each(|count| *count *= 2);
                }
            }
            // A transition with no input, which only an inhibitor arc may hold back.
            9 => {
                let source = net.add_transition(&[], &[place]);
                net.connect(Kind::Inhibitor, rng.usize(..net.places.len()), source);
            }
            _ if net.arcs.len() > 1 => _ = generate::toggle_arc(rng, net),
            _ => {}
        }
        next
    }
}

/// For each seed, a sound workflow net that is changed step by step. A change that makes it unsound
/// is usually taken back, so that sound nets get far from where they began.
pub fn family(seeds: std::ops::Range<u64>, features: Features) -> Vec<Accepting> {
    let mut nets = Vec::new();
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.usize(2..9);
        let net = generate::sound_net(rng, size, features);
        let game = Game::new(&net, false);
        let mut finals = game.list(game.start(), true).unwrap().markings;
        finals.retain(|marking| game.is_proper_end(marking));
        let mut current = Accepting {
            initial: game.start(),
            finals,
            net: net.clone(),
        };
        for _ in 0..8 {
            let next = current.changed(rng);
            if next.verdict() == Some("sound") || rng.u8(..8) == 0 {
                current = next.clone();
            }
            nets.push(next);
        }
    }
    nets
}
