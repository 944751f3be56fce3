//! Boolean formulas over the bits of tokens, as binary decision diagrams.
//!
//! Each formula numbers its own variables. So a net may have any number of bits, formulas can be
//! shared between threads, and moving one to other tracks does not touch its diagram.

use std::borrow::Cow;
use std::cell::Cell;
use std::sync::Arc;

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable, op_function};
use num_bigint::BigUint;

use crate::data::solver::budget::{Bounded, Budget, Stop};
use crate::data::solver::column::{Column, Track};
use crate::net::PlaceId;

/// One bit of one token. Diagrams order their variables as the fields do here: bits of the same
/// weight in values that flow into each other are neighbours, which keeps copies and sums small.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bit {
    pub(super) group: u32,
    pub(super) level: u8,
    pub(super) part: u16,
    pub(crate) place: PlaceId,
    /// Orders the bits of a narrow field, which all have one level.
    pub(super) digit: u8,
    pub(crate) track: Track,
}

/// What an operation costs before it visits any node.
const OVERHEAD: u64 = 8;
/// The library asks for the result of an operator about this often for each node that it visits.
const CALLS_PER_NODE: u64 = 4;
/// How often a running operation looks whether it has been cancelled.
const CALLS_PER_CHECK: u64 = 4096;
/// The library numbers its variables in 16 bits, and keeps two numbers for itself.
const MOST_BITS: usize = u16::MAX as usize - 2;

#[derive(Debug, Clone)]
pub(crate) struct Diagram {
    /// In ascending order: the diagram's variable `n` is `bits[n]`.
    bits: Arc<[Bit]>,
    diagram: Arc<Bdd>,
}

impl Bit {
    pub(crate) fn column(self) -> Column {
        Column {
            place: self.place,
            track: self.track,
        }
    }
}

type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

fn terminals(bits: usize) -> Vec<BddNode> {
    vec![BddNode::mk_zero(bits as u16), BddNode::mk_one(bits as u16)]
}

fn diagram(nodes: &[BddNode]) -> Bdd {
    Bdd::from_nodes(nodes).expect("the variables are in order")
}

impl Diagram {
    pub(crate) fn constant(truth: bool) -> Self {
        thread_local! {
            static CONSTANTS: [Diagram; 2] = [false, true].map(Diagram::terminal);
        }
        CONSTANTS.with(|constants| constants[usize::from(truth)].clone())
    }

    fn terminal(truth: bool) -> Self {
        Self {
            bits: Arc::new([]),
            diagram: Arc::new(diagram(&terminals(0)[..=usize::from(truth)])),
        }
    }

    /// Holds when each of these distinct bits has its value.
    pub(super) fn cube(mut values: Vec<(Bit, bool)>) -> Bounded<Self> {
        if values.len() > MOST_BITS {
            return Err(Stop::OverBudget);
        }
        values.sort_unstable();
        let mut nodes = terminals(values.len());
        for (index, &(_, value)) in values.iter().enumerate().rev() {
            let (no, rest) = (BddPointer::zero(), BddPointer::from_index(nodes.len() - 1));
            let (low, high) = if value { (no, rest) } else { (rest, no) };
            nodes.push(BddNode::mk_node(BddVariable::from_index(index), low, high));
        }
        Ok(Self {
            bits: values.iter().map(|&(bit, _)| bit).collect(),
            diagram: Arc::new(diagram(&nodes)),
        })
    }

    pub(crate) fn is_false(&self) -> bool {
        self.diagram.is_false()
    }

    pub(crate) fn bit_count(&self) -> usize {
        self.bits.len()
    }

    pub(crate) fn as_constant(&self) -> Option<bool> {
        self.diagram.as_bool()
    }

