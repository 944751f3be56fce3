//! The language server: protocol, scheduling and conversions. It computes nothing itself.

mod actions;
mod configuration;
mod dispatch;
mod editing;
mod extensions;
mod files;
mod from_proto;
mod initialize;
mod paths;
mod publication;
mod publisher;
mod server;
mod session;
mod settings;
mod support;
mod synchronization;
mod to_proto;
mod transport;
mod workspace;

use std::sync::Arc;

use tower_lsp_server::LspService;

use self::server::Server;
use self::session::Session;

/// Handlers wait for other threads, so many can be open. An edit must never queue behind them.
const OPEN_HANDLERS: usize = 256;

/// Serves one client on standard input and output, and returns the exit status. As LSP says, that
/// is 0 if the client asked to shut down, and 1 if not.
pub(crate) fn serve() -> u8 {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build()
        .expect("the runtime can start");
    let builder = LspService::build(|client| Server {
        session: Arc::new(Session::new(client)),
    })
    .custom_method("window/workDoneProgress/cancel", Server::cancel_progress);
    let (service, socket) = extensions::register(builder).finish();
    let session = Arc::clone(&service.inner().session);
    let conversation = transport::connect(async |input, output| {
        let server = tower_lsp_server::Server::new(input, output, socket);
        server.concurrency_level(OPEN_HANDLERS).serve(service).await;
    });
    runtime.block_on(async {
        tokio::select! {
            () = conversation => {}
            () = session.client_is_gone.notified() => {}
        }
    });
    // Dropping the runtime would wait for an analysis, and for a read of standard input.
    runtime.shutdown_background();
    u8::from(!session.state().is_shut_down)
}
