//! Reads the number of tokens in a weight or a marking: whole, or not at all.

use super::dialects::{self, renew};
use super::label::Label;
use super::problem::Anchor;
use crate::base::message::quoted;

/// Why a label gives no number of tokens.
pub(super) struct Uncounted {
    pub(super) anchor: Anchor,
    pub(super) reason: String,
    /// Whether it holds elements that are not understood. They may say anything.
    pub(super) has_elements: bool,
}

impl Uncounted {
    pub(super) fn new(anchor: Anchor, reason: String) -> Self {
        Self {
            anchor,
            reason,
            has_elements: false,
        }
    }
}

/// `what` is the word for the label in a message.
pub(super) fn of_label(label: &Label<'_>, what: &str) -> Result<u32, Uncounted> {
    dialects::count_of(label).ok_or_else(|| {
        let part = label.parts().next();
        let reason = match part {
            Some(part) => {
                let tag = quoted(&format!("<{}>", part.name()));
                format!("the {what} holds {tag}, which is not understood")
            }
            None if let Some(why) = dialects::why_no_count(label) => format!("the {what} {why}"),
            None if label.text.is_empty() => {
                format!("the attributes of the {what} are not understood")
            }
            None => {
                let text = quoted(label.text.trim());
                format!(
                    "the {what} {text} is not a whole number from 0 to {}",
                    u32::MAX
                )
            }
        };
        Uncounted {
            anchor: label.anchor,
            reason,
            has_elements: part.is_some(),
        }
    })
}

/// The tokens of all labels of one kind that a place or an arc has, and the first of those labels.
/// Lists of tokens add up, and numbers must agree. `None` if all labels are blank.
pub(super) fn of_labels<'t>(
    labels: impl Iterator<Item = Label<'t>>,
    what: &str,
) -> Result<Option<(u32, Label<'t>)>, Uncounted> {
    let mut total: Option<(u32, Label<'t>)> = None;
    for label in labels.filter(|label| !label.is_blank()) {
        let count = of_label(&label, what)?;
        match &mut total {
            None => total = Some((count, label)),
            Some((sum, first)) if renew::lists_tokens(first) && renew::lists_tokens(&label) => {
                *sum += count
            }
            Some((first, _)) if *first == count => {}
            Some((first, _)) => {
                let reason = format!("the {what} is given both as {first} and as {count}");
                return Err(Uncounted::new(label.anchor, reason));
            }
        }
    }
    Ok(total)
}
