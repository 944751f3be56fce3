//! Messages about the notation, and where they land.

use expect_test::expect;

use crate::support::lsp::{Client, URI, covered};
use crate::support::{check, example};
use crate::{messages, single};

const COLORS: &str = "color Group = A | B\ncolor Cost = 1..10\ncolor Claim = (Group, Cost)";

#[test]
fn each_faulty_case_gets_one_message() {
    let cases = [
        "i(C, k) -> o(k)",
        "i(Group, k) -> o(k)",
        "i(g, cost) -> o(cots + 1)",
        "i(g, k) -> p(k)",
        "o(k) -> o(k)",
        "i(g, k), i(h, l) -> o(k)",
        "i(g, k, l) -> o(k)",
        "i(claim) -> o(claim)",
        "i(claim) -> o(claim + 1)",
        "i(g, k) -> o(k) if k",
        "i(g, k) -> o(k) if 1 &lt; k &lt; 5",
        "i(g, k) -> o(k) if k > 1 &amp;&amp; g == A",
        "i(g, k) -> o(k) else",
        "i(g, k) -> o(_ + 1)",
        "i(g, k) -> o(k",
        "i -> o",
        "`i(g, k) -> o(k)",
    ];
    expect![[r#"
        unknown-name at «C»: unknown constant `C`
          help: add it to a color; a variable begins with a lower-case letter
        unknown-name at «Group»: `Group` is a color, not a value
          help: write `_` for any value, or a variable
        unknown-name at «cots»: nothing says which values `cots` can have
          help: did you mean `cost`?
        wrong-place at «p»: `p` is not an output place of `t`
          help: `t` puts on `o`
        wrong-place at «o»: `o` is not an input place of `t`
          help: it belongs on the other side of `->`; `t` takes from `i`
        wrong-place at «i»: `i` is named twice on this side of `->`
          help: an arc moves one token; put alternatives on lines of their own
        wrong-shape at «(g, k, l)»: `(g, k, l)` is a tuple of 3, but `i` needs a tuple of 2 here
          help: `i` holds `(A | B, 1..10)`
        wrong-shape at «claim»: `claim` is a tuple of 2, but `o` needs a single value here
          help: `o` holds `1..10`
        wrong-shape at «claim»: `claim` is a tuple, but a number is needed here
          help: name its parts in the pattern, as in `p(x, y)`
        wrong-shape at «k»: `k` is not a condition: it is never `true` or `false`
          help: compare it with something
        notation-syntax at «&lt;»: comparisons cannot be chained
          help: join two comparisons with `and`, or write `x in low..high`
        notation-syntax at «&amp;»: expected the end of the line, found `&`
          help: to join two conditions, write `and`
        notation-syntax at «else»: expected `,`, `if` or `otherwise`, found `else`
          help: for the remaining inputs, end a new line with `otherwise`
        notation-syntax at «_»: `_` can only stand for a token or a part of one
          help: use a variable here
        notation-syntax at «k»: expected `,` or `)` after `k`
        notation-syntax at «->»: expected `(`, found `->`
          help: write `place(value)`; an id that is not an identifier goes in backticks
        notation-syntax at «`i(g, k) -> o(k)»: this name has no closing backtick
          help: write `place(value)`; an id that is not an identifier goes in backticks
    "#]]
    .assert_eq(&messages(&single(
        COLORS,
        ["Claim", "Cost"],
        &cases.join("\n"),
    )));
}

#[test]
fn warnings_say_which_part_of_a_case_loses_values() {
    let cases = [
        "i(A, 11) -> o(1)",
        "i(g, k) -> o(k) if k > 10",
        "i(g, k) -> o(g)",
        "i(B, k) -> o(k / 2)",
        "i(A, k) -> o(10 / (k - 3) % 10 + 1)",
        "i(g, k) -> o(k)",
        "-> o(1) otherwise",
    ];
    expect![[r#"
        case-never-applies at «(A, 11)»: this case never applies: no token on `i` matches this
          help: `i` holds `(A | B, 1..10)`
        case-never-applies at «k > 10»: this case never applies: no values meet its condition
          help: compare it with the colors of the places
        case-never-applies at «g»: this case never applies: `g` is never a value of `o`
          help: `o` holds `1..10`
        output-leaves-color at «k / 2»: `k / 2` can leave the color of `o`: for `i(B, 1)` this case gives no output
          help: `o` holds `1..10`; widen that, or exclude such inputs with `if`
        output-leaves-color at «10 / (k - 3) % 10 + 1»: `10 / (k - 3) % 10 + 1` can leave the color of `o`: for `i(A, 3)` this case gives no output
          help: `o` holds `1..10`; widen that, or exclude such inputs with `if`
        case-never-applies at «otherwise»: this case never applies: the cases before it leave no input
          help: remove this case
    "#]].assert_eq(&messages(&single(COLORS, ["Claim", "Cost"], &cases.join("\n"))));
}

#[test]
fn each_faulty_declaration_gets_one_message() {
    let declarations = [
        COLORS,
        "colour Kind = X | Y",
        "color kind = X | Y",
        "color Answer = yes | no",
        "color Pair = (Group, Cots)",
        "color List = Nil | (Cost, List)",
        "color Bool = X | Y",
        "place i: Cost",
        "place q: Pair",
        "transition a: i -> z",
        "transition b: i -> o {\n i(_, k) -> o(k)",
        "transition c: i -> o",
        "term d = c* | e",
        "term e = (c ; c",
        "property p: i(g, k) -> o(v)",
    ];
    let text = single(&declarations.join("\n"), ["Claim", "Cost"], "");
    expect![[r#"
        notation-syntax at «colour»: expected `color` or `property`, found `colour`
          help: did you mean `color`?
        notation-syntax at «kind»: the name of a color begins with an upper-case letter
        notation-syntax at «yes»: expected a color, found `yes`
          help: colors and constants begin with an upper-case letter
        unknown-name at «Cots»: unknown color `Cots`
          help: did you mean `Cost`?
        bad-color at «List»: the color `List` is defined in terms of itself
          help: a color cannot hold itself; a constant needs a name that no color has
        duplicate-name at «Bool»: there is already a color called `Bool`
          help: give one of them another name
        duplicate-name at «i»: there is already a place called `i`
          help: give the place in the net another id
        unknown-name at «z»: there is no place `z`
        notation-syntax at «b»: the cases of `b` have no closing `}`
        bad-composition at «*»: only a loop can be repeated, but this goes from `i` to `o`
        unknown-name at «e»: unknown removed transition or term `e`
          help: declare it with `transition`, or with `term` before its first use
        notation-syntax at «(»: this `(` is never closed
        notation-syntax at «)»: expected `ensures` after `)`
    "#]]
    .assert_eq(&messages(&text));
    let report = check(text);
    assert!(report["verdict"] == "sound" && report["data"] == "undecided");
}

#[test]
fn ranges_pass_through_entities_cdata_comments_and_line_ends() {
    let transformer = "// 𝒜 é\r\ni(_, k) -&gt; o(k) if k &lt; One\r\n<![CDATA[i(_, k) -> o(k) if k < Two]]>\r\n\
                       i(_, k) -> <!-- no --> o(k) if k == Th&#114;ee";
    let found = messages(&single(COLORS, ["Claim", "Cost"], transformer));
    let covered: Vec<&str> = found.split(['«', '»']).skip(1).step_by(2).collect();
    assert_eq!(covered, ["One", "Two", "Th&#114;ee"]);
}

#[test]
fn a_bare_less_than_sign_says_how_to_write_it() {
    for condition in [
        "k < 5",
        "k<5",
        "k <= 5",
        "1<k",
        "1 <k and k> 0",
        "1<k and 5>k",
    ] {
        let found = messages(&single(
            COLORS,
            ["Claim", "Cost"],
            &format!("i(_, k) -> o(k) if {condition}"),
        ));
        assert!(
            found.starts_with("bare-less-than at «<»") && found.contains("write `&lt;`"),
            "{found}"
        );
    }
}

#[test]
fn diagnostics_follow_edits_of_the_notation() {
    let mut client = Client::start();
    client.open(URI, &example("guard-gap.pnml"));
    client.diagnostic(URI, "data-stuck");
    client.replace(URI, "n > 5", "m >= 5");
    let unknown = client.diagnostic(URI, "unknown-name");
    assert_eq!(covered(client.text(URI), &unknown["range"]), "m");
    client.replace(URI, "m >= 5", "n >= 4 and n != 7");
    assert!(
        client.diagnostic(URI, "data-stuck")["message"]
            .as_str()
            .unwrap()
            .starts_with("for the input `7`")
    );
    client.replace(URI, " and n != 7", "");
    client.diagnostics_until(URI, |all| all.is_empty());
}
