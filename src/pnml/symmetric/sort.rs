//! Sorts: the sets of values that places and variables range over.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Obstacle, Read, id_of, is_constant, tag};
use crate::base::message::quoted;
use crate::xml::Element;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Sort<'t> {
    Dot,
    Bool,
    Range(i64, i64),
    /// The elements of a partition are one too.
    Enumeration(Rc<Enumeration<'t>>),
    /// It has two parts or more.
    Product(Rc<[Sort<'t>]>),
    /// Its values are single tokens, but there is no end of them. Holds the name of its element.
    Unlimited(&'t str),
}

pub(super) struct Enumeration<'t> {
    pub(super) element: Element<'t>,
    pub(super) constants: Vec<Element<'t>>,
    positions: FxHashMap<Cow<'t, str>, usize>,
}

/// An enumeration may be written out again wherever it is used.
impl PartialEq for Enumeration<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.element.name() == other.element.name() && self.positions == other.positions
    }
}

impl Eq for Enumeration<'_> {}

impl<'t> Enumeration<'t> {
    pub(super) fn read(element: Element<'t>) -> Read<Self> {
        let mut enumeration = Self {
            element,
            constants: Vec::new(),
            positions: FxHashMap::default(),
        };
        // A partition's other child is the sort that it divides.
        for constant in element
            .children()
            .filter(|&child| element.name() != "partition" || is_constant(child))
        {
            if !is_constant(constant) {
                return Err(Obstacle::new(
                    constant,
                    format!("{} is no constant of an enumeration", tag(constant)),
                ));
            }
            if enumeration
                .positions
                .insert(id_of(constant), enumeration.constants.len())
                .is_some()
            {
                let reason = format!("the constant {} is listed twice", quoted(&id_of(constant)));
                return Err(Obstacle::new(constant, reason));
            }
            enumeration.constants.push(constant);
        }
        Ok(enumeration)
    }

    pub(super) fn position(&self, constant: Element<'t>) -> Option<usize> {
        self.positions.get(&id_of(constant)).copied()
    }
}

impl Sort<'_> {
    /// How many values it has. `None` if they are too many to count.
    pub(super) fn size(&self) -> Option<u64> {
        match self {
            Sort::Dot => Some(1),
            Sort::Bool => Some(2),
            &Sort::Range(low, high) => {
                u64::try_from((i128::from(high) - i128::from(low) + 1).max(0)).ok()
            }
            Sort::Enumeration(enumeration) => Some(enumeration.constants.len() as u64),
            Sort::Product(parts) => parts
                .iter()
                .try_fold(1u64, |size, part| size.checked_mul(part.size()?)),
            Sort::Unlimited(_) => None,
        }
    }

    /// A color has values, and not without end.
    pub(super) fn require_values(&self, at: Element<'_>) -> Read<()> {
        match self {
            Sort::Product(parts) => parts.iter().try_for_each(|part| part.require_values(at)),
            Sort::Unlimited(name) => Err(Obstacle::new(
                at,
                format!("the sort `<{name}>` is not finite"),
            )),
            _ if self.size() == Some(0) => Err(Obstacle::new(at, "this sort has no values")),
            _ => Ok(()),
        }
    }

    pub(super) fn part_count(&self) -> usize {
        match self {
            Sort::Product(parts) => 1 + parts.iter().map(Sort::part_count).sum::<usize>(),
            _ => 1,
        }
    }
}
