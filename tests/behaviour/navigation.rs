//! The lossless tree in the grammar's terms: parents, siblings, labels, variants, lookup and
//! completion with context.

use std::collections::HashSet;

use ll1::Span;
use ll1::inspect::{SyntaxKind, SyntaxNode, SyntaxTree};

mod script {
    ll1::grammar! {
        skip r"\s+|//.*|/\*[^*]*\*/";
        token Name = r"[a-z]+";
        token Int = r"[0-9]+";

        Block -> stats:Stat* ;
        #[rewrite]
        Stat -> targets:Place+ % "," "=" value:Expr ";" => Assign
              | callee:Place "(" arguments:Comma<(key:Name ":" value:Expr)> ")" ";" => Call
              | "if" test:Expr "{" then:Block "}" otherwise:("else" "{" Block "}")?
              | "for" counter:Name "=" from:Expr ";" => Count
              | "for" item:Name "in" items:Expr ";" => Each ;
        #[rewrite]
        Place -> variable:Name => Variable | of:Place "." member:Name => Member ;
        Expr -> #[left(1)] lhs:Expr op:("+" | "-") rhs:Expr => Sum
              | #[left(2)] lhs:Expr "*" rhs:Expr => Product
              | Int ;
        Comma<T> -> items:T* % "," ;
    }
}

/// Each node but trivia, as `label=Rule::Variant(children)`.
fn outline(node: SyntaxNode) -> String {
    let label = node.label().map_or(String::new(), |label| format!("{label}="));
    let variant = node.variant().map_or(String::new(), |variant| format!("::{variant}"));
    let children = node.children().filter(|child| child.kind() != SyntaxKind::Trivia);
    let children = children.map(outline).collect::<Vec<_>>().join(" ");
    match node.kind() {
        SyntaxKind::Rule(name) => {
            format!("{label}{}{variant}[{children}]", name.split('<').next().unwrap())
        }
        SyntaxKind::Missing(_) => format!("{label}?"),
        _ => format!("{label}{}{variant}", node.text()),
    }
}

fn first_statement(text: &str) -> String {
    outline(script::GRAMMAR.syntax_tree(text).root().field("stats").next().unwrap())
}

#[test]
fn labels_and_variants_are_those_of_the_rules_as_written() {
    assert_eq!(
        first_statement("a.b, c = 1 - 2;"),
        "stats=Stat::Assign[targets=Place::Member[of=Place::Variable[variable=a] . member=b] , \
         targets=Place::Variable[variable=c] = \
         value=Expr::Sum[lhs=Expr::Int[1] op=-::Minus rhs=Expr::Int[2]] ;]"
    );
    assert_eq!(
        first_statement("f(x: 1);"),
        "stats=Stat::Call[callee=Place::Variable[variable=f] ( \
         arguments=Comma[key=x : value=Expr::Int[1]] ) ;]"
    );
    assert_eq!(
        first_statement("if 1 {} else {}"),
        "stats=Stat::If[if test=Expr::Int[1] { then=Block[] } else { otherwise=Block[] }]"
    );
}

#[test]
fn a_field_has_the_items_of_a_list_and_what_its_groups_hold() {
    let tree = script::GRAMMAR.syntax_tree("f(x: 1, y: 2);");
    let list = tree.node_at(2).unwrap().parent().unwrap();
    let texts = |label| list.field(label).map(|it| it.text()).collect::<Vec<_>>();
    assert_eq!(texts("key"), ["x", "y"]);
    assert_eq!(texts("items"), ["x", "1", "y", "2"]);
    assert_eq!(texts("other"), [""; 0]);
}

#[test]
fn groups_that_rewriting_merges_keep_their_own_labels() {
    ll1::grammar! {
        #![rewrite]
        token Name = r"[a-z]+";
        Line -> path:("/" Name)+ "!" => Path | flags:("/" Name)+ "?" => Flags ;
    }
    let outline = |text| outline(GRAMMAR.syntax_tree(text).root());
    assert_eq!(outline("/a/b!"), "Line::Path[/ path=a / path=b !]");
    assert_eq!(outline("/a?"), "Line::Flags[/ flags=a ?]");
}

#[test]
fn broken_text_keeps_the_labels_of_what_is_there() {
    assert_eq!(
        first_statement("for i = 1"),
        "stats=Stat::Count[for counter=i = from=Expr::Int[1] ?]"
    );
    for text in script::GRAMMAR.sentences(3).size(20).take(60) {
        for cut in 0..text.len() {
            let damaged = [&text[..cut], &text[text.len().min(cut + 4)..]].concat();
            let tree = script::GRAMMAR.syntax_tree(&damaged);
            assert!(outline(tree.root()).starts_with("Block["));
            assert_links_agree(&tree);
        }
    }
}

