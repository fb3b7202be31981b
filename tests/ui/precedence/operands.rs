mod assignment_as_an_operator {
    ll1::grammar! {
        token N = r"[a-z]+";
        E -> #[right(1)] object:(E ".")? name:N "=" value:E => Assign | #[left(2)] E "+" E | N ;
    }
}

mod assignment_as_a_prefix {
    ll1::grammar! {
        token N = r"[a-z]+";
        E -> #[prefix(1)] object:(E ".")? name:N "=" value:E => Assign | #[left(2)] E "+" E | N ;
    }
}

mod level_on_the_first_operand {
    ll1::grammar! {
        E -> #[right(1)] E@3 "=" E | #[left(2)] E "+" E | "x" ;
    }
}

fn main() {}
