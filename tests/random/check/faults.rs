//! Collects the panics of the checks and of the parser, each with a short input that causes it.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;

use super::watchdog;

/// The place in the source and the message of the last panic.
static LAST_PANIC: Mutex<Option<(String, String)>> = Mutex::new(None);

/// The first report from each place in the source.
pub struct Faults(BTreeMap<String, String>);

impl Faults {
    /// From now on a panic prints nothing.
    pub fn catch() -> Self {
        panic::set_hook(Box::new(|info| {
            let place = info.location().map(ToString::to_string).unwrap_or_default();
            *LAST_PANIC.lock().unwrap() = Some((place, info.to_string()));
        }));
        Self(BTreeMap::new())
    }

    pub fn check(&mut self, text: &str, check: impl Fn()) {
        if let Some((place, message)) = panic_of(text, check) {
            self.0.entry(place).or_insert(format!("on {text:?} it {message}"));
        }
    }

    /// Deletes ever shorter stretches of the text, for as long as the same assertion fails.
    pub fn check_and_shrink(&mut self, text: &str, check: impl Fn(&str)) {
        let place_of = |text: &str| panic_of(text, || check(text)).map(|(place, _)| place);
        let Some(place) = place_of(text).filter(|place| !self.0.contains_key(place)) else {
            return;
        };
        let mut text = text.to_string();
        for length in [16, 8, 6, 5, 4, 3, 2, 1, 4, 3, 2, 1] {
            for start in (0..text.len()).rev() {
                if let (Some(before), Some(after)) = (text.get(..start), text.get(start + length..))
                    && place_of(&[before, after].concat()).as_ref() == Some(&place)
                {
                    text = [before, after].concat();
                }
            }
        }
        self.check(&text, || check(&text));
    }

    /// Ends the program.
    pub fn report(self) {
        self.0.values().for_each(|report| eprintln!("{report}"));
        std::process::exit(i32::from(!self.0.is_empty()));
    }
}

fn panic_of(text: &str, check: impl Fn()) -> Option<(String, String)> {
    watchdog::now_reading(text);
    panic::catch_unwind(AssertUnwindSafe(check)).err()?;
    LAST_PANIC.lock().unwrap().take()
}
