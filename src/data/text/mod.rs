//! The notation as text: tokens, syntax trees and a parser that never fails.

pub(super) mod ast;
mod color;
mod declaration;
mod expression;
pub(super) mod lexer;
mod parser;
pub(super) mod scanner;
mod term;

pub(super) use parser::{
    LARGEST_NUMBER, MOST_DEPTH, parse_color, parse_declarations, parse_expression,
    parse_transformer,
};
