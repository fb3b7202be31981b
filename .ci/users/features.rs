//! One use of each dependency.

ll1::grammar! {
    #![arena]
    #![derive(Debug, serde::Serialize)]
    token Name = r"\p{L}+";
    List -> "[" items:Name* %% "," "]" ;
}

fn main() {
    let (arena, text) = (ll1::Arena::new(), "[a é]");
    assert_eq!(parse(&arena, "[a, é]").unwrap().items[1].text(), "é");
    let error = parse(&arena, text).unwrap_err();
    assert!(GRAMMAR.railroad().contains("<svg"));
    assert!(error.render("list", text).contains("1 | [a é]"));
    assert_eq!(miette::Report::new(error).labels().unwrap().next().unwrap().offset(), 3);
}
