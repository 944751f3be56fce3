//! The JSON form of a summary.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Pair, Summary};
use crate::data::Value;

/// One line of `pnml-lsp summary --format json`: what the runs of one net make of each input.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Summary"))]
struct SummaryJson<'a> {
    /// The number of all pairs, or of all for `--input`. It is exact, and can exceed 2^64. It is
    /// null if there are infinitely many, or they were not counted.
    #[cfg_attr(test, schemars(with = "Option<u128>"))]
    count: Option<Count<'a>>,
    /// The id of the net. Only in a file with several.
    #[serde(skip_serializing_if = "Option::is_none")]
    net: Option<&'a str>,
    /// Whether `--limit` has left some out.
    truncated: bool,
    pairs: Vec<PairJson<'a>>,
    /// Only where `count` is null: lines for people that describe all the pairs.
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    conditions: &'a [String],
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Pair"))]
struct PairJson<'a> {
    #[serde(rename = "in")]
    input: &'a Value,
    out: Output<'a>,
    /// The ids of the end places that the run marks. Only in a net with several.
    #[serde(skip_serializing_if = "Option::is_none")]
    ends: Option<Vec<&'a str>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
enum Output<'a> {
    /// In a net with one end place.
    Single(&'a Value),
    /// In a net with several: the value on each that is marked, by its id.
    ByEnd(BTreeMap<&'a str, &'a Value>),
}

struct Count<'a>(&'a BigUint);

impl Serialize for Count<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match u64::try_from(self.0) {
            Ok(count) => serializer.serialize_u64(count),
            // JSON has numbers of any size, but serde has no type for them.
            Err(_) => RawValue::from_string(self.0.to_string())
                .expect("digits are a JSON number")
                .serialize(serializer),
        }
    }
}

impl<'a> PairJson<'a> {
    fn new(pair: &'a Pair, has_several_ends: bool) -> Self {
        let outputs = pair.outputs.iter().map(|(id, value)| (&**id, &value.0));
        Self {
            input: &pair.input.0,
            ends: has_several_ends.then(|| outputs.clone().map(|(id, _)| id).collect()),
            out: match &pair.outputs[..] {
                [(_, only)] if !has_several_ends => Output::Single(&only.0),
                _ => Output::ByEnd(outputs.collect()),
            },
        }
    }
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pair = |pair| PairJson::new(pair, self.has_several_ends);
        let json = SummaryJson {
            count: self.exact_count().map(Count),
            conditions: &self.conditions,
            net: self.net.as_deref().filter(|_| self.is_one_of_several),
            truncated: self.truncated,
            pairs: self.pairs.iter().map(pair).collect(),
        };
        json.serialize(serializer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_schema_file_is_that_of_the_types() {
        crate::api::assert_schema_file::<SummaryJson<'_>>("summary.schema.json");
    }

    #[test]
    fn a_count_of_any_size_is_an_exact_number() {
        for digits in ["0", "18446744073709551616", &"9".repeat(60)] {
            let count: BigUint = digits.parse().unwrap();
            assert_eq!(serde_json::to_string(&Count(&count)).unwrap(), digits);
        }
    }
}
