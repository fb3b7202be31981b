mod two_operators {
    ll1::grammar! {
        S -> "a"*? | "b"?* % "," ;
    }
}

mod separator_without_list {
    ll1::grammar! {
        S -> "a" % "," ;
    }
}

mod separator_missing {
    ll1::grammar! {
        S -> "a"* % ;
    }
}

mod empty_group {
    ll1::grammar! {
        S -> "f" () ;
    }
}

mod action_without_braces {
    ll1::grammar! {
        S: u8 -> "a" => 1 + 2 | "b" => { 2 } "c" ;
    }
}

mod separator_that_repeats {
    ll1::grammar! {
        S -> "a"* %% ";"+ ;
    }
}

fn main() {}
