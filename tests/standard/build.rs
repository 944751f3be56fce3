//! Writes symmetric nets from a short prefix notation.

/// `$x` is a variable, `#a` a constant, `3` a number, and `(and a b)` an operator with its
/// operands.
/// `(2' a)` is two of `a`, `(all S)` all of a sort, `(#f a)` a call, and `(@P a)` an element of
/// `P`.
pub fn term(text: &str) -> String {
    let number =
        |value: &str| format!("<numberconstant value='{value}'><natural/></numberconstant>");
    let spaced = text.replace('(', " (").replace(')', " ) ");
    let (mut xml, mut open) = (String::new(), Vec::<String>::new());
    let mut words = spaced.split_whitespace();
    while let Some(word) = words.next() {
        if word == ")" {
            xml += &open.pop().unwrap();
            continue;
        }
        let (before, after) = if open.is_empty() {
            ("", "")
        } else {
            ("<subterm>", "</subterm>")
        };
        let (name, rest) = match word.trim_start_matches('(') {
            "all" => ("all", format!(">{}", sort(words.next().unwrap()))),
            "dot" => ("dotconstant", ">".to_owned()),
            truth @ ("true" | "false") => ("booleanconstant", format!(" value='{truth}'>")),
            name if name.starts_with('$') => {
                ("variable", format!(" refvariable='{}'>", &name[1..]))
            }
            name if name.starts_with('#') => {
                ("useroperator", format!(" declaration='{}'>", &name[1..]))
            }
            name if name.starts_with('@') => (
                "partitionelementof",
                format!(" refpartition='{}'>", &name[1..]),
            ),
            name if name.ends_with('\'') => (
                "numberof",
                format!(
                    "><subterm>{}</subterm>",
                    number(name.trim_end_matches('\''))
                ),
            ),
            value if value.parse::<i64>().is_ok() => (
                "finiteintrangeconstant",
                format!(" value='{value}'><finiteintrange start='-9' end='9'/>"),
            ),
            name => (name, ">".to_owned()),
        };
        xml += &format!("{before}<{name}{rest}");
        let end = format!("</{name}>{after}");
        if word.starts_with('(') {
            open.push(end)
        } else {
            xml += &end
        }
    }
    xml
}

/// A declared sort starts in upper case, and a built-in one in lower case.
pub fn sort(name: &str) -> String {
    if name.starts_with(char::is_uppercase) {
        format!("<usersort declaration='{name}'/>")
    } else {
        format!("<{name}/>")
    }
}

pub fn named(name: &str, definition: &str) -> String {
    format!("<namedsort id='{name}' name='{name}'>{definition}</namedsort>")
}

/// Each constant is an id, or `id=name`.
pub fn enumeration(name: &str, kind: &str, constants: &[&str]) -> String {
    let constants = constants.iter().map(|constant| {
        let (id, name) = constant.split_once('=').unwrap_or((constant, constant));
        format!("<feconstant id='{id}' name='{name}'/>")
    });
    named(
        name,
        &format!(
            "<{kind}enumeration>{}</{kind}enumeration>",
            constants.collect::<String>()
        ),
    )
}

pub fn product(name: &str, parts: &[&str]) -> String {
    named(
        name,
        &format!(
            "<productsort>{}</productsort>",
            parts.iter().map(|part| sort(part)).collect::<String>()
        ),
    )
}

pub fn variables(of: &str, names: &[&str]) -> String {
    names
        .iter()
        .map(|name| {
            format!(
                "<variabledecl id='{name}' name='{name}'>{}</variabledecl>",
                sort(of)
            )
        })
        .collect()
}

pub fn partition(name: &str, of: &str, classes: &[(&str, &[&str])]) -> String {
    let classes = classes.iter().map(|(class, members)| {
        let members: String = members.iter().map(|member| term(member)).collect();
        format!("<partitionelement id='{class}' name='{class}'>{members}</partitionelement>")
    });
    format!(
        "<partition id='{name}' name='{name}'>{}{}</partition>",
        sort(of),
        classes.collect::<String>()
    )
}

/// What most tests need. The order of `Ring` is not that of the alphabet.
pub fn common() -> String {
    [
        enumeration("Ring", "cyclic", &["E", "B", "D", "A", "C"]),
        enumeration("Pair", "finite", &["Yes", "No"]),
        named("Small", "<finiteintrange start='-1' end='2'/>"),
        product("All", &["Ring", "Small", "bool"]),
        partition(
            "Half",
            "Ring",
            &[("Odd", &["#E", "#D", "#C"]), ("Even", &["#A", "#B"])],
        ),
        variables("Ring", &["x", "y"]),
        variables("Small", &["m", "n"]),
        variables("bool", &["b", "c"]),
        variables("All", &["w"]),
    ]
    .concat()
}

/// Nothing, if there is no content.
fn label(name: &str, content: &str) -> String {
    if content.is_empty() {
        String::new()
    } else {
        format!("<{name}><structure>{content}</structure></{name}>")
    }
}

pub fn place(id: &str, of: &str) -> String {
    format!("<place id='{id}'>{}</place>", label("type", &sort(of)))
}

pub fn transition(id: &str, condition: &str) -> String {
    format!(
        "<transition id='{id}'>{}</transition>",
        label("condition", &term(condition))
    )
}

pub fn arc(source: &str, target: &str, inscription: &str) -> String {
    let inscription = label("hlinscription", &term(inscription));
    format!("<arc id='{source}-{target}' source='{source}' target='{target}'>{inscription}</arc>")
}

pub fn net(declarations: &str, nodes: &[String]) -> String {
    format!(
        "<pnml><net id='net' type='http://www.pnml.org/version-2009/grammar/symmetricnet'>\
         <page id='page'>{}</page>{}\
         </net></pnml>",
        nodes.concat(),
        label(
            "declaration",
            &format!("<declarations>{declarations}</declarations>")
        )
    )
}

/// One transition `t` from `i` to `o`. Each side is a sort and an inscription.
pub fn step(
    declarations: &str,
    input: (&str, &str),
    condition: &str,
    output: (&str, &str),
) -> String {
    let places = place("i", input.0) + &place("o", output.0);
    net(
        declarations,
        &[
            places,
            transition("t", condition),
            arc("i", "t", input.1),
            arc("t", "o", output.1),
        ],
    )
}
