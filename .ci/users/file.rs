ll1::grammar_file!("src/expressions.ll1");

fn main() {
    assert!(parse("(0+1)*0").is_ok());
}
