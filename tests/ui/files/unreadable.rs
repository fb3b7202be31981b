mod missing {
    ll1::grammar_file!("grammars/missing.ll1");
}

mod legacy_code_page {
    ll1::grammar_file!("grammars/legacy.ll1");
}

mod folder {
    ll1::grammar_file!("grammars");
}

mod no_path {
    ll1::grammar_file!(lang.ll1);
}

fn main() {
    let _: Result<missing::Program, _> = missing::parse("");
}
