mod each_kind {
    ll1::grammar! {
        token Unclosed = r"[a-z";
        token Backreference = r"(a)\1";
        token Empty = r"";
        token MayBeEmpty = r"[0-9]*";
        token Nothing = r"[a&&b]";
        token Anchored = r"^x\b";
        skip r"/\*.*?\*/";
        S -> Unclosed Backreference Empty MayBeEmpty Nothing Anchored ;
    }
}

fn main() {}
