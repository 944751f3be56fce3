//! Keeps a list of completions short, however large the net.

use std::borrow::Cow;

const MOST_ITEMS: usize = 200;

/// All the candidates if they are few, for the editor to filter. Otherwise the best matches for
/// what has been typed, and `true`.
pub(super) fn shortlist<'t, T: Copy>(
    candidates: impl Iterator<Item = T> + Clone,
    typed: &str,
    key: impl Fn(T) -> Cow<'t, str>,
    description: impl Fn(T) -> Option<Cow<'t, str>>,
) -> (Vec<T>, bool) {
    if candidates.clone().nth(MOST_ITEMS).is_none() {
        return (candidates.collect(), false);
    }
    if typed.is_empty() {
        return (candidates.take(MOST_ITEMS).collect(), true);
    }
    let holds_typed = |text: &str| {
        text.as_bytes()
            .windows(typed.len())
            .any(|window| window.eq_ignore_ascii_case(typed.as_bytes()))
    };
    let (mut exact, mut begun, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for candidate in candidates {
        let key = key(candidate);
        if key == typed {
            exact.push(candidate);
        } else if key.starts_with(typed) {
            begun.push(candidate);
        } else if begun.len() + others.len() < MOST_ITEMS
            && (holds_typed(&key) || description(candidate).is_some_and(|text| holds_typed(&text)))
        {
            others.push(candidate);
        }
    }
    (
        exact
            .into_iter()
            .chain(begun)
            .chain(others)
            .take(MOST_ITEMS)
            .collect(),
        true,
    )
}

#[cfg(test)]
mod tests {
    use crate::ide::editing::completion::testing::{NODES, labels, offered};
    use crate::ide::fixture::page;

    #[test]
    fn a_large_net_gives_a_short_list_that_typing_narrows() {
        let place = |number| format!("<place id=\"p{number}\"/>\n");
        let places: String = (0..3000).rev().map(place).collect();
        let typing = |typed: &str| page(&format!("{places}{NODES}<arc source=\"{typed}$0\"/>"));
        let list = offered(&typing("p1")).unwrap();
        assert_eq!((list.items.len(), list.is_partial), (200, true));
        assert_eq!(list.items[0].label, "p1");
        assert_eq!(labels(&typing("2345")), "p2345");
        assert_eq!(labels(&typing("claim")), "n7");
    }
}
