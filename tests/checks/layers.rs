//! The order of the layers, and no import circles between sibling modules. It reads the source.
//!
//! A module may use its ancestors' own items. Code under `#[cfg(test)]` may use anything.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::support::project_file;

/// Each layer imports only from those before it.
const LAYERS: [&str; 13] = [
    "base",
    "xml",
    "net",
    "reduce",
    "data",
    "analysis",
    "pnml",
    "snapshot",
    "diagnostics",
    "ide",
    "api",
    "lsp",
    "cli",
];

/// The names on the way from the crate's root to a module or an item.
type Path = Vec<String>;

/// Gives the text of a file under `src`.
type Files<'f> = &'f dyn Fn(&str) -> Option<String>;

#[derive(Default)]
struct Module {
    /// Every path in its imports and its code, as written.
    paths: Vec<Path>,
    /// The names that its `use` lines bring in, which other modules may import from it in turn.
    imports: BTreeMap<String, Path>,
}

#[derive(Default)]
struct Crate(BTreeMap<Path, Module>);

fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(name) => name == text,
        TokenTree::Punct(sign) => text.chars().eq([sign.as_char()]),
        _ => false,
    }
}

fn ends_item(token: &TokenTree) -> bool {
    is(token, ";")
        || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

fn is_test_attribute(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket
        && group.stream().to_string().replace(' ', "") == "cfg(test)")
}

impl Module {
    /// Reads a list such as `a::{b, c as d}, e`.
    fn read_use(&mut self, prefix: &Path, list: &[TokenTree]) {
        for tree in list.split(|token| is(token, ",")) {
            let mut path = prefix.clone();
            let written = tree.iter().take_while(|token| !is(token, "as"));
            for token in written {
                match token {
                    TokenTree::Ident(name) if name != "self" => path.push(name.to_string()),
                    TokenTree::Group(group) => {
                        self.read_use(&path, &Vec::from_iter(group.stream()))
                    }
                    _ => {}
                }
            }
            if let Some(last) = tree.last().filter(|last| !ends_item(last)) {
                let is_self = is(last, "self");
                let name = path.last().filter(|_| is_self).cloned();
                self.imports
                    .insert(name.unwrap_or(last.to_string()), path.clone());
                self.paths.push(path);
            }
        }
    }
}

impl Crate {
    fn read(files: Files<'_>) -> Self {
        let mut whole = Self::default();
        let root = files("lib.rs").expect("the crate has a root");
        whole.read_tokens(&Path::new(), root.parse().unwrap(), files);
        whole
    }

    fn read_tokens(&mut self, module: &Path, tokens: TokenStream, files: Files<'_>) {
        let mut tokens = tokens.into_iter().peekable();
        self.0.entry(module.clone()).or_default();
        while let Some(token) = tokens.next() {
            match &token {
                _ if is_test_attribute(&token) => _ = tokens.find(ends_item),
                TokenTree::Group(group) => self.read_tokens(module, group.stream(), files),
                _ if is(&token, "mod") => {
                    let name = tokens.next().unwrap().to_string();
                    let child = [&module[..], &[name]].concat();
                    let body = match tokens.next() {
                        Some(TokenTree::Group(inline)) => inline.stream(),
                        _ => source_of(&child, files).parse().unwrap(),
                    };
                    self.read_tokens(&child, body, files);
                }
                // `use<>` in a return type is no import.
                _ if is(&token, "use") && !tokens.peek().is_some_and(|next| is(next, "<")) => {
                    let list = Vec::from_iter(tokens.by_ref().take_while(|next| !is(next, ";")));
                    let own = self.0.get_mut(module).unwrap();
                    own.read_use(&Path::new(), &list);
                }
                TokenTree::Ident(first) => {
                    let mut path = vec![first.to_string()];
                    let is_name = |next: &TokenTree| matches!(next, TokenTree::Ident(_));
                    while (0..2).all(|_| tokens.next_if(|next| is(next, ":")).is_some()) {
                        path.extend(tokens.next_if(is_name).map(|name| name.to_string()));
                    }
                    if path.len() > 1 {
                        self.0.get_mut(module).unwrap().paths.push(path);
                    }
                }
                _ => {}
            }
        }
    }

