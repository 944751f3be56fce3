//! Finds what the ids in sorts and terms stand for.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::sort::{Enumeration, Sort};
use super::{
    DEEPEST_TERM, Obstacle, Read, id_of, is_constant, meaning, only_child, tag, whole_number,
};
use crate::base::message::quoted;
use crate::pnml::pages::Pages;
use crate::xml::{Element, ElementId};

/// Operators that call each other can double in size with each one, so a net may take only so many
/// steps: these, and some for each of its elements.
const BASE_WORK: usize = 500_000;
const WORK_PER_ELEMENT: usize = 64;

/// Products of products can double in size with each declaration.
const MOST_PARTS: usize = 1000;

/// Keeps a file of many nets from taking quadratic time.
const MOST_SIBLINGS: usize = 200;

/// Some tools use names as ids, so a sort and a variable may have the same one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Namespace {
    Sort,
    Variable,
    Operator,
}

pub(in crate::pnml) struct Declarations<'t> {
    /// In document order.
    pub(super) all: Vec<Element<'t>>,
    by_id: FxHashMap<(Namespace, Cow<'t, str>), Vec<Element<'t>>>,
    sorts: RefCell<FxHashMap<ElementId, Read<Sort<'t>>>>,
    work: Cell<usize>,
}

fn namespace(declaration: Element<'_>) -> Option<Namespace> {
    match declaration.name() {
        "namedsort" | "partition" | "arbitrarysort" => Some(Namespace::Sort),
        // A parameter is known only inside its operator.
        "variabledecl" if declaration.parent()?.name() != "parameter" => Some(Namespace::Variable),
        "feconstant" | "partitionelement" | "namedoperator" | "arbitraryoperator" => {
            Some(Namespace::Operator)
        }
        _ => None,
    }
}

impl<'t> Declarations<'t> {
    pub(in crate::pnml) fn gather(pages: &Pages<'t>) -> Self {
        let own = || {
            pages
                .others
                .iter()
                .copied()
                .filter(|label| label.name() == "declaration")
        };
        // TAPAAL declares once for the whole file.
        let siblings = pages
            .net
            .parent()
            .filter(|_| own().next().is_none())
            .into_iter()
            .flat_map(Element::children);
        let beside = siblings
            .take(MOST_SIBLINGS)
            .find(|sibling| sibling.name() == "declaration");
        let types = pages
            .nodes
            .iter()
            .filter_map(|(node, _)| node.child("type"));
        let mut declarations = Self {
            all: Vec::new(),
            by_id: FxHashMap::default(),
            sorts: RefCell::default(),
            work: Cell::new(BASE_WORK + WORK_PER_ELEMENT * pages.net.descendants().len()),
        };
        for element in own()
            .chain(beside)
            .chain(types)
            .flat_map(Element::descendants)
        {
            if let Some(namespace) = namespace(element) {
                declarations.all.push(element);
                declarations
                    .by_id
                    .entry((namespace, id_of(element)))
                    .or_default()
                    .push(element);
            }
        }
        declarations
    }

    pub(super) fn spend(&self, steps: usize, at: Element<'_>) -> Read<()> {
        let left = self.work.get().checked_sub(steps);
        self.work.set(left.unwrap_or(0));
        left.map(drop).ok_or_else(|| {
            Obstacle::new(
                at,
                "the net's terms are too large once they are written out",
            )
        })
    }

    /// The declarations that an element refers to. Only a constant has several: one in each sort
    /// that shares it.
    pub(super) fn behind(&self, user: Element<'t>) -> Read<&[Element<'t>]> {
        let (namespace, attribute, kind) = match user.name() {
            "usersort" => (Namespace::Sort, "declaration", "sort"),
            "partitionelementof" => (Namespace::Sort, "refpartition", "partition"),
            "variable" => (Namespace::Variable, "refvariable", "variable"),
            _ => (Namespace::Operator, "declaration", "constant or operator"),
        };
        let id = user
            .value(attribute)
            .ok_or_else(|| Obstacle::new(user, format!("{} has no `{attribute}`", tag(user))))?;
        let obstacle =
            |what: &str| Obstacle::new(user, format!("the {kind} {} is {what}", quoted(&id)));
        let found = self
            .by_id
            .get(&(namespace, id.clone()))
            .ok_or_else(|| obstacle("not declared"))?;
        self.spend(found.len(), user)?;
        if found.len() > 1 && !found.iter().all(|&declaration| is_constant(declaration)) {
            return Err(obstacle("declared twice"));
        }
        Ok(found)
    }

