//! The parser's state, its entry points, and cases. An error costs the rest of its line, no more.

use rustc_hash::FxHashSet;

use super::ast::{
    Arrow, Cases, ColorExpr, Declaration, ExprId, ExprKind, Exprs, Line, Name, TokenPattern,
    Transformer,
};
use super::lexer::{Kind, Token, Version, tokens};
use crate::data::{Origin, Problem, ProblemKind, Span};

/// How deep parentheses, tuples and signs may nest in colors and expressions. Terms have no limit.
pub(crate) const MOST_DEPTH: usize = 64;

/// Every JSON reader holds whole numbers up to this one exactly.
pub(crate) const LARGEST_NUMBER: i64 = (1 << 53) - 1;

pub(super) type Parsed<T> = Result<T, Problem>;

pub(super) struct Parser<'t> {
    pub(super) tokens: Vec<Token<'t>>,
    pub(super) at: usize,
    pub(super) exprs: Exprs,
    pub(super) version: Version,
    origin: Origin,
    depth: usize,
    problems: &'t mut Vec<Problem>,
}

pub(crate) fn parse_declarations(
    text: &str,
    origin: Origin,
    version: Version,
    problems: &mut Vec<Problem>,
) -> Vec<Declaration> {
    let mut parser = Parser::new(text, origin, version, problems);
    let mut declarations = Vec::new();
    while parser.skip_blank_lines() {
        declarations.extend(parser.declaration());
    }
    declarations
}

pub(crate) fn parse_color(
    text: &str,
    origin: Origin,
    version: Version,
    problems: &mut Vec<Problem>,
) -> Option<ColorExpr> {
    let mut parser = Parser::new(text, origin, version, problems);
    parser.tokens.retain(|token| token.kind != Kind::Newline);
    parser.line(Parser::color)
}

pub(crate) fn parse_transformer(
    text: &str,
    origin: Origin,
    version: Version,
    problems: &mut Vec<Problem>,
) -> Transformer {
    let mut parser = Parser::new(text, origin, version, problems);
    parser.skip_blank_lines();
    if !parser.eat("=") {
        return Transformer::Cases(Cases {
            span: 0..text.len(),
            ..parser.cases(|_| false)
        });
    }
    Transformer::Composed(parser.line(|parser| {
        let term = parser.term()?;
        if parser.peek().ends_line() && parser.skip_blank_lines() {
            return Err(parser
                .expected("`;` or `|`")
                .help("a transformer is either one term or a list of cases"));
        }
        Ok(term)
    }))
}

/// One expression, or several with commas between them, which are then a tuple.
pub(crate) fn parse_expression(text: &str, origin: Origin) -> Result<(Exprs, ExprId), Problem> {
    let mut problems = Vec::new();
    let mut parser = Parser::new(text, origin, Version::Two, &mut problems);
    parser.tokens.retain(|token| token.kind != Kind::Newline);
    let parsed = parser
        .line(|parser| parser.list(0))
        .map(|root| (parser.exprs, root));
    parsed.ok_or_else(|| problems.remove(0))
}

impl<'t> Parser<'t> {
    fn new(
        text: &'t str,
        origin: Origin,
        version: Version,
        problems: &'t mut Vec<Problem>,
    ) -> Self {
        let mut tokens = tokens(text);
        tokens.retain(|token| token.kind != Kind::Comment);
        Self {
            tokens,
            at: 0,
            exprs: Exprs::default(),
            version,
            origin,
            depth: 0,
            problems,
        }
    }

