//! What is not translated: other inscriptions than one token, and terms that are not understood.

use serde_json::Value;

use crate::build::{arc, common, named, net, place, product, step, term, transition, variables};
use crate::support::lsp::Client;
use crate::support::{check, check_all, corpus, run_in};
use crate::{hover, messages};

/// `t` puts the inscription on `p`, and `u` takes so many tokens. It is sound if the two agree.
fn through(of: &str, inscription: &str, tokens: u32) -> String {
    let places = place("i", "dot") + &place("p", of) + &place("o", "dot");
    let token = match of {
        "dot" => "dot",
        "All" => "$w",
        _ => "$x",
    };
    let middle = arc("t", "p", inscription) + &arc("p", "u", &format!("({tokens}' {token})"));
    net(
        &common(),
        &[
            places,
            transition("t", ""),
            transition("u", ""),
            arc("i", "t", "dot"),
            middle,
            arc("u", "o", ""),
        ],
    )
}

fn assert_not_analyzed(report: &Value, verdict: &str, code: &str, reason: &str) {
    assert_eq!(
        (&report["verdict"], &report["data"]),
        (&verdict.into(), &"not-analyzed".into()),
        "{report}"
    );
    assert!(
        matches!(messages(report, code)[..], [only] if only.contains(reason)),
        "{reason}: {report}"
    );
}

#[test]
fn a_fixed_number_of_tokens_is_the_weight() {
    let cases = [
        ("Ring", "(2' $x)", 2),
        ("Ring", "(add $x (2' (successor $y)))", 3),
        ("Ring", "(all Ring)", 5),
        ("Ring", "(scalarproduct 2 (add $x $y))", 4),
        ("Ring", "(subtract (1' (all Ring)) (1' $x))", 4),
        ("Ring", "(subtract (all Ring) #A #B)", 3),
        ("Ring", "(subtract (2' (all Ring)) $x $y)", 8),
        ("Ring", "(subtract (add (2' $x) $y) $x)", 2),
        ("All", "(tuple (all Ring) $m (add $b $c))", 10),
    ];
    let nets = cases
        .iter()
        .flat_map(|&(of, text, tokens)| [tokens, tokens + 1].map(|taken| through(of, text, taken)));
    for ((_, _, tokens), reports) in cases.iter().zip(check_all(nets, &[]).chunks(2)) {
        let reason = format!("the arc from `t` to `p` moves {tokens} tokens");
        assert_not_analyzed(&reports[0], "sound", "data-not-analyzed", &reason);
        assert_eq!(reports[1]["verdict"], "unsound");
    }
}

#[test]
fn any_other_number_of_tokens_is_undecided() {
    let cases = [
        ("(subtract (all Ring) $x $y)", "depends on the values"),
        ("(subtract (all Ring) #A #A)", "depends on the values"),
        ("(subtract (all Ring) #Yes)", "depends on the values"),
        ("(subtract (add $x $y) #A)", "depends on the values"),
        ("(numberof $m $x)", "not a constant"),
        ("(-1' $x)", "negative"),
        ("(4294967295' (2' $x))", "more than 4294967295 tokens"),
        ("(all integer)", "more than 4294967295 tokens"),
        ("(1' (shuffle $x))", "`<shuffle>` is not understood"),
        ("(successor (all Ring))", "`<all>` is not understood here"),
        ("$nobody", "the variable `nobody` is not declared"),
        ("#Odd", "is an element of a partition"),
    ];
    let reports = check_all(
        cases.map(|(inscription, _)| through("Ring", inscription, 1)),
        &[],
    );
    for ((_, reason), report) in cases.iter().zip(&reports) {
        assert_not_analyzed(report, "undecided", "unsupported-arc", reason);
    }
    let plain = through("Ring", "#A", 1);
    let text_only = plain.replace(
        &format!("<structure>{}</structure>", term("#A")),
        "<text>2'A</text>",
    );
    assert_not_analyzed(
        &check(text_only),
        "undecided",
        "unsupported-arc",
        "has no `<structure>`",
    );
    let inhibitor = arc("p", "t", "$x").replace("id='p-t'", "id='p-t' type='inhibitor'");
    let inhibitor = plain.replace("</page>", &(inhibitor + "</page>"));
    assert_not_analyzed(
        &check(inhibitor),
        "undecided",
        "unsupported-arc",
        "some colors only",
    );
    let both = plain.replace("id='p-u'", "id='p-u' weight='2'");
    assert_not_analyzed(
        &check(both),
        "undecided",
        "unsupported-arc",
        "weight 2, but its inscription has 1 token",
    );
}

#[test]
fn a_net_of_dots_has_weights_and_no_data() {
    let reports = check_all([2, 3].map(|taken| through("dot", "(2' dot)", taken)), &[]);
    assert_eq!(
        [
            &reports[0]["verdict"],
            &reports[0]["data"],
            &reports[1]["verdict"]
        ],
        ["sound", "none", "unsound"]
    );
    let bare =
        through("dot", "dot", 1).replace("<structure><dot/></structure>", "<text>Dot</text><dot/>");
    assert_eq!(check(bare)["data"], "none");
}

