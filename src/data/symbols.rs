//! What each word of the notation is and refers to. It works on half-typed text.

use rustc_hash::FxHashSet;

use super::color::Color;
use super::text::lexer::{Kind, Token, Version, is_word, quoted, tokens};
use super::text::scanner::{Expected, Scanner};
use super::{Model, Origin, Site};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TokenClass {
    Keyword,
    Comment,
    Number,
    /// A string.
    Text,
    Operator,
    Color,
    Constant,
    Variable,
    /// A field of a record. All fields with one name count as the same.
    Field,
    /// A place of the net, or a removed one. Its name is its id.
    Place,
    /// A removed transition, or a named term.
    Term,
    Property,
}

/// A thing with a name. Two words refer to the same thing exactly if their symbols are equal.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Symbol {
    pub(crate) class: TokenClass,
    /// Without backticks.
    pub(crate) name: String,
    /// For a variable, where its line begins.
    line: Option<(Origin, usize)>,
}

impl Symbol {
    pub(crate) fn place(id: &str) -> Self {
        Self {
            class: TokenClass::Place,
            name: id.to_owned(),
            line: None,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Word {
    /// Backticks included. It never spans lines.
    pub(crate) site: Site,
    pub(crate) class: TokenClass,
    /// `None` for all but names, and for the built-in colors, `true`, `false` and `_`.
    pub(crate) symbol: Option<Symbol>,
    /// A declared name, a variable's first use, or a constant in a color (of which the first
    /// defines it). A place of the net is defined outside the notation.
    pub(crate) is_definition: bool,
}

impl Model {
    /// The words of one string, in order. Parentheses and commas are left out.
    pub(crate) fn words(&self, origin: Origin) -> Vec<Word> {
        let tokens = tokens(self.sources.text(origin));
        let version = self.sources.version(origin);
        let mut scanner = Scanner::new(origin, version);
        let mut variables = FxHashSet::default();
        let mut words = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            let (expected, is_field) = (scanner.expected, scanner.is_field(&tokens[index..]));
            let is_newer_color = version == Version::Two
                && expected == Expected::Color
                && Color::built_in(token.text).is_some();
            let is_keyword = scanner.advance(&tokens[index..]);
            let Some(class) = is_keyword
                .then_some(TokenClass::Keyword)
                .or(is_field.then_some(TokenClass::Field))
                .or(is_newer_color.then_some(TokenClass::Color))
                .or(self.class(token, expected))
            else {
                continue;
            };
            let is_built_in = is_newer_color
                || matches!(
                    (class, token.text),
                    (TokenClass::Color, "Bool")
                        | (TokenClass::Constant, "true" | "false")
                        | (TokenClass::Variable, "_")
                );
            let symbol = (token.is_name() && !is_keyword && !is_built_in).then(|| Symbol {
                class,
                name: token.name().into_owned(),
                line: (class == TokenClass::Variable).then_some((origin, scanner.line)),
            });
            let is_definition = symbol.is_some()
                && match class {
                    TokenClass::Variable => variables.insert((scanner.line, token.text)),
                    TokenClass::Constant => {
                        expected == Expected::Color && self.constants.get(token.text).is_some()
                    }
                    TokenClass::Field => expected == Expected::Color,
                    _ => matches!(expected, Expected::NewName(_)),
                };
            words.push(Word {
                site: Site {
                    origin,
                    span: token.span(),
                },
                class,
                symbol,
                is_definition,
            });
        }
        words
    }

    fn class(&self, token: &Token, expected: Expected) -> Option<TokenClass> {
        Some(match (token.kind, expected) {
            (Kind::Comment, _) => TokenClass::Comment,
            (Kind::Number, _) => TokenClass::Number,
            (Kind::Text | Kind::UnclosedText, _) => TokenClass::Text,
            (Kind::Symbol, _) if token.text == "." => return None,
            (Kind::Symbol, _) if !"(){},:".contains(token.text) => TokenClass::Operator,
            _ if !token.is_name() => return None,
            (_, Expected::Declaration) => return None,
            (_, Expected::NewName("color")) => TokenClass::Color,
            (_, Expected::NewName("property")) => TokenClass::Property,
            (_, Expected::NewName("place") | Expected::Place { .. } | Expected::AnyPlace) => {
                TokenClass::Place
            }
            (_, Expected::NewName(_) | Expected::Term) => TokenClass::Term,
            (_, Expected::Color) if self.constants.get(token.text).is_none() => TokenClass::Color,
            _ if token.is_upper_case() || matches!(token.text, "true" | "false") => {
                TokenClass::Constant
            }
            _ => TokenClass::Variable,
        })
    }

    /// The name at an offset, or the one that ends there.
    pub(crate) fn word_at(&self, origin: Origin, offset: usize) -> Option<Word> {
        let touches = |word: &Word| word.site.span.start <= offset && offset <= word.site.span.end;
        self.words(origin)
            .into_iter()
            .rfind(|word| word.symbol.is_some() && touches(word))
    }

    /// All words that refer to the symbol, those in the declarations first.
    pub(crate) fn occurrences(&self, symbol: &Symbol) -> Vec<Word> {
        let written = symbol.name.replace('`', "``");
        let origins = self.sources.origins().filter(|&origin| {
            symbol.line.is_none_or(|(own, _)| own == origin)
                && self.sources.text(origin).contains(&written)
        });
        origins
            .flat_map(|origin| self.words(origin))
            .filter(|word| word.symbol.as_ref() == Some(symbol))
            .collect()
    }

    /// The lines that declare a removed node or a term, without indentation.
    pub(crate) fn declaration(&self, symbol: &Symbol) -> Option<String> {
        let mut declarations = (0..self.sources.declarations.len()).map(Origin::Declarations);
        let declares = |word: &Word| word.is_definition && word.symbol.as_ref() == Some(symbol);
        let Site { origin, span } = declarations
            .find_map(|origin| self.words(origin).into_iter().find(declares))?
            .site;
        let text = self.sources.text(origin);
        let mut lines = text[text[..span.start]
            .rfind('\n')
            .map_or(0, |newline| newline + 1)..]
            .lines()
            .map(str::trim);
        let head = lines.next()?;
        let has_cases =
            symbol.class == TokenClass::Term && tokens(head).iter().any(|token| token.text == "{");
        let belongs = |line: &&str| {
            if has_cases {
                !line.starts_with('}')
            } else {
                line.starts_with([';', '|'])
            }
        };
        let body: String = lines
            .take_while(belongs)
            .map(|line| format!("\n  {line}"))
            .collect();
        Some(format!(
            "{head}{body}{}",
            if has_cases { "\n}" } else { "" }
        ))
    }

    /// The text that replaces each occurrence when the symbol gets a new name, or why it cannot.
    pub(crate) fn renamed(&self, symbol: &Symbol, name: &str) -> Result<String, String> {
        let version = match symbol.line {
            Some((origin, _)) => self.sources.version(origin),
            None if self.sources.in_version_2.is_empty() => Version::One,
            None => Version::Two,
        };
        let is_upper_case = name.starts_with(char::is_uppercase);
        let (is_valid, rule) = match symbol.class {
            TokenClass::Color | TokenClass::Constant => (
                is_word(name) && is_upper_case,
                "it must be an identifier that begins with an upper-case letter",
            ),
            TokenClass::Variable => (
                is_word(name) && !is_upper_case && name != "_" && !version.reserves(name),
                "a variable is an identifier that begins with a lower-case letter, \
                 and is no keyword",
            ),
            TokenClass::Field => (
                is_word(name) && !is_upper_case && name != "_",
                "a field is an identifier that begins with a lower-case letter",
            ),
            _ => (
                !name.is_empty() && !name.contains(['\n', '\r']),
                "it must have some text, all on one line",
            ),
        };
        if !is_valid {
            return Err(format!("`{name}` cannot be the new name: {rule}"));
        }
        let is_taken = match symbol.class {
            TokenClass::Color | TokenClass::Constant => {
                self.named_colors.contains_key(name)
                    || self.constants.get(name).is_some()
                    || version == Version::Two && Color::built_in(name).is_some()
            }
            TokenClass::Place if self.sources.places.iter().any(|place| place.id == name) => true,
            _ => !self
                .occurrences(&Symbol {
                    name: name.to_owned(),
                    ..symbol.clone()
                })
                .is_empty(),
        };
        if is_taken && name != symbol.name {
            return Err(format!("the name `{name}` is already in use"));
        }
        Ok(quoted(name).into_owned())
    }
}
