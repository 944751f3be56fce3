//! Holds faults, runs and written reductions against a listing of all colored markings.

#[path = "../../../tests/color/listing/mod.rs"]
mod listing;

use std::collections::BTreeSet;

use listing::{ColoredNet, DECLARATIONS, Listing, Marking, Val, random_net_in};

use super::*;
use crate::base::cancel::Cancel;
use crate::data::{Column, Count, INPUT, Model, NodeSource, Sources};
use crate::net::{Boundary, Ends};
use crate::reduce::{Rule, SlotId};

/// The number of random nets, unless `PNML_SEEDS` asks for another.
fn seeds(usual: u64) -> u64 {
    std::env::var("PNML_SEEDS").map_or(usual, |count| count.parse().expect("a number of seeds"))
}

/// Enough for every random net on diagrams. Conditions may run out on a few.
const BUDGET: u64 = 3_000_000;

fn data_of(net: Net, sources: Sources, solver: Solver) -> Analyzer {
    let model = Model::new(&net, sources);
    assert!(
        !model.has_errors(),
        "{:#?} in {:#?}",
        model.problems(),
        model.sources()
    );
    let workflow = net.workflow().expect("a workflow net");
    let boundary = Boundary::of_workflow(&workflow, Ends::Any);
    Analyzer::new(
        Relations::new(model.into(), solver),
        net.into(),
        &boundary,
        false,
    )
}

fn read(colored: &ColoredNet, solver: Solver) -> Analyzer {
    let mut arcs = Vec::new();
    for (transition, id) in colored.transitions.iter().zip((0..).map(TransitionId::new)) {
        arcs.extend(
            transition
                .inputs
                .iter()
                .map(|&place| NetArc::input(PlaceId::new(place), id)),
        );
        arcs.extend(
            transition
                .outputs
                .iter()
                .map(|&place| NetArc::output(id, PlaceId::new(place))),
        );
    }
    let nodes = |prefix: &str, texts: Vec<Option<String>>| {
        texts
            .into_iter()
            .enumerate()
            .map(|(at, text)| NodeSource {
                id: format!("{prefix}{at}"),
                text,
            })
            .collect()
    };
    let mut sources = Sources {
        declarations: vec![DECLARATIONS.to_owned()],
        places: nodes(
            "p",
            colored
                .places
                .iter()
                .map(|place| place.color.map(str::to_owned))
                .collect(),
        ),
        transitions: nodes(
            "t",
            colored
                .transitions
                .iter()
                .map(|one| one.transformer.clone())
                .collect(),
        ),
        ..Sources::default()
    };
    if colored.version == 2 {
        sources.in_version_2 = sources.origins().collect();
    }
    data_of(
        Net::new(colored.places.len(), colored.transitions.len(), arcs),
        sources,
        solver,
    )
}

/// Checks nets in both versions of the notation, with each solver in turn. Diagrams must answer
/// on all of them. Conditions are slower, so they get only the first `for_conditions`, and must
/// answer on nine in ten.
fn each_random_net(
    nets: u64,
    for_conditions: u64,
    mut check: impl FnMut(&ColoredNet, &Listing, Analyzer, &Budget) -> Answer<()>,
) {
    let (mut asked, mut unanswered) = (0, 0);
    for seed in 0..seeds(nets) {
        let colored = random_net_in(1 + (seed % 2) as u8, seed);
        let Some(listing) = colored.list() else {
            continue;
        };
        println!("seed {seed}\n{}", colored.pnml());
        let cancel = Cancel::default();
        check(
            &colored,
            &listing,
            read(&colored, Solver::Diagrams),
            &Budget::new(u64::MAX, &cancel),
        )
        .unwrap();
        if seed >= seeds(for_conditions) {
            continue;
        }
        println!("with conditions");
        let outcome = check(
            &colored,
            &listing,
            read(&colored, Solver::Conditions),
            &Budget::new(BUDGET, &cancel),
        );
        asked += 1;
        unanswered += usize::from(optional(outcome).unwrap().is_none());
    }
    println!("conditions left {unanswered} of {asked} unanswered");
    assert!(unanswered * 10 <= asked);
}

