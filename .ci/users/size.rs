//! What most programs do: call `parse`, and print the error.

ll1::grammar!("E -> T E' ; E' -> + T E' | ε ; T -> F T' ; T' -> * F T' | ε ; F -> 0 | 1 | ( E ) ;");

fn main() {
    let text = std::env::args().nth(1).unwrap_or_default();
    match parse(&text) {
        Ok(tree) => drop(std::hint::black_box(tree)),
        Err(error) => println!("{error}"),
    }
}