    /// Follows a path from a module, and notes each module that it leads through or is sent on to.
    /// Returns the module that it names, if it names one.
    fn follow(&self, from: &Path, path: &[String], reached: &mut BTreeSet<Path>) -> Option<Path> {
        let mut at = from.clone();
        for name in path {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => at.clear(),
                "super" => _ = at.pop(),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    // A path that starts with its own name leads to another crate.
                    let origin = self.0[&at].imports.get(name);
                    at = self.follow(&at, origin.filter(|path| path[0] != *name)?, reached)?;
                }
            }
            reached.insert(at.clone());
        }
        Some(at)
    }

    /// For each module and each sibling that it uses, one use, which may be by or of a descendant.
    fn uses(&self) -> BTreeMap<(Path, Path), String> {
        let mut uses = BTreeMap::new();
        for (user, module) in &self.0 {
            for path in &module.paths {
                let mut reached = BTreeSet::new();
                self.follow(user, path, &mut reached);
                for used in reached {
                    if let Some(fork) = user.iter().zip(&used).position(|(a, b)| a != b) {
                        let siblings = (user[..=fork].to_vec(), used[..=fork].to_vec());
                        let example = format!("{} uses {}", user.join("::"), path.join("::"));
                        uses.entry(siblings).or_insert(example);
                    }
                }
            }
        }
        uses
    }

    fn upward_imports(&self) -> Vec<String> {
        let rank = |layer: &Path| {
            let rank = LAYERS.iter().position(|name| *name == layer[0]);
            rank.unwrap_or_else(|| panic!("`{}` has no place in LAYERS", layer[0]))
        };
        let uses = self.uses().into_iter();
        uses.filter(|((user, used), _)| user.len() == 1 && rank(user) < rank(used))
            .map(|(_, example)| example)
            .collect()
    }

    /// The uses that lie on a circle.
    fn circular_imports(&self) -> Vec<String> {
        let uses = self.uses();
        let leads_to = |from: &Path, to: &Path| {
            let (mut seen, mut open) = (BTreeSet::new(), vec![from]);
            while let Some(module) = open.pop() {
                let next = uses.keys().filter(|(user, _)| user == module);
                open.extend(next.map(|(_, used)| used).filter(|used| seen.insert(*used)));
            }
            seen.contains(to)
        };
        uses.iter()
            .filter(|((user, used), _)| leads_to(used, user))
            .map(|(_, example)| example.clone())
            .collect()
    }
}

fn source_of(module: &Path, files: Files<'_>) -> String {
    let stem = module.join("/");
    let text = files(&format!("{stem}.rs")).or_else(|| files(&format!("{stem}/mod.rs")));
    text.unwrap_or_else(|| panic!("the module {stem} has no file"))
}

fn this_crate() -> Crate {
    Crate::read(&|name| std::fs::read_to_string(project_file("src").join(name)).ok())
}

fn inline_crate(root: &str) -> Crate {
    Crate::read(&|_| Some(root.to_owned()))
}

#[test]
fn no_layer_imports_a_later_one() {
    let whole = this_crate();
    let known = (vec!["lsp".to_owned()], vec!["ide".to_owned()]);
    assert!(whole.uses().contains_key(&known), "the imports were read");
    let upward = whole.upward_imports();
    assert!(upward.is_empty(), "\n{}", upward.join("\n"));
}

#[test]
fn no_sibling_modules_import_each_other() {
    let circular = this_crate().circular_imports();
    assert!(circular.is_empty(), "\n{}", circular.join("\n"));
}

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    for (in_net, count) in [
        ("use crate::ide::Hover;", 1),
        ("use crate::{base::Code, ide::{self, Hover as Tip},};", 1),
        ("use super::ide::*;", 1),
        ("use crate::Hover;", 1),
        (
            "mod graph { fn f() { vec![super::super::ide::hover()]; } }",
            1,
        ),
        ("use crate::base::Code; use serde;", 0),
        (
            "/* crate::ide::Hover */ const A: &str = \"crate::ide::Hover\";",
            0,
        ),
        ("#[cfg(test)] mod tests { use crate::ide::Hover; }", 0),
        ("#[cfg(test)] mod tests; use crate::ide::Hover;", 1),
    ] {
        let root = format!("mod base {{}} mod net {{ {in_net} }} mod ide {{}} pub use ide::Hover;");
        assert_eq!(
            inline_crate(&root).upward_imports().len(),
            count,
            "{in_net}"
        );
    }
}

#[test]
fn a_circle_is_found_through_a_third_module_and_a_reexport() {
    let circular = |in_c: &str| {
        let root = format!(
            "mod net {{
                pub use a::A;
                pub struct Net;
                mod a {{ mod inner {{ use crate::net::b::B; }} }}
                mod b {{ use super::c::C; }}
                mod c {{ {in_c} }}
                mod bystander {{ use super::A; }}
            }}"
        );
        inline_crate(&root).circular_imports()
    };
    let circle = [
        "net::a::inner uses crate::net::b::B",
        "net::b uses super::c::C",
        "net::c uses super::A",
    ];
    assert_eq!(circular("use super::A;"), circle);
    assert_eq!(circular("use super::Net;"), [""; 0]);
}
