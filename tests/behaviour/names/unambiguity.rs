//! No accepted grammar with classified tokens has two trees for one text, and its parser finds the one.
//!
//! The oracle tries every derivation of the grammar as written. Each has a list of definitions of its
//! own, by which it classifies a name at the moment of matching it. Nothing is predicted.

use fastrand::Rng;
use ll1::inspect::SyntaxKind;

use super::load;

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Literal(char),
    Name,
    Type,
    Rule(usize),
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    None,
    /// Whether the kind is `t`, and whether it waits for the end of the alternative.
    Defines(bool, bool),
    Binder,
}

struct Alternative {
    elements: Vec<(Symbol, Mark)>,
    is_scope: bool,
}

/// A rule calls itself or an earlier one only after a token, so there is no left recursion.
fn random_rules(rng: &mut Rng) -> Vec<Vec<Alternative>> {
    let count = rng.usize(2..4);
    let alternative = |rng: &mut Rng, rule: usize| {
        let (mut has_token, length, is_scope) = (false, rng.usize(1..4), rng.u8(..3) == 0);
        let element = |_| {
            let first = if has_token { 0 } else { rule + 1 };
            let symbol = match rng.u8(..10) {
                0..2 => Symbol::Literal(*rng.choice(&[';', '*']).unwrap()),
                2..5 if first < count => Symbol::Rule(rng.usize(first..count)),
                5..7 => Symbol::Type,
                _ => Symbol::Name,
            };
            let is_token = !matches!(symbol, Symbol::Rule(_));
            has_token |= is_token;
            let mark = match (symbol, rng.u8(..12)) {
                (Symbol::Literal(_), _) => Mark::None,
                (Symbol::Rule(_), 0) | (Symbol::Name, 0..5) => {
                    Mark::Defines(rng.u8(..4) > 0, rng.u8(..3) == 0)
                }
                (Symbol::Type, 0..3) => Mark::Defines(false, rng.bool()),
                (_, 5) if is_token => Mark::Binder,
                _ => Mark::None,
            };
            (symbol, mark)
        };
        Alternative { elements: (0..length).map(element).collect(), is_scope }
    };
    // Only a choice between two classes of one name puts the proof to the test, so most rules have one.
    let rule = |rule| {
        let (first, mut second) = (alternative(rng, rule), alternative(rng, rule));
        let names = first
            .elements
            .iter()
            .enumerate()
            .filter(|it| matches!(it.1.0, Symbol::Name | Symbol::Type));
        match (rng.u8(..4), { names }.next_back()) {
            (0, _) => second = Alternative { elements: Vec::new(), is_scope: false },
            (1 | 2, Some((at, &(symbol, _)))) => {
                let other = if symbol == Symbol::Name { Symbol::Type } else { Symbol::Name };
                let shared = first.elements[..at].iter();
                let shared = shared
                    .map(|&(symbol, mark)| (symbol, if rng.bool() { mark } else { Mark::None }));
                let rest = first.elements[at + 1..].iter().copied();
                second.elements = shared.chain([(other, Mark::None)]).chain(rest).collect();
            }
            _ => {}
        }
        vec![first, second]
    };
    (0..count).map(rule).collect()
}

/// The start rule defines the two kinds, so that every grammar knows them.
fn source(rules: &[Vec<Alternative>], way_out: &str) -> String {
    let mut text = format!(
        "{way_out} token N = r\"[a-z]\"; token T = N if refers(t, not v);\n\
         S -> #[defines(t)] N #[defines(v)] N \":\" R0 ;\n"
    );
    for (number, alternatives) in rules.iter().enumerate() {
        let written = alternatives.iter().enumerate().map(|(index, it)| {
            let mut text = String::from(if it.is_scope { "#[scope]" } else { "" });
            for &(symbol, mark) in &it.elements {
                text += &match mark {
                    Mark::None => " ".into(),
                    Mark::Binder => " #[binder] ".into(),
                    Mark::Defines(is_type, waits) => {
                        let kind = if is_type { "t" } else { "v" };
                        format!(" #[defines({kind}{})] ", if waits { ", from = end" } else { "" })
                    }
                };
                text += &match symbol {
                    Symbol::Literal(sign) => format!("\"{sign}\""),
                    Symbol::Name => "N".into(),
                    Symbol::Type => "T".into(),
                    Symbol::Rule(rule) => format!("R{rule}"),
                };
            }
            format!("{text} => V{index}")
        });
        text += &format!("R{number} -> {} ;\n", Vec::from_iter(written).join(" | "));
    }
    text
}

/// One derivation of a part of the text.
#[derive(Clone, Default)]
struct Way {
    read: usize,
    /// The depth of its scope, the name, and whether it is a type. The latest is last.
    visible: Vec<(usize, char, bool)>,
    /// The same for those that wait, with the nesting of the alternative that they wait for.
    waiting: Vec<(usize, (usize, char, bool))>,
    /// The rules and alternatives, in preorder.
    tree: String,
}

