ll1::grammar! {
    token N = r"[a-z]+";
    Doc -> Def+ ;
    Def -> "{" N (":" N)? "}" | "type" N Fields? ;
    Fields -> "{" N ":" N "}" ;
}

fn main() {}