    /// The sort `<dot/>`, if a `<useroperator>` names it. That is how TAPAAL writes a plain token.
    pub(super) fn dot_named_by(&self, user: Element<'t>) -> Option<Element<'t>> {
        let sorts = self
            .by_id
            .get(&(Namespace::Sort, user.value("declaration")?))?;
        sorts[0].child("dot")
    }

    /// The first declaration with the id of this constant.
    pub(super) fn first_of(&self, constant: Element<'t>) -> Option<Element<'t>> {
        self.by_id
            .get(&(Namespace::Operator, id_of(constant)))?
            .first()
            .copied()
    }

    pub(super) fn declaration(&self, user: Element<'t>) -> Read<Element<'t>> {
        Ok(self.behind(user)?[0])
    }
}

impl<'t> Declarations<'t> {
    /// A place without a type holds plain tokens.
    pub(super) fn sort_of_place(&self, place: Element<'t>) -> Read<Sort<'t>> {
        self.remembered(place, || {
            meaning(place, "type")?.map_or(Ok(Sort::Dot), |sort| self.sort(sort))
        })
    }

    /// The sort of a variable's declaration, or of `<all>`.
    pub(super) fn sort_inside(&self, holder: Element<'t>) -> Read<Sort<'t>> {
        self.sort(only_child(holder)?)
    }

    pub(super) fn sort(&self, element: Element<'t>) -> Read<Sort<'t>> {
        self.sort_at(element, 0)
    }

    fn remembered(
        &self,
        element: Element<'t>,
        read: impl FnOnce() -> Read<Sort<'t>>,
    ) -> Read<Sort<'t>> {
        if let Some(known) = self.sorts.borrow().get(&element.id()) {
            return known.clone();
        }
        let sort = read();
        self.sorts.borrow_mut().insert(element.id(), sort.clone());
        sort
    }

    fn sort_at(&self, element: Element<'t>, depth: usize) -> Read<Sort<'t>> {
        if depth > DEEPEST_TERM {
            let reason = format!(
                "a sort is defined by itself, or nested more than {DEEPEST_TERM} levels deep"
            );
            return Err(Obstacle::new(element, reason));
        }
        self.remembered(element, || self.read_sort(element, depth + 1))
    }

    fn read_sort(&self, element: Element<'t>, depth: usize) -> Read<Sort<'t>> {
        Ok(match element.name() {
            "dot" => Sort::Dot,
            "bool" => Sort::Bool,
            "finiteintrange" => Sort::Range(
                whole_number(element, "start")?,
                whole_number(element, "end")?,
            ),
            "finiteenumeration" | "cyclicenumeration" | "partition" => {
                Sort::Enumeration(Rc::new(Enumeration::read(element)?))
            }
            "usersort" => self.sort_at(self.declaration(element)?, depth)?,
            "namedsort" => self.sort_at(only_child(element)?, depth)?,
            "productsort" => {
                let parts = element
                    .children()
                    .map(|part| self.sort_at(part, depth))
                    .collect::<Read<Vec<_>>>()?;
                if parts.iter().map(Sort::part_count).sum::<usize>() >= MOST_PARTS {
                    return Err(Obstacle::new(
                        element,
                        format!("this product has more than {MOST_PARTS} parts"),
                    ));
                }
                match &parts[..] {
                    [] => Sort::Dot,
                    [only] => only.clone(),
                    _ => Sort::Product(parts.into()),
                }
            }
            name @ ("integer" | "natural" | "positive" | "string" | "list" | "arbitrarysort") => {
                Sort::Unlimited(name)
            }
            _ => {
                return Err(Obstacle::new(
                    element,
                    format!("the sort {} is not understood", tag(element)),
                ));
            }
        })
    }
}
