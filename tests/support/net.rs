//! A net as the tests see it, with a reader and a writer of their own.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Input,
    Output,
    Read,
    Inhibitor,
    Reset,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arc {
    pub kind: Kind,
    pub place: usize,
    pub transition: usize,
    pub weight: u32,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Net {
    pub places: Vec<String>,
    pub transitions: Vec<String>,
    pub arcs: Vec<Arc>,
}

fn escaped(id: &str) -> String {
    id.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('"', "&quot;")
}

/// Some files have comments that a strict parser refuses.
pub fn without_comments(text: &str) -> String {
    let mut parts = text.split("<!--");
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| text + part.split_once("-->").unwrap().1)
}

impl Net {
    /// Reads transitions such as `split: i -> a b; join: a b*2 !c ?d ~e -> o`, where `*2` is a
    /// weight, `!` an inhibitor arc, `?` a read arc and `~` a reset arc.
    pub fn sketch(sketch: &str) -> Self {
        let mut net = Self::default();
        for line in sketch
            .split([';', '\n'])
            .filter(|line| !line.trim().is_empty())
        {
            let (name, arcs) = line.split_once(':').unwrap();
            let (inputs, outputs) = arcs.split_once("->").unwrap();
            net.transitions.push(name.trim().to_owned());
            for (side, plain) in [(inputs, Kind::Input), (outputs, Kind::Output)] {
                for word in side.split_whitespace() {
                    let (word, weight) = word
                        .split_once('*')
                        .map_or((word, 1), |(word, n)| (word, n.parse().unwrap()));
                    let marks = [
                        ('!', Kind::Inhibitor),
                        ('?', Kind::Read),
                        ('~', Kind::Reset),
                    ];
                    let marked = marks
                        .iter()
                        .find_map(|&(mark, kind)| Some((word.strip_prefix(mark)?, kind)));
                    let (id, kind) = marked.unwrap_or((word, plain));
                    let place = net
                        .places
                        .iter()
                        .position(|place| place == id)
                        .unwrap_or_else(|| {
                            net.places.push(id.to_owned());
                            net.places.len() - 1
                        });
                    net.arcs.push(Arc {
                        kind,
                        place,
                        transition: net.transitions.len() - 1,
                        weight,
                    });
                }
            }
        }
        net
    }