    pub(super) fn peek(&self) -> Token<'t> {
        self.tokens[self.at]
    }

    pub(super) fn advance(&mut self) -> Token<'t> {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.at += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{text}`")))
        }
    }

    /// From `start` to the end of the last token taken.
    pub(super) fn since(&self, start: usize) -> Span {
        start
            ..self.tokens[..self.at]
                .last()
                .map_or(start, |token| token.span().end.max(start))
    }

    pub(super) fn error(
        &self,
        kind: ProblemKind,
        span: &Span,
        message: impl Into<String>,
    ) -> Problem {
        Problem::new(kind, self.origin, span, message)
    }

    /// Fails in version 1, where the next token starts a form that only version 2 has.
    pub(super) fn require_version_2(&self, form: &str) -> Parsed<()> {
        if self.version == Version::Two {
            return Ok(());
        }
        let message = format!("{form} needs version 2 of the notation");
        Err(self
            .error(ProblemKind::Syntax, &self.peek().span(), message)
            .upgrade_helps())
    }

    pub(super) fn report(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    pub(super) fn expected(&self, what: &str) -> Problem {
        let found = self.peek();
        if found.ends_line() {
            return match self.tokens[..self.at]
                .last()
                .filter(|last| !last.ends_line())
            {
                Some(last) => self.error(
                    ProblemKind::Syntax,
                    &last.span(),
                    format!("expected {what} after `{}`", last.text),
                ),
                None => self.error(
                    ProblemKind::Syntax,
                    &(found.start..found.start),
                    format!("expected {what}"),
                ),
            };
        }
        let unclosed = match found.kind {
            Kind::Unclosed => Some("this name has no closing backtick"),
            Kind::UnclosedText => Some("this string has no closing quote"),
            _ => None,
        };
        if let Some(message) = unclosed {
            return self.error(ProblemKind::Syntax, &found.span(), message);
        }
        let problem = self.error(
            ProblemKind::Syntax,
            &found.span(),
            format!("expected {what}, found `{}`", found.text),
        );
        match found.text {
            "=" if !self.exprs.all().is_empty() => {
                problem.help("to compare two values, write `==`")
            }
            "&" => problem.help("to join two conditions, write `and`"),
            "|" if !self.exprs.all().is_empty() => {
                problem.help("to allow either condition, write `or`")
            }
            "!" => problem.help("to negate a condition, write `not`"),
            "." => problem.help("a range is written `1..10`, and a decimal `0.5`"),
            "'" if self.version == Version::Two => problem.help("a string has double quotes"),
            "'" => problem.help("a constant has no quotes, and begins with an upper-case letter"),
            "#" => problem.help("a comment starts with `//`"),
            "else" => problem.help("for the remaining inputs, end a new line with `otherwise`"),
            _ => problem,
        }
    }

    /// Whether any token is left.
    pub(super) fn skip_blank_lines(&mut self) -> bool {
        while self.peek().kind == Kind::Newline {
            self.at += 1;
        }
        self.peek().kind != Kind::End
    }

    /// Parses the rest of the line, or reports why it cannot and skips it.
    pub(super) fn line<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        self.exprs = Exprs::default();
        let problem = match parse(self) {
            Ok(parsed) if self.peek().ends_line() => return Some(parsed),
            Ok(_) => self.expected("the end of the line"),
            Err(problem) => problem,
        };
        self.report(problem);
        while !self.peek().ends_line() {
            self.at += 1;
        }
        None
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MOST_DEPTH {
            let message = format!("this is nested more than {MOST_DEPTH} levels deep");
            return Err(self
                .error(ProblemKind::Limit, &self.peek().span(), message)
                .help("use fewer parentheses"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// `{name: part, name: part}`: the names and the parts, as they are written.
    pub(super) fn record<T>(
        &mut self,
        part: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<(Vec<String>, Vec<T>)> {
        self.require_version_2("a record")?;
        self.advance();
        let (mut names, mut parts, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        loop {
            let token = self.peek();
            names.push(self.field_name()?);
            if !seen.insert(token.text) {
                let message = format!("this record already has a field `{}`", token.text);
                return Err(self.error(ProblemKind::DuplicateName, &token.span(), message));
            }
            self.expect(":")?;
            parts.push(self.nested(part)?);
            if self.eat("}") {
                return Ok((names, parts));
            } else if !self.eat(",") {
                return Err(self.expected("`,` or `}`"));
            }
        }
    }

    pub(super) fn field_name(&mut self) -> Parsed<String> {
        let token = self.peek();
        if token.kind != Kind::Word || token.is_upper_case() || token.text == "_" {
            let help = "the name of a field begins with a lower-case letter";
            return Err(self.expected("the name of a field").help(help));
        }
        Ok(self.advance().text.to_owned())
    }

    pub(super) fn name(&mut self, what: &str) -> Parsed<Name> {
        if !self.peek().is_name() {
            return Err(self.expected(what));
        }
        let token = self.advance();
        Ok(Name {
            text: token.name().into_owned(),
            span: token.span(),
        })
    }

    /// Items with commas between them, up to the end of one side of an arrow.
    pub(super) fn side<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        if !self.peek().ends_side() {
            items.push(item(self)?);
            while self.eat(",") {
                items.push(item(self)?);
            }
        }
        Ok(items)
    }

    fn token_pattern(&mut self) -> Parsed<TokenPattern> {
        const BACKTICKS: &str =
            "write `place(value)`; an id that is not an identifier goes in backticks";
        let place = self
            .name("a place")
            .map_err(|problem| problem.help(BACKTICKS))?;
        if self.peek().text != "(" {
            return Err(self.expected("`(`").help(BACKTICKS));
        }
        Ok(TokenPattern {
            place,
            pattern: self.parenthesized()?,
        })
    }

    pub(super) fn arrow(&mut self) -> Parsed<Arrow> {
        let inputs = self.side(Self::token_pattern)?;
        self.expect("->").map_err(|problem| {
            problem.help("write `input(x) -> output(x)`; either side may be empty")
        })?;
        Ok(Arrow {
            inputs,
            outputs: self.side(Self::token_pattern)?,
        })
    }

    fn case(&mut self) -> Parsed<Line> {
        let start = self.peek().start;
        let arrows = vec![self.arrow()?];
        let otherwise = (self.peek().text == "otherwise").then(|| self.advance().span());
        let condition = if otherwise.is_none() && self.eat("if") {
            Some(self.expression()?)
        } else {
            None
        };
        if !self.peek().ends_line() {
            let plain = condition.is_none() && otherwise.is_none();
            return Err(self.expected(if plain {
                "`,`, `if` or `otherwise`"
            } else {
                "the end of the line"
            }));
        }
        let exprs = std::mem::take(&mut self.exprs);
        Ok(Line {
            exprs,
            arrows,
            condition,
            otherwise,
            ensures: None,
            span: self.since(start),
        })
    }

    /// Cases up to the end, or to a line at whose start `stop` holds.
    pub(super) fn cases(&mut self, stop: impl Fn(&Self) -> bool) -> Cases {
        let start = self.since(0).end;
        let (mut lines, mut complete) = (Vec::new(), true);
        while self.skip_blank_lines() && !stop(self) {
            let line = self.line(Self::case);
            complete &= line.is_some();
            lines.extend(line);
        }
        Cases {
            lines,
            complete,
            span: start..self.peek().start,
        }
    }

    pub(super) fn add(&mut self, kind: ExprKind, operands: Vec<ExprId>, start: usize) -> ExprId {
        let span = self.since(start);
        self.exprs.add(kind, operands, span)
    }
}
