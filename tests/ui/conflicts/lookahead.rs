mod a_second_token_decides {
    ll1::grammar! {
        Body -> Node* ;
        Node -> "x" | "{%" "if" "%}" Body "{%" "end" "%}" ;
    }
}

mod too_few_tokens {
    ll1::grammar! {
        #[lookahead(2)]
        S -> a b c | a b d ;
    }
}

mod each_caller_alone_would_do {
    ll1::grammar! {
        S -> a A a a | b A b a ;
        #[lookahead(2)]
        A -> b | ;
    }
}

mod no_number_of_tokens {
    ll1::grammar! {
        #[lookahead(3)]
        Stmt -> "if" Stmt ("else" Stmt)? | "x" ;
    }
}

fn main() {}
