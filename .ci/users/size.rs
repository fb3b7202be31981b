//! What most programs do: call `parse`, and print the error.

// The script copies the grammar from the README.
include!("readme.rs");

fn main() {
    let text = std::env::args().nth(1).unwrap_or_default();
    match parse(&text) {
        Ok(tree) => drop(std::hint::black_box(tree)),
        Err(error) => println!("{error}"),
    }
}
