//! Parses declarations.

use super::ast::{Alternative, Body, ColorExpr, Declaration, Line, Name, RemovedTransition};
use super::lexer::DECLARATION_KEYWORDS;
use super::parser::{Parsed, Parser};
use crate::data::ProblemKind;

impl Parser<'_> {
    fn at_declaration(&self) -> bool {
        DECLARATION_KEYWORDS.contains(&self.peek().text) && self.tokens[self.at + 1].is_name()
    }

    /// A declaration whose body cannot be read keeps its name, so that its uses are no errors.
    pub(super) fn declaration(&mut self) -> Option<Declaration> {
        let keyword = self.peek().text;
        if !self.at_declaration() {
            return self.line(|parser| {
                if DECLARATION_KEYWORDS.contains(&keyword) {
                    parser.advance();
                    return Err(parser.expected("a name"));
                }
                let problem = parser.expected("`color` or `property`");
                Err(problem
                    .help("each declaration takes one line")
                    .suggest(keyword, DECLARATION_KEYWORDS))
            });
        }
        self.advance();
        let token = self.peek();
        let name = self.name("a name").ok()?;
        let body = match keyword {
            "color" => Body::Color(self.line(|parser| {
                if !token.is_upper_case() {
                    let message = "the name of a color begins with an upper-case letter";
                    return Err(parser.error(ProblemKind::Syntax, &name.span, message));
                }
                parser.expect("=")?;
                parser.color()
            })),
            "property" => Body::Property(self.line(Self::property)),
            "place" => Body::Place(self.line(|parser| {
                if parser.peek().ends_line() {
                    return Ok(ColorExpr {
                        alternatives: vec![Alternative::Plain],
                        span: name.span.end..name.span.end,
                    });
                }
                parser.expect(":")?;
                parser.color()
            })),
            "transition" => Body::Transition(self.removed_transition(&name)),
            _ => Body::Term(self.line(|parser| parser.expect("=").and_then(|()| parser.term()))),
        };
        Some(Declaration { name, body })
    }

    fn property(&mut self) -> Parsed<Line> {
        self.expect(":")?;
        let start = self.peek().start;
        let mut arrows = vec![self.arrow()?];
        if self.eat("and") {
            arrows.push(self.arrow()?);
        }
        if self.peek().text == "and" {
            return Err(self.error(
                ProblemKind::Limit,
                &self.peek().span(),
                "a property names one run or two",
            ));
        }
        let condition = if self.eat("if") {
            Some(self.expression()?)
        } else {
            None
        };
        self.expect("ensures")?;
        let ensures = Some(self.expression()?);
        if !self.peek().ends_line() {
            return Err(self.expected("the end of the line"));
        }
        let exprs = std::mem::take(&mut self.exprs);
        Ok(Line {
            exprs,
            arrows,
            condition,
            otherwise: None,
            ensures,
            span: self.since(start),
        })
    }

    fn removed_transition(&mut self, name: &Name) -> Option<RemovedTransition> {
        let places = self.line(|parser| {
            parser.expect(":")?;
            let inputs = parser.side(|parser| parser.name("a place"))?;
            parser.expect("->")?;
            let outputs = parser.side(|parser| parser.name("a place"))?;
            parser.eat("{");
            Ok((inputs, outputs))
        });
        let has_cases = self.tokens[self.at - 1].text == "{";
        let cases = has_cases
            .then(|| self.cases(|parser| parser.peek().text == "}" || parser.at_declaration()));
        if has_cases {
            if !self.eat("}") {
                let message = format!("the cases of `{}` have no closing `}}`", name.text);
                self.report(self.error(ProblemKind::Syntax, &name.span, message));
                return None;
            }
            self.line(|_| Ok(()))?;
        }
        places.map(|(inputs, outputs)| RemovedTransition {
            inputs,
            outputs,
            cases,
        })
    }
}
