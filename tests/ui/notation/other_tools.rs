ll1::grammar! {
    token Name = r"[a-z]+";
    mode Text { token Chars = r"[^<]+"; }

    Number -> [0-9]+ ;
    Item -> &(Name "=") Name ;
}

mod end_of_input {
    ll1::grammar! { File -> "a"* EOF ; }
}

fn main() {}
