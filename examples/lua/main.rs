//! Checks the syntax of Lua 5.4 files, and prints every error.

mod grammar;

fn main() -> std::io::Result<()> {
    for path in std::env::args().skip(1) {
        let text = std::fs::read_to_string(&path)?;
        for error in grammar::parser().recover(&text).errors {
            println!("{path}:{error}");
        }
    }
    Ok(())
}
