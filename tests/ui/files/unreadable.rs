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

mod included {
    ll1::grammar!(include_str!("grammars/actions.ll1"));
}

mod path_from_a_macro {
    ll1::grammar_file!(concat!("grammars/", "actions.ll1"));
}

fn main() {
    let _: Result<missing::Program, _> = missing::parse("");
}
