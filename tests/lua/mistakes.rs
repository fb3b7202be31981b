//! How often the mistakes that people make get one error and the right repair.

use ll1::{Error, Grammar};

use crate::recovery::{cases, noise, printed, repaired, rng};
use crate::slips::{Kind, Original};
use crate::{corpus, grammar as lua, indented_json};

/// Each with its row in the manual, and the rate that it must reach whatever the manual says.
const KINDS: [(Kind, &str, f64); 4] = [
    (Kind::Keyword, "a misspelt keyword", 95.0),
    (Kind::Closer, "a `}` or `end` lost", 85.0),
    (Kind::Quote, "a closing quote lost", 95.0),
    (Kind::Separator, "a `,` or `;` lost", 99.0),
];

struct Language {
    name: &'static str,
    grammar: Grammar,
    parse: fn(&str) -> Option<Error>,
    keywords: &'static str,
    /// Its first column of figures in the manual.
    column: usize,
}

impl Language {
    fn measure(&self, texts: impl Iterator<Item = String>) {
        let originals: Vec<_> = texts.map(|text| Original::new(self.grammar, text)).collect();
        let rates = KINDS.map(|(kind, ..)| self.rates(kind, &originals));
        for ((_, row, _), [undone, named]) in KINDS.iter().zip(rates) {
            println!("{}, {row}, of {}: check {undone:.1}%, parse {named:.1}%", self.name, cases());
        }
        for ((_, row, least), rates) in KINDS.iter().zip(rates) {
            assert!(rates[0] >= least - noise(*least), "{row}: under {least}%");
            for (rate, printed) in rates.iter().zip(&printed(row)[self.column..]) {
                assert!(*rate >= printed - noise(*printed), "{row}: the manual has {printed}%");
            }
        }
    }

    /// How often `check` undoes the slip, and how often the error of `parse` names it.
    fn rates(&self, kind: Kind, originals: &[Original]) -> [f64; 2] {
        let keywords: Vec<_> = self.keywords.split(' ').collect();
        let (mut rng, mut case, mut undone, mut named) = (rng(), 0, 0, 0);
        while case < cases() {
            let original = rng.choice(originals).unwrap();
            let Some(slip) = original.slip(kind, &keywords, &mut rng) else { continue };
            let text = slip.text();
            let Some(first) = (self.parse)(&text) else { continue };
            let errors = self.grammar.check(&text);
            let is_undone = matches!(&errors[..], [only] if slip.is_undone_by(only))
                && repaired(&text, &errors).is_some_and(|text| (self.parse)(&text).is_none());
            if !is_undone && std::env::var_os("LL1_MISSES").is_some() {
                let line = text.lines().nth(slip.line() - 1).unwrap_or("");
                println!("{}: {line:.150}\n  {} errors, {}", slip.line(), errors.len(), errors[0]);
            }
            (case, undone) = (case + 1, undone + usize::from(is_undone));
            named += usize::from(slip.is_named_by(&first));
        }
        [undone, named].map(|count| 100.0 * count as f64 / cases() as f64)
    }
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn in_lua() {
    let keywords = "and break do else elseif end false for function goto if in local nil not or \
        repeat return then true until while";
    let parse = |text: &str| lua::parse(text).err();
    let lua = Language { name: "Lua", grammar: lua::GRAMMAR, parse, keywords, column: 0 };
    lua.measure(corpus::files().into_iter().map(|file| file.text));
}

#[test]
#[ignore = "slow in a debug build"]
fn in_json() {
    use indented_json::grammar::{GRAMMAR, parse};
    let (parse, keywords) = (|text: &str| parse(text).err(), "true false null");
    let json = Language { name: "JSON", grammar: GRAMMAR, parse, keywords, column: 2 };
    json.measure(indented_json::documents().into_iter());
}