fn pairs(data: &Analyzer, budget: &Budget) -> Answer<BTreeSet<String>> {
    let super::Listing { pairs, count, .. } = data.listing(None, usize::MAX, budget)?.unwrap();
    if count == Count::Unknown {
        return Err(Halt::Unknown(None));
    }
    assert!(count.is(pairs.len()), "{count:?}");
    let token = |token: &Token| {
        format!(
            "{}={}",
            data.relations.model().place_id(token.place),
            token.value
        )
    };
    Ok(pairs
        .iter()
        .map(|(input, ends)| format!("{input} {:?}", ends.iter().map(token).collect::<Vec<_>>()))
        .collect())
}

fn listed_pairs(listing: &Listing) -> BTreeSet<String> {
    let tokens = |ends: &Marking| {
        ends.iter()
            .map(|(place, value)| format!("p{place}={value}"))
            .collect::<Vec<_>>()
    };
    listing
        .summary
        .iter()
        .map(|(input, ends)| format!("{input} {:?}", tokens(ends)))
        .collect()
}

fn value_of(colored: &ColoredNet, place: usize, tokens: &[Token]) -> Val {
    let Some(token) = tokens.iter().find(|token| token.place.index() == place) else {
        return Val::Plain;
    };
    let json = serde_json::to_value(&token.value).unwrap();
    colored.places[place]
        .values
        .iter()
        .find(|value| value.json() == json)
        .expect("a value of the color")
        .clone()
}

/// Fires a run by the listing's own relations.
fn replay(colored: &ColoredNet, run: &Run) -> Marking {
    let mut marking = vec![(
        0,
        value_of(
            colored,
            0,
            &[Token {
                place: PlaceId::new(0),
                value: run.input.clone(),
            }],
        ),
    )];
    for firing in &run.firings {
        let transition = &colored.transitions[firing.transition.index()];
        let values = |places: &[usize], tokens| {
            places
                .iter()
                .map(|&at| value_of(colored, at, tokens))
                .collect::<Vec<_>>()
        };
        let (taken, put) = (
            values(&transition.inputs, &firing.taken),
            values(&transition.outputs, &firing.put),
        );
        assert!(transition.pairs[&taken].contains(&put), "{firing:?}");
        for token in transition.inputs.iter().copied().zip(taken) {
            marking.remove(
                marking
                    .iter()
                    .position(|there| *there == token)
                    .expect("the token is there"),
            );
        }
        marking.extend(transition.outputs.iter().copied().zip(put));
    }
    marking.sort();
    marking
}

/// The run must fire by the listing's own rules, and end in a marking that has the fault.
fn check_fault(colored: &ColoredNet, listing: &Listing, fault: &DataFault) {
    let marking = fault.run.as_ref().map(|run| replay(colored, run));
    if fault.kind == FaultKind::Dead {
        assert!(
            !listing.fired.contains(&fault.transitions[0].index()),
            "{fault:?}"
        );
    } else {
        assert!(
            !listing.can_end[marking.as_ref().expect("a run")],
            "{fault:?}"
        );
    }
    for token in &fault.tokens {
        let token = (
            token.place.index(),
            value_of(colored, token.place.index(), std::slice::from_ref(token)),
        );
        assert!(
            marking.as_ref().expect("a run").contains(&token),
            "{fault:?}"
        );
    }
}

#[test]
fn verdicts_summaries_and_faults_agree_with_the_listing() {
    let mut seen = BTreeSet::new();
    each_random_net(300, 60, |colored, listing, data, budget| {
        let (verdict, is_safe) = (data.verdict(budget)?, data.is_safe(budget)?);
        assert_eq!(
            *verdict == DataVerdict::Sound,
            listing.is_sound,
            "{verdict:?}"
        );
        let is_single = |tokens: &Marking| tokens.windows(2).all(|pair| pair[0].0 != pair[1].0);
        assert!(!is_safe || listing.can_end.keys().all(is_single));
        if let DataVerdict::Unsound(faults) = verdict {
            for fault in faults {
                seen.insert(format!("{:?}", fault.kind));
                check_fault(colored, listing, fault);
            }
        } else {
            seen.insert(format!("sound {is_safe}"));
        }
        assert_eq!(pairs(&data, budget)?, listed_pairs(listing));
        Ok(())
    });
    assert_eq!(
        Vec::from_iter(seen),
        ["Dead", "Endless", "Stuck", "sound false", "sound true"]
    );
}

