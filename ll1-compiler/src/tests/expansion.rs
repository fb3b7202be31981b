//! Whatever it is given, the macro ends without a panic and writes well-formed Rust.

use fastrand::Rng;
use syn::visit::Visit;

use super::expand_text;
use super::random::{self, Features};

/// Whether the grammar was accepted.
fn expands(text: &str) -> bool {
    let expand = || expand_text(text);
    let code = std::panic::catch_unwind(expand).unwrap_or_else(|_| panic!("on this:\n{text}"));
    // The error for a missing feature is always written, and is no refusal.
    let written = code.to_string();
    let is_accepted =
        written.matches("compile_error").count() == written.matches("__unless_arena").count();
    let file = syn::parse2(code).unwrap_or_else(|error| panic!("{error}, for this:\n{text}"));
    let mut shield = Shield::default();
    shield.visit_file(&file);
    assert_eq!(shield.exposed, [""; 0], "a constant would capture these, for this:\n{text}");
    is_accepted
}

/// Finds the variables in a shielded block that its `use` leaves out.
#[derive(Default)]
struct Shield {
    imported: Option<Vec<String>>,
    exposed: Vec<String>,
}

impl Visit<'_> for Shield {
    fn visit_use_rename(&mut self, rename: &syn::UseRename) {
        if rename.ident == "local" {
            self.imported.get_or_insert_default().push(rename.rename.to_string());
        }
    }

    fn visit_item_const(&mut self, block: &syn::ItemConst) {
        syn::visit::visit_item_const(self, block);
        self.imported = None;
    }

    fn visit_pat_ident(&mut self, variable: &syn::PatIdent) {
        let name = variable.ident.to_string();
        if self.imported.as_ref().is_some_and(|it| !it.contains(&name)) && !name.starts_with("__") {
            self.exposed.push(name);
        }
    }
}

#[test]
fn random_grammars_expand() {
    let texts = (0..120).map(|seed| random::grammar(seed, Features::Everything));
    let (accepted, refused): (Vec<_>, Vec<_>) = texts.partition(|text| expands(text));
    for feature in ["rewrite", "backtrack", "greedy", "recover", "arena", "left(", "=>?", "%%"] {
        for texts in [&accepted, &refused] {
            assert!(texts.iter().any(|text| text.contains(feature)), "none has {feature}");
        }
    }
}

#[test]
fn damaged_grammars_expand() {
    const DEBRIS: &str = r#"( ) [ ] { } " ' ; | : % # #[ #![ => -> < > \ r# /* /// ε → 0 _ self
        token skip soft extern scan as"#;
    let debris: Vec<&str> = DEBRIS.split_whitespace().collect();
    let damaged = |seed| {
        let mut rng = Rng::with_seed(seed);
        let features = if rng.bool() { Features::Everything } else { Features::Bnf };
        let mut text: Vec<char> = random::grammar(seed, features).chars().collect();
        for _ in 0..rng.u8(1..=3) {
            let start = rng.usize(..=text.len());
            let end = text.len().min(start + rng.usize(..4));
            text.splice(start..end, debris[rng.usize(..debris.len())].chars());
        }
        text.into_iter().collect::<String>()
    };
    let accepted = (0..120).filter(|&seed| expands(&damaged(seed))).count();
    assert!((1..60).contains(&accepted), "{accepted} were accepted");
}

#[test]
fn a_malformed_attribute_is_refused_and_not_passed_on() {
    assert!(expands("#![derive(Debug)] #[own(a * b)] S -> 'a' ;"));
    for attribute in ["#[a * b]", "#[a::=b]", "#![a::=b(c)]"] {
        assert!(!expands(&format!("#![derive(Debug)] {attribute} S -> 'a' ;")));
    }
}

#[test]
fn twenty_entry_points_share_one_parser() {
    let parser = |mark: &str| {
        let rule = |at| format!("{mark} R{at} -> 'a' R{}* ';' | 'b' x:R0? ')' ;", (at + 1) % 20);
        let text: String = (0..20).map(rule).collect();
        let code = expand_text(&text).to_string();
        (code.matches("struct __Parser").count(), super::snapshots::functions(&text))
    };
    assert_eq!(parser("#[start]"), (1, parser("").1));
}

#[test]
fn shuffled_rules_with_parameters_expand() {
    const GRAMMAR: &str = r#"token N: u8 = "[0-9]"; S -> "s" Row < N , S > "e" E ;
        Row < A , B > -> a : A _ : ( "," | ";" ) rest : Comma < ( "=" A B ) > "." ;
        Comma < A > : Vec < A > -> A * % "," ; Same < A > : A -> "(" A ")" ;
        E -> Sum < Same < E > > ; #[into(E)] Sum < A > -> "-" op : ( "a" | A ) => Op | N ;"#;
    let words: Vec<&str> = GRAMMAR.split(' ').collect();
    let shuffled = |seed| {
        let (mut rng, mut text) = (Rng::with_seed(seed), words.clone());
        let is_name = |word: &str| word.starts_with(char::is_uppercase);
        let from = rng.usize(4..words.len());
        let alike = (4..words.len()).filter(|&at| is_name(words[at]) == is_name(words[from]));
        text[from] = words[rng.choice(alike.collect::<Vec<_>>()).unwrap()];
        text.join(" ")
    };
    assert!(expands(GRAMMAR));
    let accepted = (0..120).filter(|&seed| expands(&shuffled(seed))).count();
    assert!((1..60).contains(&accepted), "{accepted} were accepted");
}

#[test]
fn instances_that_double_in_number_are_refused() {
    let rule = |at| format!("R{at}<T> -> 'a' R{0}<(T 'a')> | 'b' R{0}<(T 'b')> ;", at + 1);
    let text = format!("S -> R0<'x'> ; {} R40<T> -> T ;", (0..40).map(rule).collect::<String>());
    let errors = super::Outcome::of_text(&text).errors;
    assert!(errors[0].starts_with("there are too many instances"), "{}", errors[0]);
}
