//! Random grammars with random attributes, against a model of the scope rules.
//!
//! The model derives a text itself, and notes for each definition the range of tokens in which it is
//! visible. A reference then simply searches all of them. There is no symbol table and no tree.

use fastrand::Rng;

use super::load;

const KINDS: [&str; 2] = ["v", "t"];

#[derive(Clone, Copy, PartialEq)]
enum From {
    Token,
    After,
    Label(usize),
    End,
    Hoisted,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    None,
    Defines(usize, From),
    Binder,
    Refers([bool; 2]),
}

struct Element {
    /// `None` for a name.
    rule: Option<usize>,
    suffix: &'static str,
    mark: Mark,
}

struct Alternative {
    elements: Vec<Element>,
    /// The elements in its scope.
    scope: std::ops::Range<usize>,
}

struct Rule {
    is_scope: bool,
    alternatives: Vec<Alternative>,
}

fn random_rules(rng: &mut Rng) -> Vec<Rule> {
    let alternative = |rng: &mut Rng, is_leaf: bool| {
        let count = rng.usize(1..5);
        let start = rng.usize(..count);
        let scope = if rng.bool() { start..rng.usize(start + 1..=count) } else { 0..0 };
        let element = |at: usize| {
            let rule = (!is_leaf && rng.bool()).then(|| rng.usize(..3));
            let last = if scope.contains(&at) { scope.end.min(count - 1) } else { count - 1 };
            let from = match rng.u8(..6) {
                0 => From::After,
                1 if at < last => From::Label(rng.usize(at + 1..=last)),
                2 if !scope.contains(&at) || scope.end == count => From::End,
                3 => From::Hoisted,
                _ => From::Token,
            };
            let mark = match (rng.u8(..8), rule) {
                (0..3, _) => Mark::Defines(rng.usize(..2), from),
                (3..5, None) => Mark::Binder,
                (_, None) => {
                    Mark::Refers([[true, false], [false, true], [true; 2]][rng.usize(..3)])
                }
                _ => Mark::None,
            };
            Element { rule, suffix: ["", "", "?", "*"][rng.usize(..4)], mark }
        };
        Alternative { elements: (0..count).map(element).collect(), scope }
    };
    let rule = |_| Rule {
        is_scope: rng.u8(..4) == 0,
        alternatives: (0..3).map(|index| alternative(rng, index == 0)).collect(),
    };
    (0..3).map(rule).collect()
}

/// Each alternative starts with a keyword of its own, and a `;` follows each `?` and `*`.
fn source(rules: &[Rule]) -> String {
    let mut text = String::from("token N = r\"[a-z]\";\n");
    for (number, rule) in rules.iter().enumerate() {
        text += &format!("{} R{number} ->", if rule.is_scope { "#[scope]" } else { "" });
        for (index, Alternative { elements, scope }) in rule.alternatives.iter().enumerate() {
            text += &format!("{} \"K{number}{index}\"", if index > 0 { "\n |" } else { "" });
            for (at, Element { rule, suffix, mark }) in elements.iter().enumerate() {
                text += if scope.contains(&at) && at == scope.start { " #[scope] (" } else { " " };
                text += &match *mark {
                    Mark::None => String::new(),
                    Mark::Binder => "#[binder]".into(),
                    Mark::Refers([true, true]) => "#[refers(v, t)]".into(),
                    Mark::Refers([_, t]) => format!("#[refers({})]", KINDS[t as usize]),
                    Mark::Defines(kind, from) => {
                        let from = match from {
                            From::Token => String::new(),
                            From::After => ", after".into(),
                            From::Label(at) => format!(", from = e{at}"),
                            From::End => ", from = end".into(),
                            From::Hoisted => ", hoisted".into(),
                        };
                        format!("#[defines({}{from})]", KINDS[kind])
                    }
                };
                let symbol = rule.map_or("N".into(), |rule| format!("R{rule}"));
                text += &format!(" e{at}:{symbol}{suffix}");
                text += if suffix.is_empty() { "" } else { " \";\"" };
                text += if at + 1 == scope.end { ")" } else { "" };
            }
            text += &format!(" => V{index}");
        }
        text += " ;\n";
    }
    text
}

/// Moments count every step of the derivation, so that no two things happen at once.
struct Definition {
    token: usize,
    kind: usize,
    /// The path of scopes from the outside in.
    scopes: Vec<usize>,
    visible_from: usize,
    is_hoisted: bool,
}

struct Reference {
    token: usize,
    kinds: [bool; 2],
    scopes: Vec<usize>,
    moment: usize,
}

#[derive(Default)]
struct Text {
    tokens: Vec<String>,
    definitions: Vec<Definition>,
    references: Vec<Reference>,
    moment: usize,
}

impl Text {
    fn tick(&mut self) -> usize {
        self.moment += 1;
        self.moment
    }