    /// Keeps only the bits that the diagram tests.
    fn trimmed(bits: Arc<[Bit]>, found: Bdd) -> Self {
        if let Some(truth) = found.as_bool() {
            return Self::constant(truth);
        }
        let mut is_used = vec![false; bits.len()];
        found
            .pointers()
            .skip(2)
            .for_each(|node| is_used[found.var_of(node).to_index()] = true);
        let whole = Self {
            bits,
            diagram: Arc::new(found),
        };
        if is_used.iter().all(|&used| used) {
            return whole;
        }
        let bits: Arc<[Bit]> = whole
            .bits
            .iter()
            .zip(is_used)
            .filter_map(|(&bit, used)| used.then_some(bit))
            .collect();
        Self {
            diagram: Arc::new(whole.over(&bits).into_owned()),
            bits,
        }
    }

    /// The diagram with its variables numbered by `bits`, which has all that it tests.
    fn over(&self, bits: &[Bit]) -> Cow<'_, Bdd> {
        if *self.bits == *bits {
            return Cow::Borrowed(&self.diagram);
        }
        let mut at = 0;
        let position = |bit: &Bit| {
            at += bits[at..].iter().take_while(|&other| other < bit).count();
            BddVariable::from_index(at)
        };
        let positions: Vec<BddVariable> = self.bits.iter().map(position).collect();
        let old = &self.diagram;
        let mut nodes = terminals(bits.len());
        nodes.truncate(old.size());
        nodes.extend(old.pointers().skip(2).map(|node| {
            BddNode::mk_node(
                positions[old.var_of(node).to_index()],
                old.low_link_of(node),
                old.high_link_of(node),
            )
        }));
        Cow::Owned(diagram(&nodes))
    }

    fn apply(
        &self,
        other: &Self,
        operator: Operator,
        hidden: &dyn Fn(Bit) -> bool,
        budget: &Budget,
    ) -> Bounded<Self> {
        let mut bits = [&self.bits[..], &other.bits[..]].concat();
        bits.sort();
        bits.dedup();
        if bits.len() > MOST_BITS {
            return Err(Stop::OverBudget);
        }
        budget.spend(OVERHEAD as usize + (self.diagram.size() + other.diagram.size()) / 4)?;
        // The library cannot be interrupted. But once its operators answer `false` to everything,
        // it winds up at once; that result is thrown away.
        let (calls, most) = (Cell::new(0), Cell::new(budget.at_once() * CALLS_PER_NODE));
        let metered = |operator: Operator, left, right| {
            calls.set(calls.get() + 1);
            if calls.get() % CALLS_PER_CHECK == 0 && budget.cancel().check().is_err() {
                most.set(0);
            }
            if calls.get() > most.get() {
                Some(false)
            } else {
                operator(left, right)
            }
        };
        let (left, right) = (self.over(&bits), other.over(&bits));
        let is_hidden: Vec<bool> = bits.iter().map(|&bit| hidden(bit)).collect();
        let outer = |left, right| metered(operator, left, right);
        let result = if is_hidden.contains(&true) {
            let inner = |left, right| metered(op_function::or, left, right);
            Bdd::binary_op_nested(
                &left,
                &right,
                |variable| is_hidden[variable.to_index()],
                outer,
                inner,
            )
        } else {
            Bdd::binary_op(&left, &right, outer)
        };
        budget.spend((calls.get() / CALLS_PER_NODE) as usize)?;
        if calls.get() > most.get() {
            return Err(Stop::OverBudget);
        }
        Ok(Self::trimmed(bits.into(), result))
    }

    /// Like `apply`, with no work where an operand is constant.
    fn combine(&self, other: &Self, operator: Operator, budget: &Budget) -> Bounded<Self> {
        let (variable, results) = match (self.as_constant(), other.as_constant()) {
            (None, None) => return self.apply(other, operator, &|_| false, budget),
            (left @ Some(_), _) => (
                other,
                [false, true].map(|right| operator(left, Some(right))),
            ),
            (_, right) => (self, [false, true].map(|left| operator(Some(left), right))),
        };
        budget.spend(1)?;
        Ok(match results {
            [Some(false), Some(true)] => variable.clone(),
            [Some(true), Some(false)] => variable.not(),
            [always, _] => Self::constant(always == Some(true)),
        })
    }

    pub(crate) fn not(&self) -> Self {
        match self.as_constant() {
            Some(truth) => Self::constant(!truth),
            None => Self {
                bits: self.bits.clone(),
                diagram: Arc::new(self.diagram.not()),
            },
        }
    }

    pub(crate) fn and(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        self.combine(other, op_function::and, budget)
    }

    pub(crate) fn or(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        self.combine(other, op_function::or, budget)
    }

    pub(crate) fn and_not(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        self.combine(other, op_function::and_not, budget)
    }

    pub(super) fn xor(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        self.combine(other, op_function::xor, budget)
    }

    pub(super) fn iff(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        self.combine(other, op_function::iff, budget)
    }

    /// `then` where this holds, and `otherwise` elsewhere.
    pub(super) fn choose(&self, then: &Self, otherwise: &Self, budget: &Budget) -> Bounded<Self> {
        self.and(then, budget)?
            .or(&otherwise.and_not(self, budget)?, budget)
    }

    /// Joins neighbours first, so that most operands stay small.
    fn join(mut formulas: Vec<Self>, operator: Operator, budget: &Budget) -> Bounded<Option<Self>> {
        while formulas.len() > 1 {
            let pair = |pair: &[Self]| {
                pair.get(1).map_or(Ok(pair[0].clone()), |b| {
                    pair[0].combine(b, operator, budget)
                })
            };
            formulas = formulas.chunks(2).map(pair).collect::<Bounded<_>>()?;
        }
        Ok(formulas.pop())
    }

    pub(crate) fn all(formulas: Vec<Self>, budget: &Budget) -> Bounded<Self> {
        Ok(Self::join(formulas, op_function::and, budget)?.unwrap_or_else(|| Self::constant(true)))
    }

    pub(crate) fn any(formulas: Vec<Self>, budget: &Budget) -> Bounded<Self> {
        Ok(Self::join(formulas, op_function::or, budget)?.unwrap_or_else(|| Self::constant(false)))
    }

    /// Holds where both hold for some value of the hidden bits.
    pub(crate) fn and_hiding(
        &self,
        other: &Self,
        hidden: impl Fn(Bit) -> bool,
        budget: &Budget,
    ) -> Bounded<Self> {
        if self
            .bits
            .iter()
            .chain(other.bits.iter())
            .any(|&bit| hidden(bit))
        {
            self.apply(other, op_function::and, &hidden, budget)
        } else {
            self.and(other, budget)
        }
    }

    pub(crate) fn hiding(&self, hidden: impl Fn(Bit) -> bool, budget: &Budget) -> Bounded<Self> {
        self.and_hiding(&Self::constant(true), hidden, budget)
    }

    /// Moves bits to other tracks. The tracks of each place must stay in their order.
    pub(crate) fn moved(&self, track: impl Fn(Bit) -> Track) -> Self {
        let bits: Arc<[Bit]> = self
            .bits
            .iter()
            .map(|&bit| Bit {
                track: track(bit),
                ..bit
            })
            .collect();
        assert!(
            bits.is_sorted_by(|a, b| a < b),
            "a move must keep the order of the tracks"
        );
        Self {
            bits,
            diagram: self.diagram.clone(),
        }
    }

    /// What is left to hold once the bit has this value.
    pub(super) fn given(&self, bit: Bit, value: bool, budget: &Budget) -> Bounded<Self> {
        budget.spend(1 + self.diagram.size() / 2)?;
        let Ok(index) = self.bits.binary_search(&bit) else {
            return Ok(self.clone());
        };
        let rest = self
            .diagram
            .var_restrict(BddVariable::from_index(index), value);
        Ok(Self {
            bits: self.bits.clone(),
            diagram: Arc::new(rest),
        })
    }

    /// How many values of so many bits, among which are all its own, make it hold.
    pub(super) fn count(&self, bits: usize, budget: &Budget) -> Bounded<BigUint> {
        budget.spend(self.diagram.size())?;
        Ok(self.diagram.exact_cardinality() << bits >> self.bits.len())
    }
}