#[track_caller]
fn assert_links_agree(tree: &SyntaxTree) {
    assert_eq!((tree.root().parent(), tree.root().next_sibling()), (None, None));
    assert_eq!(tree.nodes().collect::<HashSet<_>>().len(), tree.nodes().count());
    for node in tree.nodes() {
        let children: Vec<_> = node.children().collect();
        for (index, child) in children.iter().enumerate() {
            assert_eq!(child.parent(), Some(node));
            assert_eq!(child.next_sibling(), children.get(index + 1).copied());
            assert_eq!(child.previous_sibling(), children[..index].last().copied());
            assert_eq!(child.ancestors().last(), Some(tree.root()));
        }
    }
}

#[test]
fn nodes_of_two_trees_differ() {
    let [one, other] = ["a = 1;"; 2].map(|text| script::GRAMMAR.syntax_tree(text));
    assert_ne!(one.root(), other.root());
}

#[test]
fn the_leaf_at_a_cursor_is_the_word_that_it_touches() {
    let tree = script::GRAMMAR.syntax_tree("ab.cd  = 1; ");
    let leaves = (0..=13).map(|offset| tree.node_at(offset).map_or("none", |leaf| leaf.text()));
    assert_eq!(leaves.collect::<Vec<_>>().join("|"), "ab|ab|ab|cd|cd|cd|  |=|=|1|1|;| |none");
    assert_eq!(script::GRAMMAR.syntax_tree("").node_at(0), None);
}

#[test]
fn a_typed_node_is_found_by_its_span() {
    let text = " if 1 + 2 * 3 { } ";
    let (block, tree) = (script::parse(text).unwrap(), script::GRAMMAR.syntax_tree(text));
    let script::Stat::If { test, then, span, .. } = &block.stats[0] else { panic!() };
    assert_eq!(tree.node_of(*span).unwrap().variant(), Some("If"));
    assert_eq!(tree.node_of(test.span()).unwrap().label(), Some("test"));
    assert_eq!(tree.node_of(then.span).unwrap().label(), Some("then"));
    assert_eq!(tree.node_of(Span::new(8, 11)).unwrap().text(), "2 * 3");
    assert_eq!(tree.node_of(Span::new(3, 99)), None);
}

#[test]
fn a_long_chain_is_navigated_without_recursion() {
    let text = format!("a = 1{};", "+1".repeat(50_000));
    let tree = script::GRAMMAR.syntax_tree(&text);
    assert_eq!(tree.node_at(4).unwrap().ancestors().count(), 50_003);
    assert_eq!(tree.nodes().filter(|node| node.label() == Some("op")).count(), 50_000);
}

/// The places of one terminal at the end of `text`.
fn places(grammar: ll1::Grammar, text: &str, terminal: &str) -> String {
    let context = grammar.context_at(text, text.len());
    let candidates = context.candidates().iter().filter(|it| it.terminal().name() == terminal);
    let place = |it: &ll1::inspect::Candidate| {
        format!("{}::{}.{}", it.rule(), it.variant().unwrap_or("_"), it.label().unwrap_or("_"))
    };
    candidates.map(place).collect::<Vec<_>>().join(" ")
}

#[test]
fn completion_names_every_place_where_a_terminal_could_stand() {
    let places = |text, terminal| places(script::GRAMMAR, text, terminal);
    assert_eq!(places("for ", "Name"), "Stat::Count.counter Stat::Each.item");
    assert_eq!(places("a = 1; ", "Name"), "Place::Variable.variable");
    assert_eq!(places("a = = 1; b.c", "Name"), "Place::Member.member");
    assert_eq!(places("f(", "Name"), r#"Comma<(Name ":" Expr)>::_.key"#);
    assert_eq!(places("a ", ","), "Stat::Assign._");
    assert_eq!(places("a = 1 * 2 ", "-"), "Expr::Sum.op");
    assert_eq!(places("if 1 {} ", "else"), "Stat::If._");
}

#[test]
fn completion_follows_every_way_that_lookahead_and_trials_leave_open() {
    mod ahead {
        ll1::grammar! {
            #![lookahead(3)]
            token Name = r"[a-z]+";
            Line -> "(" key:Name "=" => Pair | "(" item:Name ")" => Single | "!" other:Name ;
        }
    }
    mod tried {
        ll1::grammar! {
            #![backtrack]
            token Name = r"[a-z]+";
            Line -> "(" keys:Name* "=" => Pair | "(" items:Name* ")" => List | "!" other:Name ;
        }
    }
    assert_eq!(places(ahead::GRAMMAR, "( ", "Name"), "Line::Pair.key Line::Single.item");
    assert_eq!(places(tried::GRAMMAR, "( a b ", "Name"), "Line::Pair.keys Line::List.items");
}

#[test]
fn a_cursor_is_in_a_comment_where_typing_would_go_into_it() {
    let text = "a /*b*/ //c \n";
    let mark =
        |offset| if script::GRAMMAR.context_at(text, offset).is_in_comment() { '#' } else { '.' };
    assert_eq!((0..=text.len()).map(mark).collect::<String>(), "...####..####.");
}
