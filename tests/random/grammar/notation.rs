//! Writes a grammar as the macro reads it. Each action prints as a node with labels would have.

use std::fmt::{self, Display, Formatter};

use super::names::{NameKind, Role};
use super::terminal::{Entry, Kind, Terminal};
use super::{Alternative, Element, Grammar, Lexer, Lexicon, Region, Rule, Term, WaysOut};

const SHOWN: &str = "subject::Shown";

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.statements().concat())
    }
}

impl Grammar {
    pub fn prints(&self) -> bool {
        self.lexicon.lexer != Lexer::Extern
    }

    /// The settings, then the declarations, and then each rule.
    pub fn statements(&self) -> Vec<String> {
        let written = |all: Vec<String>, sign| {
            String::from_iter(all.iter().map(|it| format!("{sign}[{it}] ")))
        };
        let first = self.rules[0].ways_out;
        let is_uniform = self.rules.iter().all(|rule| rule.ways_out == first);
        let mut settings = if is_uniform { attributes(first) } else { Vec::new() };
        settings.extend(self.prints().then(|| "print".into()));
        settings.extend(self.in_arena.then(|| "arena".into()));
        settings.extend((self.lexicon.lexer == Lexer::Contextual).then(|| "contextual".into()));
        settings.push("state(subject::Log)".into());
        let mut statements = vec![written(settings, "#!"), self.lexicon.to_string()];
        for (id, rule) in self.rules.iter().enumerate().filter(|it| self.written_as(it.0) == it.0) {
            let mut own = if is_uniform { Vec::new() } else { attributes(rule.ways_out) };
            let value = if rule.acts { format!("({SHOWN}(\"Error\"))") } else { String::new() };
            own.extend(rule.recovers.then(|| format!("recover{value}")));
            own.extend((rule.acts && self.prints()).then(|| "print(subject::source)".into()));
            own.extend(rule.is_entry.then(|| "start".into()));
            let writer = Writer { grammar: self, inside: Some(rule) };
            let ty = if rule.acts { format!(": {SHOWN}") } else { String::new() };
            let alternatives = writer.alternatives(&rule.alternatives, rule.acts.then_some(id));
            statements.push(format!(
                "{}{}{ty} -> {alternatives}; ",
                written(own, "#"),
                writer.name(id)
            ));
        }
        statements
    }
}

fn attributes(WaysOut { rewrite, greedy, backtrack, lookahead, brackets }: WaysOut) -> Vec<String> {
    let plain = [(rewrite, "rewrite"), (greedy, "greedy"), (backtrack, "backtrack")];
    let plain = plain.into_iter().filter(|(is_on, _)| *is_on).map(|(_, name)| name.into());
    let more = if brackets { ", brackets" } else { "" };
    plain.chain(lookahead.map(|tokens| format!("lookahead({tokens}{more})"))).collect()
}

impl Display for Lexicon {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.has_layout {
            let except = if self.joins_in_brackets { r#" except "(" ")""# } else { "" };
            write!(f, "layout Newline Indent Dedent{except}; ")?;
        }
        if self.lexer == Lexer::Extern {
            self.write_extern_tokens(f)?;
        } else {
            self.write_patterns(f)?;
        }
        if self.has_types {
            f.write_str("token Type = Name if refers(ty, not variable); ")?;
        }
        Terminal::members(self.soft).try_for_each(|keyword| write!(f, "soft {keyword} as Name; "))
    }
}

impl Lexicon {
    fn write_extern_tokens(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mapping = |terminal: &Terminal| match terminal.is_literal() {
            true => format!("{terminal} = subject::Word::Short({terminal}), "),
            false => format!(r#"#[sample("bb")] {terminal}: &'src str = subject::Word::Long(_), "#),
        };
        let mappings: String = self.declared.iter().map(mapping).collect();
        write!(f, "extern token subject::Word<'src> {{ {mappings}}} ")
    }

    fn write_patterns(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.declared.iter().try_for_each(|terminal| {
            let Entry { name, kind, is_raw, regex, .. } = terminal.entry();
            let raw = if *is_raw { "#[raw] " } else { "" };
            match kind {
                Kind::Literal | Kind::Synthetic => Ok(()),
                // Raw text may cover all of a pattern, which ll1 refuses. No input has this addition.
                Kind::Token if self.has_raw_token() && !is_raw => {
                    write!(f, "token {name} = {:?}; ", format!("{regex}|#>{name}"))
                }
                Kind::Token => write!(f, "{raw}token {name} = {regex:?}; "),
                Kind::Skip => write!(f, "{raw}skip {regex:?}; "),
            }
        })
    }
}

impl Display for Terminal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = self.entry().name;
        if self.is_literal() { write!(f, "{name:?}") } else { f.write_str(name) }
    }
}

