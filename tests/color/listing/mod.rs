//! Colored nets by brute force: random nets, and a listing of all their colored markings.
//! It shares no code with the product, so that it can judge it.

mod cases;
mod generate;

use std::collections::{BTreeMap, BTreeSet, HashMap};

pub use cases::Val;
#[allow(unused_imports)] // Each crate that includes this uses one of them.
pub use generate::random_net_in;

const MOST_MARKINGS: usize = 3000;

pub struct Place {
    pub color: Option<&'static str>,
    pub values: Vec<Val>,
}

pub struct Transition {
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    pub transformer: Option<String>,
    /// One value for each of `inputs`, and all that they can give for `outputs`.
    pub pairs: BTreeMap<Vec<Val>, Vec<Vec<Val>>>,
}

/// Place `n` has the id `pn`, transition `n` the id `tn`. The start place is `p0`.
pub struct ColoredNet {
    /// Of the notation.
    pub version: u8,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
}

/// Sorted tokens.
pub type Marking = Vec<(usize, Val)>;

pub struct Listing {
    /// Each reachable marking, and whether it can reach a final one.
    pub can_end: HashMap<Marking, bool>,
    pub fired: BTreeSet<usize>,
    /// Each input, with each final marking that it can lead to.
    pub summary: BTreeSet<(Val, Marking)>,
    pub is_sound: bool,
}

pub const DECLARATIONS: &str =
    "color Flag = Lo | Hi\ncolor Small = 0..2\ncolor Checked = 1..3 | ERR";

impl ColoredNet {
    /// The same arcs, with plain tokens.
    pub fn without_colors(&self) -> Self {
        let plain = |places: &[usize]| vec![Val::Plain; places.len()];
        let transitions = self.transitions.iter().map(
            |Transition {
                 inputs, outputs, ..
             }| Transition {
                inputs: inputs.clone(),
                outputs: outputs.clone(),
                transformer: None,
                pairs: BTreeMap::from([(plain(inputs), vec![plain(outputs)])]),
            },
        );
        let place = |_| Place {
            color: None,
            values: vec![Val::Plain],
        };
        Self {
            version: self.version,
            places: self.places.iter().map(place).collect(),
            transitions: transitions.collect(),
        }
    }

    fn is_final(&self, marking: &Marking) -> bool {
        let is_end_place = |place: usize| {
            self.transitions
                .iter()
                .all(|transition| !transition.inputs.contains(&place))
        };
        marking.iter().all(|token| is_end_place(token.0))
            && marking.windows(2).all(|pair| pair[0].0 != pair[1].0)
    }

    pub fn successors(&self, marking: &Marking) -> Vec<(usize, Marking)> {
        let mut successors = Vec::new();
        for (index, transition) in self.transitions.iter().enumerate() {
            let on = |place: &usize| {
                (0..marking.len())
                    .filter(|&at| marking[at].0 == *place)
                    .collect()
            };
            for taken in product(&transition.inputs.iter().map(on).collect::<Vec<_>>()) {
                let values: Vec<Val> = taken.iter().map(|&at| marking[at].1.clone()).collect();
                for outputs in transition.pairs.get(&values).into_iter().flatten() {
                    let kept = (0..marking.len())
                        .filter(|at| !taken.contains(at))
                        .map(|at| marking[at].clone());
                    let mut next: Marking = kept
                        .chain(transition.outputs.iter().copied().zip(outputs.clone()))
                        .collect();
                    next.sort();
                    successors.push((index, next));
                }
            }
        }
        successors
    }

    /// `None` if there are too many markings.
    pub fn list(&self) -> Option<Listing> {
        let mut markings: Vec<Marking> = self.places[0]
            .values
            .iter()
            .map(|value| vec![(0, value.clone())])
            .collect();
        let mut numbers: HashMap<Marking, usize> = markings.iter().cloned().zip(0..).collect();
        let (mut before, mut fired) = (vec![Vec::new(); markings.len()], BTreeSet::new());
        let mut at = 0;
        while at < markings.len() {
            if markings.len() > MOST_MARKINGS || markings[at].len() > 6 {
                return None;
            }
            for (transition, next) in self.successors(&markings[at]) {
                fired.insert(transition);
                let number = *numbers.entry(next.clone()).or_insert_with(|| {
                    markings.push(next);
                    before.push(Vec::new());
                    markings.len() - 1
                });
                before[number].push(at);
            }
            at += 1;
        }
        let (mut can_end, mut summary) = (vec![false; markings.len()], BTreeSet::new());
        for end in (0..markings.len()).filter(|&at| self.is_final(&markings[at])) {
            let (mut open, mut seen) = (vec![end], vec![false; markings.len()]);
            while let Some(at) = open.pop() {
                if !std::mem::replace(&mut seen[at], true) {
                    can_end[at] = true;
                    summary.extend(
                        self.places[0]
                            .values
                            .get(at)
                            .map(|input| (input.clone(), markings[end].clone())),
                    );
                    open.extend(&before[at]);
                }
            }
        }
        let is_sound = !can_end.contains(&false) && fired.len() == self.transitions.len();
        Some(Listing {
            can_end: markings.into_iter().zip(can_end).collect(),
            fired,
            summary,
            is_sound,
        })
    }

    pub fn pnml(&self) -> String {
        let label = |name: &str, text: Option<&str>| {
            let text = text.map(|text| text.replace('<', "&lt;"));
            text.map(|text| {
                let tool = format!(
                    "<toolspecific tool=\"pnml-lsp\" version=\"{}\">",
                    self.version
                );
                format!("{tool}<{name}>{text}</{name}></toolspecific>")
            })
            .unwrap_or_default()
        };
        let mut lines = vec![
            "<pnml><net id=\"random\">".to_owned(),
            label("declarations", Some(DECLARATIONS)),
        ];
        for (index, place) in self.places.iter().enumerate() {
            lines.push(format!(
                "<place id=\"p{index}\">{}</place>",
                label("color", place.color)
            ));
        }
        for (index, transition) in self.transitions.iter().enumerate() {
            let transformer = label("transformer", transition.transformer.as_deref());
            lines.push(format!(
                "<transition id=\"t{index}\">{transformer}</transition>"
            ));
            let inputs = transition
                .inputs
                .iter()
                .map(|place| (format!("p{place}"), format!("t{index}")));
            let outputs = transition
                .outputs
                .iter()
                .map(|place| (format!("t{index}"), format!("p{place}")));
            let arc =
                |(from, to)| format!("<arc id=\"{from}{to}\" source=\"{from}\" target=\"{to}\"/>");
            lines.extend(inputs.chain(outputs).map(arc));
        }
        lines.join("\n") + "\n</net></pnml>\n"
    }
}

/// Each way to take one item from each list.
fn product<T: Clone>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    lists.iter().fold(vec![Vec::new()], |starts, list| {
        starts
            .iter()
            .flat_map(|start| {
                list.iter()
                    .map(move |item| [&start[..], std::slice::from_ref(item)].concat())
            })
            .collect()
    })
}
