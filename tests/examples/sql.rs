#[path = "../../examples/sql/grammar.rs"]
mod grammar;

use grammar::{
    Arguments, Condition, Expr, GRAMMAR, Item, Join, JoinSide, Members, Query, Select, Table, parse,
};
use ll1::ErrorKind;

use crate::program::run;

/// Writes the typed tree of an expression, with each node as `(head part ...)`.
struct Lisp<'a>(&'a str);

impl Lisp<'_> {
    fn node<'e>(&self, head: &str, parts: impl IntoIterator<Item = &'e Expr<'e>>) -> String {
        let parts: String = parts.into_iter().map(|part| format!(" {}", self.expr(part))).collect();
        format!("({head}{parts})")
    }

    fn query(&self, head: &str, query: &Query) -> String {
        format!("{head} <{}>", &self.0[query.span])
    }

    fn expr(&self, expr: &Expr) -> String {
        let with = |not: &Option<_>, head: &str| format!("{}{head}", not.map_or("", |_| "not-"));
        match expr {
            Expr::Binary { lhs, op, rhs, .. } => self.node(&self.0[op.span()], [&**lhs, rhs]),
            Expr::Not { operand, .. } => self.node("not", [&**operand]),
            Expr::Negate { operand, .. } => self.node("negate", [&**operand]),
            Expr::IsNull { value, not, .. } => self.node(&with(not, "null"), [&**value]),
            Expr::Between { value, not, low, high, .. } => {
                self.node(&with(not, "between"), [&**value, low, high])
            }
            Expr::Like { value, not, pattern, .. } => {
                self.node(&with(not, "like"), [&**value, pattern])
            }
            Expr::In { value, not, members, .. } => match &**members {
                Members::Query(query) => {
                    self.node(&self.query(&with(not, "in"), query), [&**value])
                }
                Members::Values { values, .. } => {
                    self.node(&with(not, "in"), [&**value].into_iter().chain(values))
                }
            },
            Expr::Case { subject, arms, otherwise, .. } => {
                let subject = subject.iter().map(|it| self.node("of", [&**it]));
                let arms = arms.iter().map(|(test, value)| self.node("when", [test, value]));
                let otherwise = otherwise.iter().map(|it| self.node("else", [&**it]));
                format!("(case {})", Vec::from_iter(subject.chain(arms).chain(otherwise)).join(" "))
            }
            Expr::Cast { value, to, .. } => self.node(&format!("cast-{to}"), [&**value]),
            Expr::Exists { query, .. } => self.node(&self.query("exists", query), []),
            Expr::Subquery { query, .. } => self.node(&self.query("subquery", query), []),
            Expr::Call { function, arguments, .. } => match &**arguments {
                Arguments::All(_) => format!("({function} *)"),
                Arguments::Distinct { value, .. } => {
                    self.node(&format!("{function} distinct"), [&**value])
                }
                Arguments::Values { values, .. } => self.node(function.text(), values),
            },
            Expr::Date { text, .. } => format!("(date {:?})", text.value),
            Expr::Text(text) => format!("{:?}", text.value),
            Expr::Column(column) => {
                Vec::from_iter(column.path.iter().map(|it| it.text())).join("/")
            }
            Expr::Number(number) => format!("#{number}"),
            Expr::Null(_) | Expr::True(_) | Expr::False(_) => format!("#{}", &self.0[expr.span()]),
        }
    }
}

#[track_caller]
fn select(text: &str) -> Select<'_> {
    assert_eq!(GRAMMAR.check(text).to_string(), "", "{text}");
    parse(text).unwrap().query.first.into_inner()
}

/// The items of `select {list}`.
#[track_caller]
fn items(list: &str) -> String {
    let text = format!("select {list}");
    let item = |item: &Item| match item {
        Item::All(_) => "all".into(),
        Item::AllOf { table, .. } => format!("(all-of {table})"),
        Item::Value { value, alias: None, .. } => Lisp(&text).expr(value),
        Item::Value { value, alias: Some(alias), .. } => {
            Lisp(&text).node(&format!("as {}", alias.name), [value])
        }
    };
    Vec::from_iter(select(&text).items.iter().map(item)).join(" ")
}

