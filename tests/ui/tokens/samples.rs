mod not_of_the_token {
    ll1::grammar! {
        #[sample("12px")]
        #[sample("")]
        token Int = r"[0-9]+";
        #[sample("let")]
        token Name = r"[a-z]+";
        #[sample("'text'")]
        token Text = "\"" scan |_, _| Ok::<_, &str>(0);
        Line -> "let" Name "=" (Int | Text) ;
    }
}

mod misplaced {
    ll1::grammar! {
        #[sample(12)]
        token Int = r"[0-9]+";
        #[sample("1 2")]
        Pair -> Int Int ;
    }
}

fn main() {}