#[test]
fn verdicts_on_abstract_values_agree_with_the_listing() {
    let (mut seen, mut decided, mut all) = (BTreeSet::new(), 0, 0);
    each_random_net(300, 300, |colored, listing, mut data, budget| {
        if data.relations.solver() == Solver::Diagrams {
            return Ok(());
        }
        data.is_sound = colored
            .without_colors()
            .list()
            .is_some_and(|plain| plain.is_sound);
        all += 1;
        let Some(faults) =
            optional(budget.at_most(QUICK_BUDGET, |share| data.faults_on_abstract_values(share)))?
                .flatten()
        else {
            return Ok(());
        };
        assert_eq!(faults.is_empty(), listing.is_sound, "{faults:?}");
        faults
            .iter()
            .for_each(|fault| check_fault(colored, listing, fault));
        seen.insert(
            faults
                .first()
                .map_or("Sound".to_owned(), |fault| format!("{:?}", fault.kind)),
        );
        decided += 1;
        Ok(())
    });
    println!("{decided} of {all} decided");
    assert!(decided * 3 >= all * 2);
    assert_eq!(Vec::from_iter(seen), ["Dead", "Endless", "Sound", "Stuck"]);
}

#[test]
fn the_values_that_reach_a_place_agree_with_the_listing() {
    each_random_net(100, 20, |_, listing, data, budget| {
        for place in data.net.places() {
            let reach = data.values_on(place, budget)?;
            let found = data.relations.list(
                &reach.values,
                &[Column {
                    place,
                    track: INPUT,
                }],
                usize::MAX,
                budget,
            );
            let found: BTreeSet<String> =
                found?.iter().map(|values| values[0].to_string()).collect();
            let tokens = listing
                .can_end
                .keys()
                .flatten()
                .filter(|token| token.0 == place.index());
            let listed = tokens.map(|token| token.1.to_string()).collect();
            assert!(
                if reach.precision == Precision::Exact {
                    found == listed
                } else {
                    found.is_subset(&listed)
                },
                "{place:?} {found:?}"
            );
        }
        Ok(())
    });
}

#[test]
fn a_given_run_gets_values_as_far_as_it_can_go() {
    let rng = &mut fastrand::Rng::with_seed(1);
    each_random_net(100, 40, |colored, _, data, budget| {
        let (mut marking, mut run) = (data.initial(), Vec::new());
        let mut possible: BTreeSet<Marking> = colored.places[0]
            .values
            .iter()
            .map(|v| vec![(0, v.clone())])
            .collect();
        let mut fired = 0;
        while let Some(transition) = rng
            .choice(moves::enabled(&data.net, &marking))
            .filter(|_| run.len() < 12)
        {
            marking = data.net.after(&marking, transition);
            run.push(transition);
            let next = possible
                .iter()
                .flat_map(|before| colored.successors(before));
            possible = next
                .filter(|(by, _)| *by == transition.index())
                .map(|(_, after)| after)
                .collect();
            fired += usize::from(!possible.is_empty());
        }
        let valued = data.values_along(&run, budget)?;
        assert_eq!(
            (valued.firings.len(), valued.is_whole),
            (fired, fired == run.len())
        );
        replay(colored, &valued);
        Ok(())
    });
}

/// The net after some steps, with their notation put in as an editor would.
fn written(data: &Analyzer, steps: &Reduction) -> Analyzer {
    let model = data.relations.model();
    let (old, composition) = (
        model.sources(),
        model.compose(&steps.terms, &steps.residual).unwrap(),
    );
    let transitions = steps
        .residual
        .transitions
        .iter()
        .zip(composition.transformers)
        .map(|(&term, text)| {
            let kept = &old.transitions[steps.terms.originals([term])[0].index()];
            NodeSource {
                id: kept.id.clone(),
                text: text.or(kept.text.clone()),
            }
        });
    let mut sources = Sources {
        declarations: vec![
            [old.declarations.clone(), composition.declarations]
                .concat()
                .join("\n"),
        ],
        places: steps
            .residual
            .places
            .iter()
            .map(|place| old.places[place.index()].clone())
            .collect(),
        transitions: transitions.collect(),
        ..Sources::default()
    };
    if !old.in_version_2.is_empty() {
        sources.in_version_2 = sources.origins().collect();
    }
    data_of(steps.residual.net.clone(), sources, data.relations.solver())
}

