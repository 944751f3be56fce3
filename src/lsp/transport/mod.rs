//! Standard input and output, between the client and `tower-lsp-server`.
//!
//! That library ends at the first message that it cannot decode, and silently drops a notification
//! that does not fit its types. So each message is checked here first, and fixed where that is
//! safe.

mod aliases;
mod framing;
mod incoming;
mod pruning;
mod unicode;

use std::cell::RefCell;
use std::future::pending;
use std::io;

use tokio::io::{BufReader, DuplexStream, Stdout, duplex};
use tokio::sync::Mutex;

use self::aliases::Aliases;
pub(super) use self::aliases::spelling;
pub(super) use self::unicode::STRAY_BYTE;

/// Large enough that most messages pass in one piece.
const BUFFER_BYTES: usize = 256 << 10;

/// Runs a server on an input and an output that lead to the client. Returns when the server has
/// ended and all its messages are out, or when the client no longer reads them.
pub(super) async fn connect(server: impl AsyncFnOnce(DuplexStream, DuplexStream)) {
    let (to_server, input) = duplex(BUFFER_BYTES);
    let (output, from_server) = duplex(BUFFER_BYTES);
    let relay = Relay {
        to_client: Mutex::new(tokio::io::stdout()),
        aliases: RefCell::default(),
    };
    // Each of these two closes its pipe when it ends, and so ends whatever reads from it.
    let upstream = async {
        _ = tokio::join!(relay.pass_input(to_server), server(input, output));
        pending().await
    };
    tokio::select! {
        () = upstream => {}
        _ = relay.pass_output(from_server) => {}
    }
}

struct Relay {
    to_client: Mutex<Stdout>,
    aliases: RefCell<Aliases>,
}

impl Relay {
    async fn pass_input(&self, mut to_server: DuplexStream) -> io::Result<()> {
        let mut from_client = BufReader::with_capacity(BUFFER_BYTES, tokio::io::stdin());
        loop {
            let body = framing::read(&mut from_client).await?;
            let checked = incoming::check(body, &mut self.aliases.borrow_mut());
            for reply in checked.for_client {
                self.send(reply.to_string().into_bytes()).await?;
            }
            if let Some(body) = checked.for_server {
                framing::write(&mut to_server, &body).await?;
            }
        }
    }

    async fn pass_output(&self, from_server: DuplexStream) -> io::Result<()> {
        let mut from_server = BufReader::new(from_server);
        loop {
            self.send(framing::read(&mut from_server).await?).await?;
        }
    }

    async fn send(&self, body: Vec<u8>) -> io::Result<()> {
        let body = self.aliases.borrow().restore(body);
        framing::write(&mut *self.to_client.lock().await, &body).await
    }
}
