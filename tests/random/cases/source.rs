//! Writes a grammar as the macro reads it. Each action prints as a node with labels would have.

use std::fmt::{self, Display, Formatter};

use super::model::{Alternative, Element, Grammar, NAME, Term, WaysOut};

const SHOWN: &str = "crate::subject::Shown";

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let first = self.rules[0].ways_out;
        let is_uniform = self.rules.iter().all(|rule| rule.ways_out == first);
        let mut settings = if is_uniform { attributes(first) } else { Vec::new() };
        settings.extend(self.in_arena.then(|| "arena".into()));
        settings.iter().try_for_each(|attribute| write!(f, "#![{attribute}] "))?;
        let letters: String = self.soft.into_iter().chain([NAME]).collect();
        write!(f, "#![state(crate::subject::Log)] token {NAME} = \"[{letters}]\"; ")?;
        if let Some(keyword) = self.soft {
            write!(f, "soft \"{keyword}\" as {NAME}; ")?;
        }
        for (id, rule) in self.rules.iter().enumerate() {
            let mut own = if is_uniform { Vec::new() } else { attributes(rule.ways_out) };
            let value = if rule.acts { format!("({SHOWN}(\"Error\"))") } else { String::new() };
            own.extend(rule.recovers.then(|| format!("recover{value}")));
            own.iter().try_for_each(|attribute| write!(f, "#[{attribute}] "))?;
            let ty = if rule.acts { format!(": {SHOWN}") } else { String::new() };
            let acting = rule.acts.then_some(id);
            write!(f, "R{id}{ty} -> {}; ", alternatives(&rule.alternatives, acting))?;
        }
        Ok(())
    }
}

fn attributes(WaysOut { rewrite, greedy, backtrack, lookahead }: WaysOut) -> Vec<String> {
    let plain = [(rewrite, "rewrite"), (greedy, "greedy"), (backtrack, "backtrack")];
    let plain = plain.into_iter().filter(|(is_on, _)| *is_on).map(|(_, name)| name.into());
    plain.chain(lookahead.map(|tokens| format!("lookahead({tokens})"))).collect()
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Term::Token(NAME) => NAME.fmt(f),
            Term::Token(token) => write!(f, "\"{token}\""),
            Term::Rule(rule, 0) => write!(f, "R{rule}"),
            Term::Rule(rule, min) => write!(f, "R{rule}@{min}"),
            Term::Optional(inner) => write!(f, "{inner}?"),
            Term::List(item, list) => {
                write!(f, "{item}{}", if list.may_be_empty { '*' } else { '+' })?;
                let sign = if list.may_trail { "%%" } else { "%" };
                list.separator.map_or(Ok(()), |token| write!(f, " {sign} {}", Term::Token(token)))
            }
            Term::Group(all) => write!(f, "({})", alternatives(all, None)),
        }
    }
}

/// How `Debug` prints the labelled elements, given a value for an element's index and label.
pub fn fields(alternative: &Alternative, value: impl Fn(usize, usize) -> String) -> String {
    let labels = alternative.elements.iter().enumerate();
    let labels = labels.filter_map(|(index, element)| Some((index, element.label?)));
    labels.map(|(index, label)| format!("f{label}: {}, ", value(index, label))).collect()
}

fn alternatives(alternatives: &[Alternative], acting_rule: Option<usize>) -> String {
    let write = |alternative: &Alternative| {
        let mut words = Vec::from_iter(alternative.operator.map(|operator| {
            format!("#[{:?}({})]", operator.fixity, operator.level).to_lowercase()
        }));
        words.extend(alternative.elements.iter().map(|Element { label, term }| match label {
            Some(label) => format!("f{label}:{term}"),
            None => term.to_string(),
        }));
        let name = alternative.variant.map(|number| format!("V{number}"));
        words.extend(match acting_rule {
            None => name.map(|name| format!("=> {name}")),
            Some(rule) => {
                let fields = fields(alternative, |_, label| format!("{{f{label}:?}}"));
                let text =
                    format!("{} {{{{ {fields}span: {{span:?}} }}}}", name.unwrap_or_default());
                let value = format!("{SHOWN}(format!({text:?}).leak())");
                Some(format!("=> {{ state.push(({rule}, span)); {value} }}"))
            }
        });
        words.join(" ")
    };
    alternatives.iter().map(write).collect::<Vec<_>>().join(" | ")
}
