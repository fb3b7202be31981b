mod bom_crlf_and_tabs {
    ll1::grammar_file!("grammars/windows.ll1");
}

mod utf16 {
    ll1::grammar_file!("grammars/utf16.ll1");
}

fn main() {}
