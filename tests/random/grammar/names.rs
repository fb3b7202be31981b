//! Marks finished rules with `#[scope]`, `#[defines]`, `#[binder]` and `#[refers]`.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Alternative, Element, Grammar, Rule, Term};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// With the index of the element that it becomes visible before, if that is not at its token.
    Defines(NameKind, Option<usize>),
    Binder,
    /// To a type or a variable.
    Refers,
}

/// A name is a `Type` `if refers(ty, not variable)`, which says nothing of labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NameKind {
    Ty,
    Variable,
    Label,
}

pub fn add_marks(rules: &mut [Rule], rng: &mut Rng) {
    // The recogniser would open a scope or a definition without end before a left-recursive call.
    let may_recurse = rules.iter().any(|rule| rule.ways_out.rewrite);
    for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        mark(alternative, may_recurse, rng);
    }
}

fn mark(alternative: &mut Alternative, may_recurse: bool, rng: &mut Rng) {
    let count = alternative.elements.len();
    let first = match may_recurse {
        true => alternative.terms().position(|it| matches!(it, Term::Token(_))).unwrap_or(count),
        false => usize::from(alternative.has_left_operand()),
    };
    if first < count && rng.u8(..100) < 40 {
        let [start, end] = [rng.usize(first..count), rng.usize(first..count) + 1];
        alternative.scope = Some(if start < end && rng.bool() { start..end } else { first..count });
    }
    for index in 0..count {
        let defines = definition(alternative, index, rng);
        let element = &mut alternative.elements[index];
        element.role = match (element.term.symbol(), rng.u8(..100)) {
            (Term::Token(token), _) if !token.is_name() => None,
            (Term::Token(_), 0..40) => Some(defines),
            (Term::Token(_), 40..60) => Some(Role::Binder),
            (Term::Token(_), _) => Some(Role::Refers),
            (_, chance) => (index >= first && chance < 25).then_some(defines),
        };
        if let Term::Group(all) = element.term.symbol_mut() {
            all.iter_mut().for_each(|inner| mark(inner, may_recurse && index < first, rng));
        }
    }
}

/// A `#[defines]` for the element at `index`, which becomes visible while its scope lasts.
fn definition(alternative: &Alternative, index: usize, rng: &mut Rng) -> Role {
    use NameKind::{Label, Ty, Variable};
    let (elements, scope) = (&alternative.elements, alternative.scope.as_ref());
    let last = scope.filter(|it| it.contains(&index)).map_or(elements.len(), |it| it.end);
    let can_be_named =
        |&at: &usize| at == index + 1 || elements.get(at).is_none_or(|it| it.label.is_some());
    let from = rng.choice(Vec::from_iter((index + 1..=last).filter(can_be_named)));
    Role::Defines(
        [Ty, Ty, Ty, Variable, Variable, Label][rng.usize(..6)],
        from.filter(|_| rng.bool()),
    )
}

impl Grammar {
    /// Whether the attributes are free of the mistakes that `docs/names.md` lists.
    pub fn has_sound_marks(&self) -> bool {
        let marked = |is_wanted: fn(Role) -> bool| {
            self.elements().filter(move |it| it.role.is_some_and(is_wanted))
        };
        let mut bound = Vec::new();
        for element in marked(|_| true) {
            let binders = self.binders(&element.term, &mut BTreeSet::new());
            match (element.term.symbol(), element.role) {
                (Term::Token(token), _) if token.is_name() => {}
                (_, Some(Role::Defines(..))) if !binders.is_empty() => bound.extend(binders),
                _ => return false,
            }
        }
        marked(|it| it == Role::Binder).all(|it| bound.iter().any(|&one| std::ptr::eq(one, it)))
            && marked(|it| matches!(it, Role::Defines(NameKind::Variable, _))).next().is_some()
    }

    /// The binders that a `#[defines]` on `term` reaches, outside the rules already `seen`.
    fn binders<'g>(&'g self, term: &'g Term, seen: &mut BTreeSet<usize>) -> Vec<&'g Element> {
        let alternatives = match term.symbol() {
            Term::Group(all) => &all[..],
            Term::Rule(id, _) if seen.insert(*id) => &self.rules[*id].alternatives,
            _ => &[],
        };
        let inside = |element: &'g Element| match element.role {
            Some(Role::Binder) => vec![element],
            Some(_) => Vec::new(),
            None => self.binders(&element.term, seen),
        };
        alternatives.iter().flat_map(|one| &one.elements).flat_map(inside).collect()
    }
}
