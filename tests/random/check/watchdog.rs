//! Turns a parser that never ends into a failure that names the input.

use std::sync::Mutex;
use std::time::Duration;

/// An input takes milliseconds.
const PATIENCE: Duration = Duration::from_secs(15);

/// How many inputs have been begun, and the last.
static PROGRESS: Mutex<(usize, String)> = Mutex::new((0, String::new()));

pub fn now_reading(text: &str) {
    let mut progress = PROGRESS.lock().unwrap();
    *progress = (progress.0 + 1, text.into());
}

pub fn start() {
    let watch = || loop {
        let before = PROGRESS.lock().unwrap().clone();
        std::thread::sleep(PATIENCE);
        if *PROGRESS.lock().unwrap() == before {
            eprintln!("it never ends on {:?}", before.1);
            std::process::exit(1);
        }
    };
    std::thread::spawn(watch);
}
