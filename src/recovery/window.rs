//! The last tokens up to an error, among which a repair is looked for.

use alloc::vec::Vec;

use ll1_runtime::internal::{Failure, Journal, LOOK_BACK, Lexeme, Place, State, Stop};

use super::recoverer::Recoverer;

/// One token, and the parse just before it.
pub(super) struct Site {
    pub state: State,
    pub lexeme: Lexeme,
    /// The furthest token that the decisions made by then have looked at.
    pub looked: Place,
}

impl Recoverer<'_, '_> {
    /// Takes the parse to the token at fault, and gives the window that ends with it. A trial or
    /// lookahead may have left the parse stuck earlier, on another way than the one that gets there.
    pub(super) fn arrive(&mut self, stop: &Stop, failure: &Failure) -> Vec<Site> {
        let mut window = Vec::new();
        let (state, log) = (&mut self.state, &mut self.log);
        self.engine.steer(&stop.before, failure.at.place(), &mut |engine, arrived| {
            *state = stop.before.clone();
            log.rewind(state.logged);
            engine.reset();
            while state.count < arrived.count {
                let lexeme = engine.read(state.at, &state.stack);
                if arrived.count - state.count < LOOK_BACK {
                    window.push(Site { state: state.clone(), lexeme, looked: engine.looked() });
                }
                if engine.feed(state, &lexeme, log).is_err() {
                    break;
                }
            }
        });
        let lexeme = match self.state.at.place() == failure.at.place() {
            true => self.engine.culprit(failure),
            false => self.engine.read(self.state.at, &self.state.stack),
        };
        window.push(Site { state: self.state.clone(), lexeme, looked: self.engine.looked() });
        window
    }
}

/// Where to parse again from after an edit at `index`: before every decision that saw that token.
pub(super) fn unaffected(window: &[Site], index: usize) -> usize {
    let edited = window[index].state.at.place();
    window[..=index].iter().rposition(|site| site.looked < edited).unwrap_or(0)
}
