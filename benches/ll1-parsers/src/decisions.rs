//! Assignments beside calls, which start alike: factored by hand, and left to ll1 to decide.
//!
//! After a name, the second token decides. After a path such as `a.b.c`, no fixed number does.

use common::ast::digest;
use common::job::{Job, Outcome};
use common::protocol::{Contestant, Language};

#[derive(Debug)]
#[expect(dead_code, reason = "read through `Debug`")]
enum Statement<'src, Target> {
    Print(Vec<&'src str>),
    Assign(Target, Vec<&'src str>),
    Call(Target, Vec<Vec<&'src str>>),
}

/// A grammar in which the target of a statement is `$target`, of the type `$ty`.
macro_rules! language {
    ($module:ident, $ty:ty, [$($target:tt)+], { $($statement:tt)+ }) => {
        mod $module {
            pub(super) type Target<'src> = $ty;
            use super::Statement;

            ll1::grammar! {
                token Name: &'src str = r"[a-z_]+";
                token Number: &'src str = r"[0-9]+";

                Program: Vec<Statement<'src, Target<'src>>> -> all:Stat* => { all } ;
                $($statement)+
                Place: Target<'src> -> place:$($target)+ => { place } ;
                Sum: Vec<&'src str> -> terms:Term+ % "+" => { terms } ;
                Term: &'src str -> Name | Number ;
            }
        }
    };
}

macro_rules! as_written {
    ($module:ident, $ty:ty, $target:tt, #$way_out:tt) => {
        language!($module, $ty, $target, {
            #$way_out
            Stat: Statement<'src, Target<'src>>
                -> "print" value:Sum ";"                  => { Statement::Print(value) }
                | to:Place "=" value:Sum ";"              => { Statement::Assign(to, value) }
                | to:Place "(" values:Sum* % "," ")" ";"  => { Statement::Call(to, values) } ;
        });
    };
}

/// What follows the target.
enum Rest<'src> {
    Assign(Vec<&'src str>),
    Call(Vec<Vec<&'src str>>),
}

macro_rules! factored {
    ($module:ident, $ty:ty, $target:tt) => {
        language!($module, $ty, $target, {
            Stat: Statement<'src, Target<'src>>
                -> "print" value:Sum ";" => { Statement::Print(value) }
                | to:Place rest:Rest ";" => {
                    match rest {
                        super::Rest::Assign(value) => Statement::Assign(to, value),
                        super::Rest::Call(values) => Statement::Call(to, values),
                    }
                } ;
            Rest: super::Rest<'src> -> "=" value:Sum => { super::Rest::Assign(value) }
                | "(" values:Sum* % "," ")"          => { super::Rest::Call(values) } ;
        });
    };
}

factored!(factored_names, &'src str, [Name]);
as_written!(names, &'src str, [Name], #[lookahead(2)]);
factored!(factored_paths, Vec<&'src str>, [Name+ % "."]);
as_written!(paths, Vec<&'src str>, [Name+ % "."], #[backtrack]);

pub fn run(job: &Job) -> Outcome {
    match (job.language, job.contestant) {
        (Language::Names, Contestant::Ll1Factored) => job.run(factored_names::parse, digest),
        (Language::Names, Contestant::Ll1Lookahead) => job.run(names::parse, digest),
        (Language::Paths, Contestant::Ll1Factored) => job.run(factored_paths::parse, digest),
        (Language::Paths, Contestant::Ll1Backtrack) => job.run(paths::parse, digest),
        _ => job.unsupported(),
    }
}
