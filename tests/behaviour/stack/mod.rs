//! No input overflows a 2 MiB stack, even in a debug build.

mod chains;
mod nesting;
mod tokens;
mod wide;

use std::fmt::{self, Debug, Write};

/// Clones, compares, prints and drops a tree.
fn use_fully<T: Clone + PartialEq + Debug>(tree: T, least_printed: usize) {
    struct Counter(usize);
    impl Write for Counter {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text.len();
            Ok(())
        }
    }
    let (copy, mut printed) = (tree.clone(), Counter(0));
    assert!(copy == tree);
    write!(printed, "{copy:?}").unwrap();
    assert!(printed.0 >= least_printed);
}

/// Runs on the smallest stack that Rust gives a thread by default.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