    /// Reads a file with one net whose arcs name its nodes directly.
    pub fn from_pnml(text: &str) -> Self {
        let text = without_comments(text);
        let document = roxmltree::Document::parse(&text).unwrap();
        let named = |name: &'static str| {
            document
                .descendants()
                .filter(move |node| node.tag_name().name() == name)
        };
        let ids = |name| {
            named(name)
                .filter_map(|node| node.attribute("id"))
                .map(str::to_owned)
                .collect::<Vec<_>>()
        };
        let (places, transitions) = (ids("place"), ids("transition"));
        let index = |ids: &[String]| {
            ids.iter()
                .cloned()
                .zip(0..)
                .collect::<HashMap<String, usize>>()
        };
        let (place_of, transition_of) = (index(&places), index(&transitions));
        let arcs = named("arc").map(|arc| {
            let [source, target] = ["source", "target"].map(|end| arc.attribute(end).unwrap());
            let inscription = arc
                .children()
                .find(|child| child.tag_name().name() == "inscription");
            let number = inscription.and_then(|label| {
                label
                    .descendants()
                    .find_map(|node| node.text()?.trim().parse().ok())
            });
            let label = arc.children().find(|child| child.has_tag_name("arctype"));
            let labeled = label.and_then(|label| label.first_element_child()?.text());
            let written = arc.attribute("type").or(labeled);
            let (kind, place, transition) = match (place_of.get(source), written) {
                (None, _) => (Kind::Output, place_of[target], source),
                (Some(&place), Some("inhibitor")) => (Kind::Inhibitor, place, target),
                (Some(&place), Some("read")) => (Kind::Read, place, target),
                (Some(&place), Some("reset")) => (Kind::Reset, place, target),
                (Some(&place), _) => (Kind::Input, place, target),
            };
            Arc {
                kind,
                place,
                transition: transition_of[transition],
                weight: (arc
                    .attribute("weight")
                    .and_then(|weight| weight.parse().ok()))
                .or(number)
                .unwrap_or(1),
            }
        });
        Self {
            arcs: arcs.collect(),
            places,
            transitions,
        }
    }

    /// One node or arc a line, valid against the ISO grammar if all arcs are inputs and outputs.
    pub fn to_pnml(&self) -> String {
        self.to_pnml_from(
            &self
                .sources()
                .into_iter()
                .take(1)
                .map(|place| (place, 1))
                .collect(),
        )
    }

    /// With these initial tokens, by place.
    pub fn to_pnml_from(&self, initial: &BTreeMap<usize, u64>) -> String {
        let mut text = String::from(concat!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
            "<pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">\n",
            "  <net id=\"net\" type=\"http://www.pnml.org/version-2009/grammar/ptnet\">\n",
            "    <page id=\"page\">\n",
        ));

        for (index, id) in self.places.iter().enumerate() {
            let rest = match initial.get(&index) {
                Some(count) => {
                    format!("><initialMarking><text>{count}</text></initialMarking></place>")
                }
                None => "/>".to_owned(),
            };
            writeln!(text, "      <place id=\"{}\"{rest}", escaped(id)).unwrap();
        }
        for id in &self.transitions {
            writeln!(text, "      <transition id=\"{}\"/>", escaped(id)).unwrap();
        }
        for (index, arc) in self.arcs.iter().enumerate() {
            let [source, target] = self.ends(arc).map(escaped);
            let kind = match arc.kind {
                Kind::Input | Kind::Output => String::new(),
                special => format!(" type=\"{special:?}\"").to_lowercase(),
            };
            let rest = match arc.weight {
                1 => "/>".to_owned(),
                weight => format!("><inscription><text>{weight}</text></inscription></arc>"),
            };
            writeln!(
                text,
                "      <arc id=\"arc{index}\" source=\"{source}\" target=\"{target}\"{kind}{rest}"
            )
            .unwrap();
        }
        text + "    </page>\n  </net>\n</pnml>\n"
    }

    /// The ids of the arc's source and target.
    pub fn ends(&self, arc: &Arc) -> [&str; 2] {
        let (place, transition) = (&self.places[arc.place], &self.transitions[arc.transition]);
        if arc.kind == Kind::Output {
            [transition, place]
        } else {
            [place, transition]
        }
    }

    pub fn add_place(&mut self) -> usize {
        self.places.push(format!("p{}", self.places.len()));
        self.places.len() - 1
    }

    pub fn add_transition(&mut self, inputs: &[usize], outputs: &[usize]) -> usize {
        let transition = self.transitions.len();
        self.transitions.push(format!("t{transition}"));
        inputs
            .iter()
            .for_each(|&place| self.connect(Kind::Input, place, transition));
        outputs
            .iter()
            .for_each(|&place| self.connect(Kind::Output, place, transition));
        transition
    }

    pub fn connect(&mut self, kind: Kind, place: usize, transition: usize) {
        self.arcs.push(Arc {
            kind,
            place,
            transition,
            weight: 1,
        });
    }

    /// The places that the transition has arcs of this kind with, in order.
    pub fn around(&self, transition: usize, kind: Kind) -> Vec<usize> {
        let arcs = self
            .arcs
            .iter()
            .filter(|arc| arc.transition == transition && arc.kind == kind);
        let mut places: Vec<usize> = arcs.map(|arc| arc.place).collect();
        places.sort();
        places
    }

    fn places_without(&self, kinds: &[Kind]) -> Vec<usize> {
        let mut has = vec![false; self.places.len()];
        self.arcs
            .iter()
            .filter(|arc| kinds.contains(&arc.kind))
            .for_each(|arc| has[arc.place] = true);
        (0..has.len()).filter(|&place| !has[place]).collect()
    }

    pub fn sources(&self) -> Vec<usize> {
        self.places_without(&[Kind::Output])
    }

    pub fn sinks(&self) -> Vec<usize> {
        self.places_without(&[Kind::Input, Kind::Reset])
    }

    /// Whether all arcs are plain, and transitions that share an input place share all of them.
    pub fn is_free_choice(&self) -> bool {
        let mut inputs = vec![Vec::new(); self.transitions.len()];
        self.arcs
            .iter()
            .filter(|arc| arc.kind == Kind::Input)
            .for_each(|arc| inputs[arc.transition].push(arc.place));
        inputs.iter_mut().for_each(|places| places.sort());
        let mut first_taker = HashMap::new();
        self.arcs.iter().all(|arc| match arc.kind {
            Kind::Input => {
                arc.weight == 1
                    && inputs[*first_taker.entry(arc.place).or_insert(arc.transition)]
                        == inputs[arc.transition]
            }
            other => arc.weight == 1 && other == Kind::Output,
        })
    }
}