#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    nesting: usize,
    /// The `#[defines]` that binders belong to, with its depth and nesting.
    definer: Option<(bool, bool, usize, usize)>,
}

fn derive(
    rules: &[Vec<Alternative>],
    text: &[char],
    rule: usize,
    from: &Way,
    outer: Place,
) -> Vec<Way> {
    let mut all = Vec::new();
    for (index, alternative) in rules[rule].iter().enumerate() {
        let (depth, nesting) = (outer.depth + usize::from(alternative.is_scope), outer.nesting + 1);
        let mut ways = vec![Way { tree: format!("{} R{rule}V{index}", from.tree), ..from.clone() }];
        for &(symbol, mark) in &alternative.elements {
            let definer = match mark {
                Mark::Defines(is_type, waits) => Some((is_type, waits, depth, nesting)),
                _ => outer.definer,
            };
            let step = |mut way: Way| {
                if let Symbol::Rule(inner) = symbol {
                    return derive(rules, text, inner, &way, Place { depth, nesting, definer });
                }
                let Some(&token) = text.get(way.read) else { return Vec::new() };
                let nearest = way.visible.iter().filter(|it| it.1 == token).max_by_key(|it| it.0);
                let found = match nearest {
                    _ if !token.is_alphabetic() => Symbol::Literal(token),
                    Some((_, _, true)) => Symbol::Type,
                    _ => Symbol::Name,
                };
                way.read += 1;
                match definer.filter(|_| mark != Mark::None) {
                    Some((is_type, true, depth, nesting)) => {
                        way.waiting.push((nesting, (depth, token, is_type)))
                    }
                    Some((is_type, false, depth, _)) => way.visible.push((depth, token, is_type)),
                    None => {}
                }
                Vec::from_iter((found == symbol).then_some(way))
            };
            ways = ways.into_iter().flat_map(step).collect();
        }
        for way in &mut ways {
            way.visible.extend(way.waiting.extract_if(.., |it| it.0 == nesting).map(|it| it.1));
            way.visible.retain(|it| it.0 <= outer.depth);
        }
        all.extend(ways);
    }
    all
}

fn trees(rules: &[Vec<Alternative>], text: &[char]) -> Vec<String> {
    let start = Way { visible: vec![(0, 'a', true), (0, 'z', false)], ..Way::default() };
    let ways = derive(rules, text, 0, &start, Place { depth: 0, nesting: 0, definer: None });
    ways.into_iter().filter(|way| way.read == text.len()).map(|way| way.tree).collect()
}

/// Gives how many of the grammars that only the proof refuses do have two trees for some text.
fn check(seeds: std::ops::Range<u64>) -> usize {
    let mut texts = vec![Vec::new()];
    for at in 0..1 + 4 + 16 + 64 {
        texts.extend(['a', 'b', ';', '*'].map(|token| [&texts[at][..], &[token]].concat()));
    }
    let (mut accepted, mut refused, mut ambiguous, mut valid) = (0, 0, 0, 0);
    for seed in seeds {
        let rules = random_rules(&mut Rng::with_seed(seed));
        let source = source(&rules, ["", "#![lookahead(3)]", "#![rewrite]"][seed as usize % 3]);
        let grammar = match load(&source) {
            Ok(grammar) => grammar.recovery(ll1::Recovery::Panic),
            Err(errors) if errors.contains("in two ways") => {
                refused += 1;
                ambiguous += usize::from(texts.iter().any(|text| trees(&rules, text).len() > 1));
                continue;
            }
            Err(_) => continue,
        };
        accepted += 1;
        for (index, text) in texts.iter().enumerate() {
            let (wanted, text) = (trees(&rules, text), format!("az:{}", String::from_iter(text)));
            // Nearly all texts are invalid, and a sample of those is enough.
            if wanted.is_empty() && index % 16 != seed as usize % 16 {
                continue;
            }
            let tree = grammar.syntax_tree(&text);
            let found = tree.nodes().skip(1).filter_map(|node| match node.kind() {
                SyntaxKind::Rule(name) => {
                    Some(format!(" {name}{}", node.variant().unwrap_or("V0")))
                }
                _ => None,
            });
            let found = Vec::from_iter(tree.errors().is_empty().then(|| found.collect::<String>()));
            assert_eq!(found, wanted, "seed {seed}\n{source}{text}");
            valid += found.len();
        }
    }
    println!(
        "{accepted} accepted, with {valid} valid texts; {refused} refused, {ambiguous} of them ambiguous"
    );
    assert!(accepted > 50 && valid > accepted && refused > 0);
    ambiguous
}

#[test]
fn accepted_grammars_have_one_tree_for_each_text() {
    check(0..300);
}

#[test]
#[ignore = "slow"]
fn many_more_accepted_grammars_have_one_tree_for_each_text() {
    assert!(check(600..1800) > 0);
}
