//! A refactoring tool. It renames a variable, and gives each target a setting unless it has one of
//! that name. All else in the file stays as it is, its comments too.
//!
//! ```sh
//! cargo run --example refactor --features format -- \
//!     examples/refactor/sample.build cc compiler "jobs = 2 * (cores + 1);"
//! ```

#[path = "../common/mod.rs"]
mod common;
mod grammar;

use grammar::visit::{self, VisitMut};
use grammar::{Item, Setting, Variable};

struct Refactoring<'a> {
    old_name: &'a str,
    new_name: &'a str,
    setting: Setting,
}

impl VisitMut for Refactoring<'_> {
    fn visit_variable_mut(&mut self, variable: &mut Variable) {
        if *variable.name == self.old_name {
            variable.name.value = self.new_name.into();
        }
    }

    fn visit_item_mut(&mut self, item: &mut Item) {
        if let Item::Target { settings, .. } = item
            && settings.iter().all(|setting| setting.key != self.setting.key)
        {
            settings.push(self.setting.clone());
        }
        visit::visit_item_mut(self, item);
    }
}

fn run() -> common::Outcome {
    let [path, old_name, new_name, setting] = &common::arguments()[..] else {
        return Err("usage: refactor FILE OLD_NAME NEW_NAME SETTING".into());
    };
    let setting = grammar::parse_setting(setting).map_err(|error| format!("SETTING:{error}"))?;
    let text = common::read(path)?;
    let mut file = grammar::parse(&text).map_err(|error| format!("{path}:{error}"))?;
    Refactoring { old_name, new_name, setting }.visit_file_mut(&mut file);
    let text =
        grammar::reprint(&text, &file).map_err(|error| common::report(path, &text, [error]))?;
    Ok(text.trim_end().into())
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
