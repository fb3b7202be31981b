//! Formats random sentences of every example's grammar, with comments and line breaks in their gaps.

use fastrand::Rng;
use ll1::Grammar;
use ll1::inspect::{SyntaxKind, SyntaxNode};

use crate::padding::padded;
use crate::sentences::grammars;

/// Each rule with its variant, each token, and each comment. The tokens of `layout` have no text,
/// and the line breaks that a TOML array drops are left out.
fn essence(grammar: Grammar, layout: &[&str], text: &str) -> Vec<String> {
    let tree = grammar.syntax_tree(text);
    assert_eq!(tree.errors().to_string(), "", "{text}");
    let (mut nodes, mut comments) = (Vec::new(), Vec::new());
    for node in tree.nodes() {
        match node.kind() {
            SyntaxKind::Rule(name) => {
                nodes.push(format!("{name} {:?} {:?}", node.variant(), node.label()))
            }
            SyntaxKind::Token(it) if layout.contains(&it.name()) => nodes.push(it.name().into()),
            SyntaxKind::Token(it) if it.name() == "Newline" && is_in_array(node) => {}
            SyntaxKind::Token(it) => nodes.push(format!("{} {}", it.name(), node.text())),
            _ => comments.extend(Some(node.text().trim().to_string()).filter(|it| !it.is_empty())),
        }
    }
    [nodes, comments].concat()
}

fn is_in_array(node: SyntaxNode) -> bool {
    node.ancestors().any(|it| it.kind() == SyntaxKind::Rule("Item") && it.text().starts_with('['))
}

#[test]
fn formatting_keeps_every_token_and_comment_and_is_idempotent() {
    for &(name, &grammar) in grammars::ALL {
        let (rng, mut changed) = (&mut Rng::with_seed(26), 0);
        let layout: &[_] = if name == "indent" { &["Newline", "Indent", "Dedent"] } else { &[] };
        for sentence in grammar.sentences(26).size(30).take(40) {
            let text = padded(grammar, &sentence, rng);
            let formatted = grammar.format(&text).unwrap();
            assert_eq!(
                essence(grammar, layout, &formatted),
                essence(grammar, layout, &text),
                "{name}:\n{text}"
            );
            assert_eq!(grammar.format(&formatted).unwrap(), formatted, "{name}:\n{text}");
            changed += usize::from(formatted != text);
        }
        assert!(changed >= 20, "{name}: only {changed} texts have changed");
    }
}

fn format(example: &str, text: &str) -> String {
    let (_, grammar) = grammars::ALL.iter().find(|(name, _)| *name == example).unwrap();
    grammar.format(text).unwrap()
}

#[test]
fn queries_and_templates_are_laid_out_as_is_usual() {
    let query = "\
select a, count(*), t.*,
    -b as c
from t
join u on t.a = u.a
    and x
left join (
    select 1
    from v
) w using (a)
where a in (1, 2) and case
    when a then b
    else c
end
union
select a from x order by a desc limit 1;
";
    assert_eq!(format("sql", &query.replace("    ", "").replace(", ", " ,")), query);
    assert_eq!(
        format("template", "a {{x . y+[1,2]}} {%if a%}\n  b\n{%endif%}{#c #}"),
        "a {{ x.y + [1, 2] }} {% if a %}\n  b\n{% endif %}{#c #}"
    );
}
