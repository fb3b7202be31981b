ll1::grammar_file!("grammars/actions.ll1");

fn main() {}
