//! The symbol index, completion, arithmetic at full width, and text that makes no sense.

use expect_test::expect;

use super::*;
use crate::base::cancel::Cancel;
use crate::net::{Net, NetArc, PlaceId, TransitionId};

const COLORS: &str = "color Group = A | B\ncolor Cost = 1..10\ncolor Claim = (Group, Cost)\n";
const TRANSITION: TransitionId = TransitionId::new(0);
const TRANSFORMER: Origin = Origin::Transformer(TRANSITION);

/// One transition `t` from `in` to `the end`.
fn model(declarations: &str, colors: [&str; 2], transformer: &str) -> (Net, Model) {
    let net = Net::new(
        2,
        1,
        vec![
            NetArc::input(PlaceId::new(0), TRANSITION),
            NetArc::output(TRANSITION, PlaceId::new(1)),
        ],
    );
    let node = |id: &str, text: &str| NodeSource {
        id: id.to_owned(),
        text: Some(text.to_owned()),
    };
    let sources = Sources {
        declarations: vec![declarations.to_owned()],
        places: vec![node("in", colors[0]), node("the end", colors[1])],
        transitions: vec![node("t", transformer)],
        ..Sources::default()
    };
    let model = Model::new(&net, sources);
    (net, model)
}

fn classes(model: &Model, origin: Origin) -> String {
    let word = |word: &Word| {
        let text = &model.sources().text(origin)[word.site.span.clone()];
        format!(
            "{text}:{:?}{}",
            word.class,
            if word.is_definition { "!" } else { "" }
        )
    };
    let words = model.words(origin);
    words
        .iter()
        .filter(|word| word.class != TokenClass::Operator)
        .map(word)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn words_keep_their_classes_in_half_typed_text() {
    let declarations = "color G = A | Cost\ncolor Cost = 1..\nplace p: G\ntransition u: in -> p {\n in(x -> p(A\n\
                        term both = u\n | u\nproperty fair: in(k) -> `the end`(v) and in(_) -> ensures not v";
    let (_, model) = model(
        declarations,
        ["G", "Bool"],
        "in(g, -> `the end`(g) if g in 1 and // why\nin(g) -> otherwise",
    );
    expect!["color:Keyword G:Color! A:Constant! Cost:Color color:Keyword Cost:Color! 1:Number place:Keyword p:Place! G:Color transition:Keyword u:Term! in:Place p:Place in:Place x:Variable! p:Place A:Constant term:Keyword both:Term! u:Term u:Term property:Keyword fair:Property! in:Place k:Variable! `the end`:Place v:Variable! and:Keyword in:Place _:Variable ensures:Keyword not:Keyword v:Variable"]
        .assert_eq(&classes(&model, Origin::Declarations(0)));
    expect!["in:Place g:Variable! `the end`:Place g:Variable if:Keyword g:Variable in:Keyword 1:Number and:Keyword // why:Comment in:Place g:Variable! otherwise:Keyword"]
        .assert_eq(&classes(&model, TRANSFORMER));
}

#[test]
fn a_variable_lives_on_its_line_and_other_names_everywhere() {
    let (_, model) = model(
        COLORS,
        ["Claim", "Claim"],
        "in(A, k) -> `the end`(A, k)\nin(B, k) -> `the end`(B, k)",
    );
    let symbol = |offset| {
        model
            .word_at(TRANSFORMER, offset)
            .and_then(|word| word.symbol)
            .unwrap()
    };
    let (constant, variable, place) = (symbol(3), symbol(7), symbol(14));
    assert_eq!(place, Symbol::place("the end"));
    assert_eq!(
        [&constant, &variable, &place].map(|symbol| model.occurrences(symbol).len()),
        [3, 2, 2]
    );
    assert_eq!(model.renamed(&place, "a `b`"), Ok("`a ``b```".to_owned()));
    assert_eq!(model.renamed(&variable, "cost"), Ok("cost".to_owned()));
    for (symbol, name) in [
        (&variable, "Cost"),
        (&variable, "if"),
        (&constant, "B"),
        (&constant, "Cost"),
        (&place, "in"),
    ] {
        assert!(model.renamed(symbol, name).is_err(), "{name}");
    }
}

#[test]
fn completion_offers_what_fits_at_the_cursor() {
    let offered = |transformer: &str| {
        let (net, model) = model(COLORS, ["Claim", "Claim"], &transformer.replace("$0", ""));
        let completions = model.completions(&net, TRANSFORMER, transformer.find("$0").unwrap());
        completions
            .items
            .into_iter()
            .map(|item| item.text)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(offered("$0"), "in");
    assert_eq!(offered("in(g, k) -> t$0"), "`the end`");
    assert_eq!(
        offered("in(x)\nin(g, k) -> `the end`(c$0"),
        "g k false true A B"
    );
    assert_eq!(offered("in(g, k) -> `the end`(g, k) $0"), "if otherwise");
    assert_eq!(offered("in(g, k) -> if k $0"), "and or in");
    assert_eq!(offered("in(g, k) -> // $0"), "");
}

/// The rows that hover would show, and the number of pairs.
fn table(colors: [&str; 2], transformer: &str) -> String {
    let (_, model) = model(COLORS, colors, transformer);
    assert_eq!(model.problems(), []);
    let (relations, cancel) = (
        Relations::new(model.into(), Solver::Diagrams),
        Cancel::default(),
    );
    let budget = Budget::new(10_000_000, &cancel);
    let pairs = &relations.transition(TRANSITION, &budget).unwrap().pairs;
    let columns = [
        Column {
            place: PlaceId::new(0),
            track: INPUT,
        },
        Column {
            place: PlaceId::new(1),
            track: OUTPUT,
        },
    ];
    let rows = relations.table(pairs, &columns, 4, &budget).rows;
    let rows: Vec<String> = rows
        .into_iter()
        .map(|row| [row.tokens, row.variables].concat().join(" "))
        .collect();
    let Ok(Count::Exactly(count)) = relations.count(pairs, &columns, &budget) else {
        panic!("no count")
    };
    format!("{count}: {}", rows.join("; "))
}

#[test]
fn arithmetic_never_wraps_at_32_bits() {
    let wide = ["-2147483648..2147483647"; 2];
    assert_eq!(
        table(wide, "in(n) -> `the end`(n + 1)"),
        "4294967295: in(x) `the end`(x + 1) x in -2147483648..2147483646"
    );
    assert_eq!(
        table(wide, "in(n) -> `the end`(0) if n * 3 > 6442450935"),
        "2: in(2147483646..2147483647) `the end`(0)"
    );
    assert_eq!(
        table(wide, "in(n) -> `the end`(n % -7) if n / 7 == -306783379"),
        "2: in(x) `the end`(x + 2147483646) x in -2147483648..-2147483647"
    );
    assert!(table(wide, "in(_) -> `the end`(_)").starts_with("18446744073709551616: "));
}

#[test]
fn tables_fold_runs_of_values() {
    let claims = ["Claim", "Claim"];
    assert_eq!(
        table(claims, "in(c) -> `the end`(c)"),
        "20: in(x, y) `the end`(x, y) x in A | B y in 1..10"
    );
    assert_eq!(
        table(
            claims,
            "in(g, k) -> `the end`(g, 1) if k < 4\nin(B, _) -> `the end`(A, _) otherwise"
        ),
        "76: in(x, 1..3) `the end`(x, 1) x in A | B; in(B, 4..10) `the end`(A, 1..10)"
    );
}

#[test]
fn a_variable_outside_all_patterns_takes_its_range_from_the_condition() {
    assert_eq!(
        table(
            ["Cost", "Cost"],
            "in(k) -> `the end`(2 * h) if h >= k and h <= 5 and k > 4"
        ),
        "1: in(5) `the end`(10)"
    );
    assert_eq!(
        table(["Cost", "Cost"], "in(k) -> `the end`(h + 1) if h == k - 9"),
        "2: in(x) `the end`(x - 8) x in 9..10"
    );
}

#[test]
fn long_expressions_work_and_deep_ones_get_a_message() {
    let sum = format!("in(k) -> `the end`(1) if k == 1{}", " + 0".repeat(20_000));
    assert_eq!(table(["Cost", "Cost"], &sum), "1: in(1) `the end`(1)");
    for deep in ["(", "-", "not "] {
        let (_, model) = model(
            COLORS,
            ["Cost", "Cost"],
            &format!("-> if {}1", deep.repeat(100_000)),
        );
        assert_eq!(
            model.problems()[0].message,
            "this is nested more than 64 levels deep"
        );
    }
    let doubling: String = (0..50)
        .map(|level| format!("color C{} = (C{level}, C{level})\n", level + 1))
        .collect();
    let (_, model) = model(&format!("{doubling}color C0 = 0..1"), ["C50", "Bool"], "->");
    assert_eq!(
        Vec::from_iter(model.problems().iter().map(|problem| problem.kind)),
        [ProblemKind::Limit]
    );
}

#[test]
fn no_edit_of_the_notation_causes_a_panic() {
    let declarations = format!(
        "{COLORS}color U = (A, Cost) | (B, (Bool, -2..2)) | ERR | 3\nplace p: U\ntransition a: in -> p {{\n in(g, k) -> p(g, k / 2) \
         if not k in 1..3\n -> p(ERR) otherwise\n}}\ntransition b: p -> p\ntransition c: p -> `the end`\nterm d = b*\n ; c\n\
         property q: in(A, k) -> `the end`(v) and in(_) -> `the end`(w) if k > 1 ensures v != w"
    );
    let pieces = [
        "(", ")", ",", "`", "\n", "{", "}", "|", "*", "=", ";", "->", "_", "é𝒜", " if ", "x", "U",
        "0", "..", "()", " ",
    ];
    let (rng, cancel) = (&mut fastrand::Rng::with_seed(4), Cancel::default());
    let mut without_errors = 0;
    for _ in 0..std::env::var("PNML_SEEDS").map_or(600, |count| count.parse().unwrap()) {
        let transformer = rng.choice([
            "= a ; (d | c)",
            "in(g, k) -> `the end`(g, h * 2) if h < k and h > -1\n-> otherwise",
        ]);
        let mut texts = [&declarations, "Claim", "U", transformer.unwrap()].map(str::to_owned);
        for _ in 0..rng.usize(1..4) {
            let text = &mut texts[rng.choice([0, 0, 0, 1, 2, 3, 3]).unwrap()];
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            text.replace_range(
                start..text.floor_char_boundary(start + rng.usize(..4)),
                rng.choice(pieces).unwrap(),
            );
        }
        let (net, model) = model(&texts[0], [&texts[1], &texts[2]], &texts[3]);
        for Problem { site, .. } in model.problems() {
            assert!(
                model
                    .sources()
                    .text(site.origin)
                    .get(site.span.clone())
                    .is_some(),
                "{texts:?}"
            );
        }
        for origin in model.sources().origins() {
            let text = model.sources().text(origin);
            let offset = text.floor_char_boundary(rng.usize(..=text.len()));
            assert!(
                text.get(model.completions(&net, origin, offset).span)
                    .is_some()
            );
            let symbol = model.word_at(origin, offset).and_then(|word| word.symbol);
            assert!(
                symbol.is_none_or(|symbol| !model.occurrences(&symbol).is_empty()),
                "{texts:?}"
            );
        }
        without_errors += usize::from(!model.has_errors());
        let (relations, budget) = (
            Relations::new(model.into(), Solver::Diagrams),
            Budget::new(1_000_000, &cancel),
        );
        for transition in (0..relations.model().transition_count()).map(TransitionId::new) {
            assert_ne!(
                relations.lint(transition, &budget).err(),
                Some(Stop::Cancelled)
            );
        }
        if let Ok(relation) = relations.transition(TRANSITION, &budget) {
            let columns = Vec::from_iter(
                Column::all(&relation.inputs, INPUT).chain(Column::all(&relation.outputs, OUTPUT)),
            );
            assert_eq!(
                relations
                    .table(&relation.pairs, &columns, 3, &budget)
                    .rows
                    .is_empty(),
                relation.pairs.is_false()
            );
        }
    }
    assert!(without_errors > 10);
}
