mod cancel;
mod color;
mod index;
mod net;
mod reduce;
mod verify;

fn main() {}