#[test]
fn a_term_that_is_not_understood_leaves_the_control_flow_decided() {
    let more = variables("integer", &["k"])
        + &variables("Pair", &["p"])
        + &named("Wide", "<finiteintrange start='0' end='9007199254740992'/>");
    let declarations = common() + &more;
    let conditional =
        |condition: &str| step(&declarations, ("Ring", "$x"), condition, ("Ring", "$x"));
    let doubled = arc("t", "o", "$y").replace("t-o", "again") + "</page>";
    let cases = [
        (conditional("(xor $b $c)"), "`<xor>` is not understood"),
        (conditional("(not $b $c)"), "takes 1 operand, but has 2"),
        (conditional("(equality $x #Yes)"), "wrong sort"),
        (conditional("$x"), "neither true nor false"),
        (
            conditional("(equality $p (successor $p))"),
            "cyclic enumeration",
        ),
        (conditional("(lt $k 1)"), "`<integer>` is not finite"),
        (conditional("(lt (div $m 2) 1)"), "negative number"),
        (
            conditional("(equality (@Half $x) #Odd)").replace(&term("#C"), ""),
            "does not list each value",
        ),
        (
            step(&declarations, ("Ring", "$x"), "", ("Pair", "$x")),
            "not of the sort of `o`",
        ),
        (
            step(&declarations, ("Ring", "$x"), "", ("Ring", "")),
            "has no `<hlinscription>`",
        ),
        (
            step(&declarations, ("dot", "$x"), "", ("dot", "$x")),
            "no such `<type>`",
        ),
        (
            step(&declarations, ("Wide", "1"), "", ("Ring", "$x")),
            "past a limit",
        ),
        (
            step(
                &declarations,
                ("Ring", "$x"),
                "",
                ("Pair", "(subtract (all Pair) $p)"),
            ),
            "by a multiset operation",
        ),
        (
            conditional("").replace("<transition id='t'", "<transition id='t' guard='a > 1'"),
            "guards",
        ),
    ];
    for ((_, reason), report) in cases
        .iter()
        .zip(check_all(cases.iter().map(|case| &case.0), &[]))
    {
        assert_not_analyzed(&report, "sound", "data-not-analyzed", reason);
    }
    let parallel = check(conditional("").replace("</page>", &doubled));
    assert_not_analyzed(&parallel, "unsound", "data-not-analyzed", "drawn twice");
}

#[test]
fn deep_circular_and_exploding_declarations_are_refused() {
    let operator = |name: &str, body: &str| {
        format!(
            "<namedoperator id='{name}' name='{name}'><parameter/><def>{}</def></namedoperator>",
            term(body)
        )
    };
    let levels = |line: &dyn Fn(String, String) -> String| -> String {
        (1..=45)
            .map(|level| line(format!("L{level}"), format!("L{}", level - 1)))
            .collect()
    };
    let calls = operator("L0", "true")
        + &levels(&|this, last| operator(&this, &format!("(and #{last} #{last})")));
    let products = named("L0", "<bool/>") + &levels(&|this, last| product(&this, &[&last, &last]));
    let conditional = |more: &str, condition: &str| {
        step(
            &(common() + more),
            ("Ring", "$x"),
            condition,
            ("Ring", "$x"),
        )
    };
    let cases = [
        (
            conditional(
                "",
                &format!("{}$b{}", "(not ".repeat(1000), ")".repeat(1000)),
            ),
            "more than 100 levels",
        ),
        (
            conditional(&operator("f", "(not #f)"), "#f"),
            "more than 100 levels",
        ),
        (conditional(&calls, "#L45"), "too large"),
        (
            step(&(common() + &products), ("L20", "dot"), "", ("dot", "dot")),
            "more than 1000 parts",
        ),
        (
            step(
                &product("Own", &["Own", "bool"]),
                ("Own", "dot"),
                "",
                ("dot", "dot"),
            ),
            "defined by itself",
        ),
    ];
    for ((_, reason), report) in cases
        .iter()
        .zip(check_all(cases.iter().map(|case| &case.0), &[]))
    {
        assert_not_analyzed(&report, "sound", "data-not-analyzed", reason);
    }
    let chain = format!("{}$b{}", "(or $c ".repeat(1000), ")".repeat(1000));
    assert_eq!(check(conditional("", &chain))["data"], "sound");
}

#[test]
fn hover_shows_what_is_not_analyzed() {
    let (text, mut client) = (
        through(
            "Ring",
            "(subtract (all Ring) (add (2' $x) (shuffle #A 1)))",
            2,
        ),
        Client::start(),
    );
    let shown = "all(Ring) - (2'x + shuffle(A, 1))";
    assert!(
        hover(&mut client, &text, "<transition id='t'")
            .contains(&format!("from i: dot\nto p: {shown}\n"))
    );
    let on_arc = hover(&mut client, &text, "<subtract");
    assert_eq!(
        on_arc,
        format!("**arc** from `t` to `p`\n\n**Inscription**\n\n```text\n{shown}\n```")
    );
    assert!(hover(&mut client, &text, "<place id='p'").contains("**Sort**\n\n```text\nRing\n```"));
}

#[test]
#[ignore = "needs the corpus"]
fn symmetric_nets_of_other_tools() {
    let folder = corpus::folder();
    let expected = [
        ("pnml-framework/ClientServer.pnml", "not-workflow", 0),
        // It puts a dot on a place of pairs.
        ("pnml-framework/SharedMemory.pnml", "not-workflow", 1),
        ("pnml-framework/sampleSNPrio.pnml", "not-workflow", 0),
        ("tapaal/Peterson-COL-2.pnml", "not-workflow", 0),
        // Some of its weights are unknown, but its shape alone decides.
        ("tapaal/PhilosophersDyn-COL-03.pnml", "not-workflow", 0),
    ];
    for (file, verdict, notes) in expected {
        let report = run_in(&folder.join("tools"), &["check", "--format", "json", file])
            .json_lines()
            .remove(0);
        assert_eq!(report["verdict"], verdict, "{file}");
        assert_eq!(
            messages(&report, "data-not-analyzed").len(),
            notes,
            "{report}"
        );
    }
}