fn single_steps(net: &Net) -> Vec<Reduction> {
    let slots = || net.transitions().map(SlotId::from);
    let merges = slots().flat_map(|a| slots().map(move |b| Rule::Merge(a, b)));
    let shortcuts = slots().flat_map(|slot| {
        net.clusters()
            .ids()
            .map(move |cluster| Rule::Shortcut(slot, cluster))
    });
    let apply = |rule| {
        let mut working = WorkingNet::new(net, |_| false);
        working.apply(rule).ok().map(|()| working.finish())
    };
    merges
        .chain(slots().map(Rule::Iteration))
        .chain(shortcuts)
        .filter_map(apply)
        .collect()
}

#[test]
fn harmless_steps_keep_the_verdict_and_the_summary_once_written() {
    let (rng, mut applied, mut refused) = (&mut fastrand::Rng::with_seed(2), 0, 0);
    each_random_net(40, 40, |_, listing, mut data, budget| {
        for _ in 0..3 {
            let whole = (rng.usize(..4) == 0).then(|| reduce(&data.net, budget.cancel()).unwrap());
            let Some(steps) = whole.or_else(|| rng.choice(single_steps(&data.net))) else {
                break;
            };
            // In an unsound net a shortcut can take a place's last input arc.
            if steps.residual.net.workflow().is_err() || data.harm(&steps, budget)?.is_some() {
                refused += 1;
                continue;
            }
            applied += 1;
            data = written(&data, &steps);
            assert_eq!(pairs(&data, budget)?, listed_pairs(listing));
            assert_eq!(
                *data.verdict(budget)? == DataVerdict::Sound,
                listing.is_sound
            );
        }
        Ok(())
    });
    assert!(
        applied > 100 && refused > 50,
        "{applied} applied, {refused} refused"
    );
}

#[test]
fn a_term_100_000_deep_is_written_in_linear_size_and_read_back() {
    const LENGTH: usize = 100_000;
    let place = PlaceId::new;
    let arcs = (0..LENGTH).map(TransitionId::new).flat_map(|step| {
        [
            NetArc::input(place(step.index()), step),
            NetArc::output(step, place(step.index() + 1)),
        ]
    });
    let (middle, nodes) = (
        LENGTH / 2,
        |prefix: &str, count: usize| -> Vec<NodeSource> {
            (0..count)
                .map(|at| NodeSource {
                    id: format!("{prefix}{at}"),
                    text: None,
                })
                .collect()
        },
    );
    let mut sources = Sources {
        places: nodes("p", LENGTH + 1),
        transitions: nodes("t", LENGTH),
        ..Sources::default()
    };
    sources.places[LENGTH].text = Some("0..9".to_owned());
    sources.transitions[LENGTH - 1].text = Some(format!("-> p{LENGTH}(7)"));
    let data = data_of(
        Net::new(LENGTH + 1, LENGTH, arcs.collect()),
        sources,
        Solver::Diagrams,
    );
    // One half nests to the left, the other to the right.
    let mut working = WorkingNet::new(&data.net, |_| false);
    let steps = (middle..LENGTH)
        .rev()
        .map(|next| (next - 1, next))
        .chain((1..middle).map(|next| (0, next)));
    for (slot, next) in steps {
        working
            .apply(Rule::Shortcut(
                SlotId::new(slot),
                data.net.clusters().of(place(next)),
            ))
            .unwrap();
    }
    let after = written(&data, &working.finish());
    let sources = after.relations.model().sources();
    assert!(
        sources
            .origins()
            .map(|origin| sources.text(origin).len())
            .sum::<usize>()
            < 70 * LENGTH
    );
    let cancel = Cancel::default();
    assert_eq!(
        Vec::from_iter(pairs(&after, &Budget::new(NODE_BUDGET, &cancel)).unwrap()),
        [format!("() [\"p{LENGTH}=7\"]")]
    );
}
