//! Parses nested input for `deep.js`, which calls each export with more and more levels.

#![allow(dead_code, reason = "the examples have more than is called here")]

// The script copies these from the examples.
mod json;
mod lua;
mod sql;
mod template;

/// Many small frames for each level.
mod ladder {
    ll1::grammar! {
        A -> B ("|" B)* ; B -> C ("^" C)* ; C -> D ("&" D)* ; D -> E ("=" E)* ;
        E -> F ("<" F)* ; F -> G (">" G)* ; G -> H ("+" H)* ; H -> I ("-" I)* ;
        I -> J ("*" J)* ; J -> K ("/" K)* ; K -> "(" A ")" | "1" ;
    }
}

/// Frames that hold almost nothing which the guard can see.
mod recogniser {
    ll1::grammar! { S: () -> "(" S ")" => {} | "[" S* "]" => {} | "{" S+ % "," "}" => {} | "1" => {} ; }
}

/// Exports a function that says whether so many levels parse. It traps on any error but `TooDeep`.
macro_rules! nested {
    ($name:ident, $grammar:ident, $start:literal, $open:literal, $inside:literal, $close:literal) => {
        #[unsafe(no_mangle)]
        pub extern "C" fn $name(levels: usize) -> bool {
            let text = [$start, &$open.repeat(levels), $inside, &$close.repeat(levels)].concat();
            let result = $grammar::parse(&text);
            match &result {
                Ok(tree) => assert!(tree.clone() == *tree && !format!("{tree:?}").is_empty()),
                Err(error) => assert_eq!(error.kind(), ll1::ErrorKind::TooDeep),
            }
            result.is_ok()
        }
    };
}

nested!(json_arrays, json, "", "[", "1", "]");
nested!(json_objects, json, "", "{\"a\":", "1", "}");
nested!(lua_calls, lua, "x = ", "f(", "1", ")");
nested!(lua_tables, lua, "x = ", "{", "1", "}");
nested!(lua_blocks, lua, "", "do ", "", " end");
nested!(sql_brackets, sql, "select ", "(", "1", ")");
nested!(sql_subqueries, sql, "select ", "(select ", "1", ")");
nested!(template_blocks, template, "", "{% if a %}", "text", "{% endif %}");
nested!(ladder_brackets, ladder, "", "(", "1", ")");
nested!(recogniser_lists, recogniser, "", "[", "1", "]");