impl Grammar {
    /// What other rules, errors and the lossless tree call a rule.
    pub fn name(&self, id: usize) -> String {
        Writer { grammar: self, inside: None }.name(id)
    }
}

impl Rule {
    /// Whether `term`, in one of its alternatives, is written as the parameter.
    pub fn is_parameter(&self, term: &Term) -> bool {
        self.instance.as_ref().is_some_and(|instance| instance.argument == *term)
    }
}

/// How `Debug` prints the labelled elements, given a value for an element's index and label.
pub fn fields(alternative: &Alternative, value: impl Fn(usize, usize) -> String) -> String {
    let labels = alternative.elements.iter().enumerate();
    let labels = labels.filter_map(|(index, element)| Some((index, element.label?)));
    labels.map(|(index, label)| format!("f{label}: {}, ", value(index, label))).collect()
}

struct Writer<'g> {
    grammar: &'g Grammar,
    inside: Option<&'g Rule>,
}

impl Writer<'_> {
    fn name(&self, id: usize) -> String {
        match &self.grammar.rules[id].instance {
            Some(instance) => format!("R{}<{}>", instance.template, self.term(&instance.argument)),
            None => format!("R{id}"),
        }
    }

    fn term(&self, term: &Term) -> String {
        match term {
            _ if self.inside.is_some_and(|rule| rule.is_parameter(term)) => "T".into(),
            Term::Token(terminal) => terminal.to_string(),
            Term::Rule(rule, 0) => self.name(*rule),
            Term::Rule(rule, min) => format!("{}@{min}", self.name(*rule)),
            Term::Optional(inner) => self.term(inner) + "?",
            Term::List(item, list) => {
                let items = self.term(item) + if list.may_be_empty { "*" } else { "+" };
                let sign = if list.may_trail { "%%" } else { "%" };
                list.separator.iter().fold(items, |items, it| format!("{items} {sign} {it}"))
            }
            Term::Group(all) => format!("({})", self.alternatives(all, None)),
        }
    }

    fn alternatives(&self, alternatives: &[Alternative], acting_rule: Option<usize>) -> String {
        let write = |alternative: &Alternative| {
            let mut words = Vec::from_iter(alternative.operator.map(|operator| {
                format!("#[{:?}({})]", operator.fixity, operator.level).to_lowercase()
            }));
            // Parentheses that only bound a scope change no type or label.
            let (opens, closes) =
                alternative.scope.clone().map(|it| (it.start, it.end - 1)).unzip();
            for (index, Element { label, term, region, role }) in
                alternative.elements.iter().enumerate()
            {
                words.extend((opens == Some(index)).then(|| "#[scope] (".into()));
                words.extend(role.map(|role| role_attribute(role, alternative, index)));
                words.extend(region.map(|Region { skips, token }| {
                    format!("#[{}({token})]", if skips { "skip" } else { "keep" })
                }));
                words.push(
                    label.map_or(String::new(), |label| format!("f{label}:")) + &self.term(term),
                );
                words.extend((closes == Some(index)).then(|| ")".into()));
            }
            words.extend(match acting_rule {
                None => alternative.variant.map(|number| format!("=> V{number}")),
                Some(rule) => Some(action(rule, alternative)),
            });
            words.join(" ")
        };
        alternatives.iter().map(write).collect::<Vec<_>>().join(" | ")
    }
}

/// The attribute of the element at `index`.
fn role_attribute(role: Role, alternative: &Alternative, index: usize) -> String {
    let (kind, from) = match role {
        Role::Defines(kind, from) => (kind, from),
        Role::Binder => return "#[binder]".into(),
        Role::Refers => return "#[refers(ty, variable)]".into(),
    };
    let visible = match from.map(|at| (at, alternative.elements.get(at))) {
        None if kind == NameKind::Label => ", hoisted".into(),
        None => String::new(),
        Some((_, None)) => ", from = end".into(),
        Some((at, _)) if at == index + 1 => ", after".into(),
        Some((_, Some(later))) => format!(", from = f{}", later.label.unwrap()),
    };
    format!("#[defines({kind:?}{visible})]").to_lowercase()
}

/// Some actions are written as ones that can fail, though none does.
fn action(rule: usize, alternative: &Alternative) -> String {
    let name = alternative.variant.map_or(String::new(), |number| format!("V{number}"));
    let fields = fields(alternative, |_, label| format!("{{f{label}:?}}"));
    let text = format!("{name} {{{{ {fields}span: {{span:?}} }}}}");
    let value = format!("{SHOWN}(format!({text:?}).leak())");
    match alternative.variant.is_some_and(|number| number % 4 == 0) {
        true => format!("=>? {{ state.push(({rule}, span)); Ok::<_, &str>({value}) }}"),
        false => format!("=> {{ state.push(({rule}, span)); {value} }}"),
    }
}
