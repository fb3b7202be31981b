//! The two language servers, and all that they share.
//!
//! `transport` frames messages, `session` runs the protocol's life cycle, and `document` keeps the
//! open texts and converts positions. What is left is a [`Service`]: `dsl` serves the language of a
//! grammar, and `grammars` serves `.ll1` files.
//!
//! There is one thread of work and nothing incremental. Each request parses the text again, and
//! diagnostics are worked out whenever no message is waiting, so a burst of changes costs one parse.

mod call;
mod document;
mod dsl;
mod grammars;
mod results;
mod session;
mod stamps;
mod transport;

use gen_lsp_types::{Diagnostic, Uri};
use serde_json::Value;

use crate::console::{Status, Stop};
use crate::subject::Origin;
use call::{Answer, Call};
use document::Documents;
use dsl::DslService;
use grammars::GrammarService;

/// What a server knows about its language.
trait Service {
    /// The name that editors show beside a diagnostic.
    fn name(&self) -> &str;

    /// The capabilities, other than those of synchronising text.
    fn capabilities(&self) -> Value;

    /// The new diagnostics of each open document that the `changed` ones bear on. Those may have been
    /// closed.
    fn diagnose(&mut self, documents: &Documents, changed: &[Uri]) -> Vec<(Uri, Vec<Diagnostic>)>;

    fn answer(&mut self, documents: &Documents, call: Call) -> Answer;

    /// Looks at the files on disk that the service depends on.
    fn poll(&mut self) -> Option<Change>;
}

/// What [`Service::poll`] has found.
enum Change {
    /// Every document may now have other diagnostics.
    Reloaded,
    /// A message for the user.
    Broken(String),
}

/// Serves on standard input and output until the client ends the session.
pub fn serve(origin: Origin) -> Result<Status, Stop> {
    Ok(match origin {
        Origin::File(file) => session::run(&mut DslService::watching(file).map_err(Stop::Failed)?),
        Origin::Linked { name, language } => session::run(&mut DslService::linked(name, language)),
        Origin::Absent => session::run(&mut GrammarService::default()),
    })
}
