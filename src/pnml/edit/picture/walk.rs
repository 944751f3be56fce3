//! Reads a picture from the tree.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::{Line, Operator, Page, Picture, Shape, double_arcs, effect_of, id_from_ends, id_in};
use crate::pnml::edit::{dialect, is_high_level};
use crate::pnml::{Names, is_arc_name, is_foreign};
use crate::xml::Element;

/// The elements of a net, each with the index of its page.
#[derive(Default)]
struct Found<'t> {
    pages: Vec<Page<'t>>,
    page_ids: FxHashSet<String>,
    nodes: Vec<(Element<'t>, usize)>,
    arcs: Vec<(Element<'t>, usize)>,
}

fn is_node(element: Element<'_>) -> bool {
    matches!(
        element.name(),
        "place" | "transition" | "referencePlace" | "referenceTransition"
    )
}

/// `wanted`, with a number behind it if it is taken.
fn unique(wanted: String, is_taken: impl Fn(&str) -> bool, number: usize) -> String {
    let mut id = wanted;
    while is_taken(&id) {
        id = format!("{id} #{number}");
    }
    id
}

impl<'t> Found<'t> {
    fn add_page(&mut self, element: Element<'t>, id: String, parent: Option<usize>) -> usize {
        let id = unique(id, |id| self.page_ids.contains(id), self.pages.len());
        self.page_ids.insert(id.clone());
        self.pages.push(Page {
            id,
            parent,
            element,
            holder: element
                .child("net")
                .filter(|_| element.name() == "page")
                .unwrap_or(element),
        });
        self.pages.len() - 1
    }

    fn walk(&mut self, net: Element<'t>, id: String) {
        let is_part = |child: Element<'_>| is_node(child) || is_arc_name(child.name());
        let is_page = net.children().any(is_part) || net.child("page").is_none();
        let top = is_page.then(|| self.add_page(net, id, None));
        let mut open = vec![(net.children(), top)];
        while let Some((children, page)) = open.last_mut() {
            let mut page = *page;
            let Some(element) = children.next() else {
                open.pop();
                continue;
            };
            if is_foreign(element, net) {
                continue;
            }
            match (element.name(), page) {
                ("page", _) => {
                    let id = element.value("id").unwrap_or("page".into());
                    page = Some(self.add_page(element, id.into_owned(), page));
                }
                (_, Some(page)) if is_node(element) => self.nodes.push((element, page)),
                (name, Some(page)) if is_arc_name(name) => self.arcs.push((element, page)),
                _ => {}
            }
            // An element that lacks its end tag may have swallowed the ones after it.
            if matches!(element.name(), "page" | "net") || element.is_unclosed() {
                open.push((element.children(), page));
            }
        }
    }
}

impl<'t> Picture<'t> {
    pub(crate) fn new(names: Names<'t>) -> Self {
        let mut found = Found::default();
        let nets: Vec<Element<'t>> = names.components().collect();
        for &net in &nets {
            let id = (nets.len() > 1).then(|| id_in(net, "id").into_owned());
            found.walk(net, id.unwrap_or_default());
        }
        if found.pages.is_empty() {
            found.add_page(nets[0], String::new(), None);
        }
        let mut picture = Self {
            names,
            is_high_level: names.model.is_high_level || is_high_level(names),
            dialect: dialect::of(nets[0], found.nodes.iter().map(|&(node, _)| node)),
            pages: found.pages,
            arcs: found.arcs,
            shapes: Vec::new(),
            lines: Vec::new(),
            shapes_by_id: FxHashMap::default(),
            lines_by_id: FxHashMap::default(),
        };
        picture.add_shapes(&found.nodes);
        picture.add_lines();
        picture.name_lines();
        picture
    }

    fn add_shapes(&mut self, nodes: &[(Element<'t>, usize)]) {
        let subprocesses: FxHashMap<&str, usize> = (self.pages.iter().zip(0..))
            .filter(|(page, _)| page.holder.id() != page.element.id())
            .map(|(page, index)| (page.id.as_str(), index))
            .collect();
        let mut operators: FxHashMap<(usize, String), usize> = FxHashMap::default();
        for &(element, page) in nodes {
            let id = id_in(element, "id").into_owned();
            if id.is_empty() {
                continue;
            }
            let (operator, operator_id) = Operator::of(element).unzip();
            let next = self.shapes.len();
            let index = operator_id.map_or(next, |id| *operators.entry((page, id)).or_insert(next));
            self.shapes_by_id.entry(id.clone()).or_default().push(index);
            let is_place = element.name().ends_with("lace");
            if let Some(shape) = self.shapes.get_mut(index) {
                shape.parts.push(element);
                if shape.is_place && !is_place {
                    (shape.element, shape.is_place) = (element, false);
                }
                continue;
            }
            self.shapes.push(Shape {
                opens: subprocesses.get(id.as_str()).copied().filter(|_| !is_place),
                id,
                is_place,
                page,
                element,
                parts: vec![element],
                operator,
            });
        }
        let mut operators: Vec<(usize, String)> = operators
            .into_iter()
            .map(|((_, id), index)| (index, id))
            .collect();
        operators.sort_unstable();
        for (index, id) in operators {
            if !id.is_empty() && !self.shapes_by_id.contains_key(&id) {
                self.shapes[index].id.clone_from(&id);
                self.shapes_by_id.insert(id, smallvec![index]);
            }
        }
    }

    fn add_lines(&mut self) {
        let mut lines: Vec<Line<'t>> = Vec::with_capacity(self.arcs.len());
        let mut shared: FxHashMap<(String, String), usize> = FxHashMap::default();
        let double: FxHashSet<_> = double_arcs(self.names).collect();
        for &(element, page) in &self.arcs {
            // TAPAAL's `<transportArc>` leads from a place through a transition to a place.
            let stops: &[&str] = match element.attribute("transition") {
                Some(_) => &["source", "transition", "target"],
                None if double.contains(&element.id()) => &["source", "target", "source"],
                None => &["source", "target"],
            };
            for ends in stops.windows(2) {
                let [(source, from_operator), (target, to_operator)] = [0, 1].map(|end| {
                    let id = id_in(element, ends[end]);
                    match self.shape_on(&id, Some(page)) {
                        Some(shape) => (shape.id.clone(), shape.operator.is_some()),
                        None => (id.into_owned(), false),
                    }
                });
                if source.is_empty() || target.is_empty() || from_operator && source == target {
                    continue;
                }
                if from_operator || to_operator {
                    let key = (source.clone(), target.clone());
                    let index = *shared.entry(key).or_insert(lines.len());
                    if let Some(line) = lines.get_mut(index) {
                        line.elements.push(element);
                        continue;
                    }
                }
                let (kind, weight) = effect_of(self.names, element);
                lines.push(Line {
                    id: id_in(element, "id").into_owned(),
                    source,
                    target,
                    page,
                    elements: vec![element],
                    kind,
                    weight,
                });
            }
        }
        self.lines = lines;
    }

    fn name_lines(&mut self) {
        let mut uses: FxHashMap<String, usize> = FxHashMap::default();
        let pages = self.pages.iter().map(|page| &page.id);
        for id in self.lines.iter().map(|line| &line.id).chain(pages) {
            *uses.entry(id.clone()).or_default() += 1;
        }
        for (index, line) in self.lines.iter_mut().enumerate() {
            let is_taken =
                |id: &str| self.shapes_by_id.contains_key(id) || self.lines_by_id.contains_key(id);
            if line.id.is_empty() || uses[&line.id] > 1 || is_taken(&line.id) {
                line.id = unique(id_from_ends(&line.source, &line.target), is_taken, index);
            }
            self.lines_by_id.insert(line.id.clone(), index);
        }
    }
}
