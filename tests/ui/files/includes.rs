mod missing_and_cyclic {
    ll1::grammar! {
        include "shared.ll1";
        include "grammars/cycle.ll1";
        Start -> "a" ;
    }
}

mod late {
    ll1::grammar! {
        Start -> "a" ;
        include "grammars/shared.ll1";
    }
}

mod conflict_between_files {
    ll1::grammar! {
        include "grammars/shared.ll1";
        Start -> Expr ;
        Expr -> Name "!" ;
    }
}

mod type_error_in_an_included_action {
    ll1::grammar! {
        include "grammars/shared.ll1";
        Start -> Size ;
    }
}

fn main() {}
