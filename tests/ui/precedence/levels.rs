mod missing {
    ll1::grammar! {
        E -> #[left(1)] E "+" E | E "*" E | "-" E | E "!" | "x" ;
    }
}

mod mixed {
    ll1::grammar! {
        E -> #[left(1)] E "+" E | #[right(1)] E "^" E | "x" ;
    }
}

mod wrong_shape {
    ll1::grammar! {
        E -> #[prefix(1)] E "+" E
           | #[left(2)] "-" E
           | #[right(3)] E "!"
           | #[postfix(4)] "(" E ")"
           | "x" ;
    }
}

mod in_a_group {
    ll1::grammar! {
        E -> "x" (#[left(1)] "+" | "-") ;
    }
}

mod same_operator_twice {
    ll1::grammar! {
        E -> #[left(1)] E "!" E | #[postfix(2)] E "!" | "x" ;
    }
}

fn main() {}
