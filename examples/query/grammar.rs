//! A filter language. Every token has an owned type, so no node has a lifetime.

ll1::grammar! {
    #![ignore_case]
    #[name("a field")]
    token Field: String = r"[A-Za-z_][A-Za-z0-9_]*";
    #[name("a number")]
    token Number: i64 = r"-?[0-9]+";
    #[name("a text in single quotes")]
    token Text: String = r"'([^']|'')*'" => unquote;
    // These stay free as the names of fields: `limit > 100 limit 2`.
    soft "contains" "limit" as Field;

    Query -> filter:Filter limit:("limit" Count)? ;
    Count: usize -> n:Number =>? { usize::try_from(n).map_err(|_| "a limit cannot be negative") } ;

    #[name("a condition")]
    Filter -> options:All+ % "or" => Any ;
    #[into(Filter)] All -> clauses:Clause+ % "and" => All ;
    #[into(Filter)] Clause -> "not" test:Test => Not | Test ;
    #[into(Filter)] Test -> field:Field is:Check => Test | _:"(" Filter _:")" ;

    Check -> "=" value:Value      => Equal
           | "<" bound:Number     => Below
           | ">" bound:Number     => Above
           | "contains" part:Text ;
    Value -> Number | Text ;
}

/// As in SQL, a quote inside a text is written twice.
fn unquote(quoted: &str) -> Result<String, std::convert::Infallible> {
    Ok(quoted[1..quoted.len() - 1].replace("''", "'"))
}
