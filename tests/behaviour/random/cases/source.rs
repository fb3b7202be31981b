//! Writes a grammar as the macro reads it. Each action prints as the node would have.

use std::fmt::{self, Display, Formatter};

use super::model::{Alternative, Grammar, NAME, Symbol, Term};

const SHOWN: &str = "crate::cases::subject::Shown";

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for attribute in self.ways_out.iter().chain(self.in_arena.then_some(&"arena")) {
            write!(f, "#![{attribute}] ")?;
        }
        let letters: String = self.soft.into_iter().chain([NAME]).collect();
        write!(f, "#![state(crate::cases::subject::Log)] token {NAME} = \"[{letters}]\"; ")?;
        if let Some(keyword) = self.soft {
            write!(f, "soft \"{keyword}\" as {NAME}; ")?;
        }
        for (id, rule) in self.rules.iter().enumerate() {
            match (rule.recovers, rule.acts) {
                (true, true) => write!(f, "#[recover({SHOWN}(\"Error\"))] ")?,
                (true, false) => f.write_str("#[recover] ")?,
                (false, _) => {}
            }
            let ty = if rule.acts { format!(": {SHOWN}") } else { String::new() };
            let acting = rule.acts.then_some(id);
            write!(f, "R{id}{ty} -> {}; ", alternatives(&rule.alternatives, acting))?;
        }
        Ok(())
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Term::Symbol(Symbol::Token(NAME)) => NAME.fmt(f),
            Term::Symbol(Symbol::Token(token)) => write!(f, "\"{token}\""),
            Term::Symbol(Symbol::Rule(rule)) => write!(f, "R{rule}"),
            Term::Optional(inner) => write!(f, "{inner}?"),
            Term::List(item, list) => {
                write!(f, "{item}{}", if list.may_be_empty { '*' } else { '+' })?;
                let sign = if list.may_trail { "%%" } else { "%" };
                let separator = list.separator.map(|token| Term::Symbol(Symbol::Token(token)));
                separator.map_or(Ok(()), |separator| write!(f, " {sign} {separator}"))
            }
            Term::Sequence(terms) => {
                write!(f, "({})", terms.iter().map(Term::to_string).collect::<Vec<_>>().join(" "))
            }
            Term::Choice(choices) => write!(f, "({})", alternatives(choices, None)),
        }
    }
}

/// How `Debug` prints a variant with these fields.
pub fn variant(id: usize, fields: impl Iterator<Item = String>, span: &str) -> String {
    let fields: String =
        fields.enumerate().map(|(at, field)| format!("f{at}: {field}, ")).collect();
    if fields.is_empty() { format!("V{id}") } else { format!("V{id} {{ {fields}span: {span} }}") }
}

fn alternatives(alternatives: &[Alternative], acting_rule: Option<usize>) -> String {
    let write = |Alternative { id, terms, operator }: &Alternative| {
        let operator =
            operator.map_or(String::new(), |(kind, level)| format!("#[{kind}({level})] "));
        let labelled: String =
            terms.iter().enumerate().map(|(at, term)| format!("f{at}:{term} ")).collect();
        let outcome = acting_rule.map_or(format!("V{id}"), |rule| {
            let fields = (0..terms.len()).map(|at| format!("{{f{at}:?}}"));
            let text = variant(*id, fields, "{span:?}").replace("{ ", "{{ ").replace(" }", " }}");
            format!("{{ state.push(({rule}, span)); {SHOWN}(format!({text:?}).leak()) }}")
        });
        format!("{operator}{labelled}=> {outcome}")
    };
    alternatives.iter().map(write).collect::<Vec<_>>().join(" | ")
}
