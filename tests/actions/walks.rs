//! Random sequences of offered reductions change no verdict and no summary, and leave a valid file.

use std::collections::HashSet;

use fastrand::Rng;
use serde_json::Value;

use crate::editor::{Editor, REDUCE, RULES, is_enabled, offsets_of, title};
use crate::support::generate::{Features, family, seeds};
use crate::support::net::Net;
use crate::support::{check_all, corpus, oracle, run_on};
use crate::{listing, other_tools};

const LONGEST_WALK: usize = 6;
const TRIES_PER_STEP: usize = 8;

/// The text before the walk and after each step, with the title of the step that led to it.
type Walk = Vec<(String, String)>;

pub fn summaries(texts: &[String]) -> Vec<Value> {
    let summary = |text: &String| {
        let output = run_on(
            &[("net.pnml", text.as_bytes())],
            &["summary", "net.pnml", "--format", "json"],
        );
        let mut summary: Value = serde_json::from_str(&output.stdout).unwrap_or_default();
        if let Some(pairs) = summary.get_mut("pairs").and_then(Value::as_array_mut) {
            pairs.sort_by_cached_key(Value::to_string);
        }
        summary
    };
    texts.iter().map(summary).collect()
}

fn walk(editor: &mut Editor, rng: &mut Rng, text: String) -> Walk {
    editor.open(&text);
    let mut walk = vec![(String::new(), text)];
    for _ in 0..LONGEST_WALK {
        let spots = offsets_of(editor.text(), &["place", "transition", "arc"]);
        let action = (0..TRIES_PER_STEP).find_map(|_| {
            // Reducing the whole net ends a walk, so it is seldom on the list.
            let kinds = if rng.usize(..5) == 0 {
                &[REDUCE][..]
            } else {
                &RULES
            };
            let mut actions = editor.actions_at(spots[rng.usize(..spots.len())], kinds);
            actions.retain(is_enabled);
            rng.choice(actions)
        });
        let Some(action) = action else { break };
        walk.push((title(&action).to_owned(), editor.apply(&action).to_owned()));
    }
    walk
}

fn assert_unique_ids(text: &str) {
    let (document, mut ids) = (roxmltree::Document::parse(text).unwrap(), HashSet::new());
    assert!(
        document
            .descendants()
            .filter_map(|node| node.attribute("id"))
            .all(|id| ids.insert(id)),
        "{text}"
    );
}

/// Walks from each text, and gives those walks that have a step.
fn assert_walks_keep_meaning(
    texts: impl IntoIterator<Item = String>,
    has_summary: bool,
) -> Vec<Walk> {
    let mut editor = Editor::start();
    let walks = (0..)
        .zip(texts)
        .map(|(seed, text)| walk(&mut editor, &mut Rng::with_seed(seed), text));
    let walks: Vec<Walk> = walks.filter(|walk| walk.len() > 1).collect();
    let mut reports = check_all(walks.iter().flatten().map(|(_, text)| text), &[]).into_iter();
    for walk in &walks {
        let texts: Vec<String> = walk.iter().map(|(_, text)| text.clone()).collect();
        let summaries = if has_summary {
            summaries(&texts)
        } else {
            vec![Value::Null; texts.len()]
        };
        let meanings = summaries
            .into_iter()
            .zip(&mut reports)
            .map(|(summary, report)| (report["verdict"].clone(), report["data"].clone(), summary));
        let meanings: Vec<_> = meanings.collect();
        for step in 1..walk.len() {
            assert_eq!(
                meanings[step - 1],
                meanings[step],
                "{}\n{}\n{}",
                walk[step].0,
                texts[step - 1],
                texts[step]
            );
            assert_unique_ids(&texts[step]);
        }
    }
    let titles: String = walks.iter().flatten().map(|(title, _)| &**title).collect();
    for words in [
        "Merge",
        "(shortcut)",
        "(d-shortcut)",
        "Reduce the whole net",
    ] {
        assert!(titles.contains(words), "no walk has {words}");
    }
    walks
}

fn assert_other_tools_accept(walks: &[Walk]) {
    let texts: Vec<&String> = walks.iter().flatten().map(|(_, text)| text).collect();
    other_tools::assert_valid(&texts);
    other_tools::assert_pm4py_opens(&texts);
}

fn assert_oracle_agrees(walks: &[Walk]) {
    for walk in walks {
        let verdicts = walk
            .iter()
            .filter_map(|(_, text)| oracle::verdict(&Net::from_pnml(text), false));
        assert!(verdicts.collect::<HashSet<_>>().len() <= 1, "{walk:#?}");
    }
}

#[test]
#[ignore = "needs the corpus, jing and Python"]
fn on_plain_nets() {
    let general = Features {
        several_ends: true,
        not_free_choice: true,
        odd_arcs: false,
    };
    let nets = [Features::default(), general]
        .into_iter()
        .flat_map(|features| family(seeds(5), features));
    let walks = assert_walks_keep_meaning(nets.map(|net| net.to_pnml()), true);
    assert_oracle_agrees(&walks);
    assert_other_tools_accept(&walks);
}

#[test]
fn on_nets_with_weights_and_special_arcs() {
    let nets = family(
        seeds(16),
        Features {
            several_ends: true,
            not_free_choice: true,
            odd_arcs: true,
        },
    );
    assert_oracle_agrees(&assert_walks_keep_meaning(
        nets.iter().map(Net::to_pnml),
        false,
    ));
}

#[test]
fn on_generated_colored_nets() {
    assert_walks_keep_meaning(
        seeds(40).map(|seed| listing::random_net_in(1, seed).pnml()),
        true,
    );
}

#[test]
#[ignore = "needs the corpus"]
fn on_the_colored_nets_of_the_corpus() {
    let corpus = corpus::folder();
    let paths = seeds(15).map(|index| corpus.join(format!("colored/{index:03}.pnml")));
    let texts = paths.filter_map(|path| std::fs::read_to_string(path).ok());
    assert_other_tools_accept(&assert_walks_keep_meaning(texts, true));
}
