mod beside_an_action {
    ll1::grammar! {
        S -> "a" => A => { todo!() } | "b" => B => C ;
    }
}

mod misplaced {
    ll1::grammar! {
        S -> ("a" => A =>? { Ok(()) } | "b") Number ;
        Number: u8 -> "1" => One =>? { Ok(()) } ;
    }
}

mod yields_a_value {
    ll1::grammar! {
        token Int: u8 = r"[0-9]+";
        S -> n:Int => Number =>? { n.checked_add(1).ok_or("too large") } | "none" ;
    }
}

fn main() {}
