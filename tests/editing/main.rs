//! Tests of the help with editing, over the protocol. In a fixture, `$0` is the cursor.

#[path = "../support/mod.rs"]
mod support;
#[path = "../../src/ide/fixture/texts.rs"]
mod texts;

mod annotations;
mod clients;
mod completion;
mod damage;
mod editor;
mod every_request;
mod large_nets;
mod messages;
mod navigation;
mod rename;
mod structure;
