ll1::grammar! {
    E -> #[left(1)] E "and" E
       | #[nonassoc(2)] E "between" E "and" E
       | "x"
       | "x" "(" ")" ;
}

fn main() {}
