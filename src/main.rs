mod cancel;
mod color;
mod index;
mod message;
mod net;
mod pnml;
mod reduce;
mod syntax;
mod verify;

fn main() {}