    /// Derives a rule, and gives the token and moment of each binder that nothing inside defines.
    fn derive(
        &mut self,
        (rules, rng): (&[Rule], &mut Rng),
        number: usize,
        mut outer: Vec<usize>,
        depth: usize,
    ) -> Vec<(usize, usize)> {
        let index = if depth > 3 { 0 } else { rng.usize(..3) };
        let Alternative { elements, scope } = &rules[number].alternatives[index];
        outer.extend(rules[number].is_scope.then(|| self.tick()));
        let inner = [outer.clone(), vec![self.tick()]].concat();
        self.tokens.push(format!("K{number}{index}"));
        let (mut free, mut waiting) = (Vec::new(), Vec::new());
        for (at, Element { rule, suffix, mark }) in elements.iter().enumerate() {
            let scopes = if scope.contains(&at) { &inner } else { &outer };
            let mut found = Vec::new();
            for _ in
                0..if suffix.is_empty() { 1 } else { rng.usize(..2 + (*suffix == "*") as usize) }
            {
                match rule {
                    Some(rule) => {
                        found.extend(self.derive((rules, rng), *rule, scopes.clone(), depth + 1))
                    }
                    None => {
                        found.push((self.tokens.len(), self.tick()));
                        self.tokens.push(rng.char('a'..='b').into());
                    }
                }
            }
            self.tokens.extend((!suffix.is_empty()).then(|| ";".into()));
            for (token, moment) in found {
                let scopes = scopes.clone();
                match *mark {
                    Mark::None | Mark::Binder => free.push((token, moment)),
                    Mark::Refers(kinds) => {
                        self.references.push(Reference { token, kinds, scopes, moment })
                    }
                    Mark::Defines(kind, from) => {
                        // `after` comes before the `;`, and so before any label.
                        let after = match from {
                            From::After => Some((at, !suffix.is_empty())),
                            From::Label(label) => Some((label - 1, false)),
                            From::End => Some((elements.len() - 1, false)),
                            From::Token | From::Hoisted => None,
                        };
                        waiting.extend(
                            after.map(|(at, is_early)| (at, !is_early, self.definitions.len())),
                        );
                        let (visible_from, is_hoisted) = (moment, from == From::Hoisted);
                        self.definitions.push(Definition {
                            token,
                            kind,
                            scopes,
                            visible_from,
                            is_hoisted,
                        });
                    }
                }
            }
            waiting.sort();
            for &(_, _, definition) in waiting.iter().filter(|it| it.0 == at) {
                self.definitions[definition].visible_from = self.tick();
            }
        }
        free
    }

    fn target(&self, reference: &Reference) -> Option<usize> {
        let candidates = self.definitions.iter().filter(|it| {
            self.tokens[it.token] == self.tokens[reference.token]
                && reference.kinds[it.kind]
                && reference.scopes.starts_with(&it.scopes)
                && (it.is_hoisted || it.visible_from < reference.moment)
        });
        let nearness = |it: &&Definition| {
            let distance = std::cmp::Reverse(it.visible_from.abs_diff(reference.moment));
            (it.scopes.len(), it.visible_from < reference.moment, distance)
        };
        candidates.max_by_key(nearness).map(|it| it.token)
    }
}

/// Random attributes often leave a kind or a binder without a definition, or the reverse.
fn is_about_use_of_attributes(errors: &str) -> bool {
    ["nothing defines", "no `defines` reaches", "no name to"].iter().any(|it| errors.contains(it))
}

#[test]
fn resolution_agrees_with_the_model() {
    let (mut grammars, mut resolved, mut unresolved) = (0, 0, 0);
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng);
        let source = source(&rules);
        let grammar = match load(&source) {
            Ok(grammar) => grammar,
            Err(errors) if is_about_use_of_attributes(&errors) => {
                continue;
            }
            Err(errors) => panic!("{source}\n{errors}"),
        };
        grammars += 1;
        for _ in 0..30 {
            let mut model = Text::default();
            model.derive((&rules, rng), 0, Vec::new(), 0);
            // Each token is four bytes wide, with its spaces.
            let text: String = model.tokens.iter().map(|token| format!("{token:4}")).collect();
            let tree = grammar.syntax_tree(&text);
            let (names, case) = (tree.names(), format!("{source}\n{text}"));
            assert!(tree.errors().is_empty(), "{case}");
            assert_eq!(names.definitions().count(), model.definitions.len(), "{case}");
            assert_eq!(names.references().count(), model.references.len(), "{case}");
            for reference in &model.references {
                let node = tree.node_at(4 * reference.token).unwrap();
                let (found, wanted) = (names.definition_of(node), model.target(reference));
                assert_eq!(
                    found.map(|it| it.span().start / 4),
                    wanted,
                    "{case}\n{}",
                    reference.token
                );
                assert_eq!(names.references_to(node).any(|it| it == node), wanted.is_some());
                let nearest = names.visible_at(node.span().start).find(|&it| {
                    let kind = names.resolve(it).unwrap().kind();
                    it.text() == node.text() && names.kinds_wanted(node).any(|it| it == kind)
                });
                assert!(nearest == found, "{case}\n{}", reference.token);
                *if wanted.is_some() { &mut resolved } else { &mut unresolved } += 1;
            }
            // A text with a token missing has no model, but must still have consistent names.
            let cut = 4 * rng.usize(..model.tokens.len());
            let broken = [&text[..cut], &text[cut + 4..]].concat();
            let tree = grammar.syntax_tree(&broken);
            let names = tree.names();
            for node in names.references() {
                assert!(names.definition_of(node).is_none_or(|it| it.text() == node.text()));
            }
        }
    }
    println!("{grammars} grammars, {resolved} resolved, {unresolved} unresolved");
    assert!(grammars > 50 && resolved > 1000 && unresolved > 1000);
}
