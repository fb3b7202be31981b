mod targets {
    ll1::grammar! {
        Expr -> A | B | C | D | E | F | G ;
        #[into(Exp)] A -> "a" ;
        #[into(B)] B -> "b" ;
        #[into(Expr)] C: u8 -> "c" => { 1 } ;
        #[into(C)] D -> "d" ;
        #[into(F)] E -> "e" ;
        #[into(Expr)] F -> "f" ;
        #[into(Two)] G -> Two<"g"> ;
        Two<T> -> T T ;
    }
}

mod variants {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Expr -> "-" operand:Atom => Unary | Atom ;
        #[into(Expr)] Atom -> "!" name:Name => Unary ;
    }
}

mod boxed {
    ll1::grammar! {
        Expr -> Atom | Number ;
        #[into(Expr)] #[boxed] Atom -> "a" ;
        #[boxed] Number: u8 -> "1" => { 1 } ;
    }
}

fn main() {}
