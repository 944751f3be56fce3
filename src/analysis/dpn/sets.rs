//! Sets of values, each stored once. The markings of a concurrent net share few sets, so each
//! operation is worked out once and then looked up.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::index::index_type;
use crate::data::linear::{Effort, Limited, Union};

index_type!(
    /// The default is the empty set.
    SetId
);

impl SetId {
    pub(super) const NONE: Self = Self::new(0);
    pub(super) const ALL: Self = Self::new(1);
}

pub(super) struct Sets {
    stored: IndexSet<Rc<Union>, FxBuildHasher>,
    unions: FxHashMap<(SetId, SetId), SetId>,
    inclusions: FxHashMap<[SetId; 3], bool>,
}

impl Sets {
    pub(super) fn new() -> Self {
        Self {
            stored: [Union::none(), Union::all()]
                .into_iter()
                .map(Rc::new)
                .collect(),
            unions: FxHashMap::default(),
            inclusions: FxHashMap::default(),
        }
    }

    pub(super) fn get(&self, id: SetId) -> Rc<Union> {
        self.stored[id.index()].clone()
    }

    pub(super) fn store(&mut self, set: Union) -> SetId {
        SetId::new(self.stored.insert_full(Rc::new(set)).0)
    }

    pub(super) fn or(&mut self, old: SetId, new: SetId, effort: &Effort) -> Limited<SetId> {
        match (old, new) {
            (SetId::ALL, _) | (_, SetId::NONE) => return Ok(old),
            (SetId::NONE, _) | (_, SetId::ALL) => return Ok(new),
            _ if old == new => return Ok(old),
            _ => {}
        }
        if let Some(&known) = self.unions.get(&(old, new)) {
            return Ok(known);
        }
        let union = self.store(self.get(old).or_simplified(&self.get(new), effort)?);
        self.unions.insert((old, new), union);
        Ok(union)
    }

    pub(super) fn includes(
        &mut self,
        outer: SetId,
        inner: SetId,
        effort: &Effort,
    ) -> Limited<bool> {
        self.includes_both(outer, inner, SetId::ALL, effort)
    }

    /// Whether `outer` has each point that `one` and `other` have in common.
    pub(super) fn includes_both(
        &mut self,
        outer: SetId,
        one: SetId,
        other: SetId,
        effort: &Effort,
    ) -> Limited<bool> {
        if outer == SetId::ALL
            || [one, other]
                .iter()
                .any(|&id| id == outer || id == SetId::NONE)
        {
            return Ok(true);
        }
        if let Some(&known) = self.inclusions.get(&[outer, one, other]) {
            return Ok(known);
        }
        let common = match other {
            SetId::ALL => self.get(one),
            _ => Rc::new(self.get(one).and(&self.get(other), effort)?),
        };
        let includes = self.get(outer).includes(&common, effort)?;
        self.inclusions.insert([outer, one, other], includes);
        Ok(includes)
    }
}
