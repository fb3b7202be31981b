mod wrong {
    ll1::grammar! {
        #![state]
        #![derive(Debug, Ord, 3)]
        #[name(number)] token Int = r"[0-9]+";
        #[greedy(true)]
        #[start = true]
        #[]
        E -> #[left] E "+" E | #[left(high)] E "*" E | Int ;
    }
}

mod recover {
    ll1::grammar! {
        #[recover(0)]
        S -> "a" N V ;
        #[recover]
        N: u8 -> "1" => { 1 } ;
        #[recover]
        V -> "!" => Error | "?" ;
    }
}

fn main() {}