#[test]
fn operators_bind_as_in_sql() {
    assert_eq!(items("a or b and not c = 1"), "(or a (and b (not (= c #1))))");
    assert_eq!(items("a - b - -c * 2 || 'it''s'"), r#"(|| (- (- a b) (* (negate c) #2)) "it's")"#);
    assert_eq!(items("(a or b) and true"), "(and (or a b) #true)");
    assert_eq!(items("not a + 1 is null"), "(not (null (+ a #1)))");
    assert_eq!(items("a = b IS NOT NULL or null"), "(or (not-null (= a b)) #null)");
}

#[test]
fn between_keeps_its_own_and() {
    assert_eq!(items("a between 1 and 2 and b"), "(and (between a #1 #2) b)");
    assert_eq!(items("a not between b + 1 and c * 2"), "(not-between a (+ b #1) (* c #2))");
    assert_eq!(items("a between (b and c) and d = e"), "(= (between a (and b c) d) e)");
}

#[test]
fn the_word_after_not_tells_the_operator() {
    assert_eq!(items("a not in (1, b + 2)"), "(not-in a #1 (+ b #2))");
    assert_eq!(items("a NOT LIKE b || '%'"), r#"(not-like a (|| b "%"))"#);
    assert_eq!(items("not a like b and c in (1)"), "(and (not (like a b)) (in c #1))");
    assert_eq!(items("a + 1 not in (2) = b"), "(= (not-in (+ a #1) #2) b)");
}

#[test]
fn a_bracket_opens_a_subquery_or_an_expression() {
    assert_eq!(items("((select 1)) + (2)"), "(+ (subquery <select 1>) #2)");
    assert_eq!(items("a not in (select b from t)"), "(not-in <select b from t> a)");
    assert_eq!(items("a in ((select 1), 2)"), "(in a (subquery <select 1>) #2)");
    assert_eq!(items("not exists (select *)"), "(not (exists <select *>))");
}

#[test]
fn case_has_a_subject_or_none() {
    assert_eq!(items("case a when 1 then b end + 1"), "(+ (case (of a) (when #1 b)) #1)");
    assert_eq!(
        items("case when a < 0 then 1 when b then 2 else cast(c as date) end"),
        "(case (when (< a #0) #1) (when b #2) (else (cast-date c)))"
    );
}

#[test]
fn a_star_is_all_columns_or_a_product() {
    assert_eq!(
        items("*, t.*, t.a * 2 b, s.t.a as c"),
        "all (all-of t) (as b (* t/a #2)) (as c s/t/a)"
    );
    assert_eq!(items("count(*), count(distinct a), now()"), "(count *) (count distinct a) (now)");
}

#[test]
fn words_that_are_not_reserved_are_names_too() {
    assert_eq!(items("date, date '2020-01-31', date(x)"), r#"date (date "2020-01-31") (date x)"#);
    assert_eq!(
        items("date.*, date.date date, t.first"),
        "(all-of date) (as date date/date) t/first"
    );
    assert_eq!(items("left(last, 1) by, date"), "(as by (left last #1)) date");

    let text = "select a from first left join right last on date order by nulls nulls first";
    let query = parse(text).unwrap().query;
    let source = &query.first.from.as_ref().unwrap()[0];
    assert_eq!(&text[source.first.span()], "first");
    let Join::Outer { side: JoinSide::Left(_), table, .. } = &source.joins[0] else { panic!() };
    assert!(matches!(table, Table::Named { alias: Some(it), .. } if it.name.text() == "last"));
    let sort = &query.order.unwrap()[0];
    assert_eq!(
        [sort.key.span(), sort.nulls.as_ref().unwrap().span()].map(|it| &text[it]),
        ["nulls", "first"]
    );
}

#[test]
fn joins_line_up_behind_their_first_table() {
    let text = "select * from a join b on a.x = b.x full outer join (select 1) as c using (x, y) \
                cross join (d inner join e on true), f";
    let sources = select(text).from.unwrap();
    assert_eq!(&text[sources[1].span], "f");
    let [Join::Inner { condition: on, .. }, Join::Outer { side, table, condition, .. }, cross] =
        &sources[0].joins[..]
    else {
        panic!("{sources:?}")
    };
    let Condition::On { test, .. } = on else { panic!() };
    assert_eq!(Lisp(text).expr(test), "(= a/x b/x)");
    assert!(matches!((side, table), (JoinSide::Full(_), Table::Derived { alias: Some(_), .. })));
    assert!(matches!(condition, Condition::Using { columns, .. } if columns.len() == 2));
    let Join::Cross { table, .. } = cross else { panic!() };
    assert!(matches!(table, Table::Nested { source, .. } if source.joins.len() == 1));
}

#[test]
fn order_and_limit_belong_to_the_whole_union() {
    let text = "select distinct a from t where b group by a, c having d -- note\n\
                union all /* ** */ select 1 order by 1 desc limit 2 offset 3;";
    let Query { first, unions, order, limit, offset, .. } = parse(text).unwrap().query;
    assert_eq!(&text[unions[0].span], "union all /* ** */ select 1");
    assert_eq!(&text[order.unwrap()[0].span], "1 desc");
    assert_eq!(Lisp(text).node("groups", first.groups.iter().flatten()), "(groups a c)");
    let parts = [&first.filter, &first.having, &limit, &offset];
    assert_eq!(
        Lisp(text).node("parts", parts.map(|it| it.as_deref().unwrap())),
        "(parts b d #2 #3)"
    );
}

#[test]
fn an_error_is_at_the_first_token_that_no_query_has_there() {
    for (text, column, expected) in [
        ("select a not null", 14, "between in like"),
        ("select t.", 10, "* Name"),
        ("select a is not 1", 17, "null"),
        ("select a between b or c and d", 20, "% ( * + - . / and ||"),
    ] {
        let error = parse(text).unwrap_err();
        let mut names = Vec::from_iter(error.expected().iter().map(ll1::Terminal::name));
        names.sort_unstable();
        assert_eq!((error.column(), &*names.join(" ")), (column, expected), "{text}");
        assert_eq!(GRAMMAR.check(text).len(), 1, "{text}");
    }
    for text in ["select a < b = c", "select a like b not like c"] {
        assert_eq!(parse(text).unwrap_err().kind(), ErrorKind::NonAssociative, "{text}");
    }
}

#[test]
fn the_program_lists_what_a_query_reads() {
    let query = r#"SELECT date, "Zip" FROM Orders o WHERE o.id IN (SELECT id FROM shop.paid)"#;
    let reads = "tables: orders, shop.paid\ncolumns: \"Zip\", date, id, o.id";
    assert_eq!(run("sql", &[query]).unwrap(), reads);
    assert!(run("sql", &["select from t"]).unwrap_err().starts_with("1:8: expected "));
    let long = format!("select {}b", "a+".repeat(10_000));
    assert_eq!(run("sql", &[&long]).unwrap(), "tables: \ncolumns: a, b");
}
