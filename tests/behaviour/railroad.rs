//! `GRAMMAR.railroad`.

#![cfg(feature = "railroad")]

use std::collections::BTreeSet;

/// Each stretch of `html` between `open` and `close`.
fn between<'a>(html: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    html.split(open).skip(1).map(move |rest| rest.split_once(close).unwrap().0)
}

fn section<'a>(page: &'a str, id: &str) -> &'a str {
    between(page, "<section id=\"", "</section>")
        .find(|it| it.starts_with(&format!("{id}\"")))
        .unwrap()
}

/// The texts in a rule's diagram, sorted.
fn labels(page: &str, id: &str) -> String {
    let texts = between(section(page, id), "<text", "</text>");
    let mut texts: Vec<_> = texts.map(|it| it.split_once('>').unwrap().1.trim()).collect();
    texts.sort_unstable();
    texts.join(" ")
}

#[track_caller]
fn assert_links_lead_somewhere(page: &str) {
    let ids: Vec<_> = between(page, " id=\"", "\"").collect();
    let targets: BTreeSet<_> = between(page, "href=\"#", "\"").collect();
    assert_eq!(ids.len(), targets.len());
    assert_eq!(BTreeSet::from_iter(ids), targets);
}

#[test]
fn rules_are_drawn_as_written() {
    ll1::grammar! {
        //! A *small* language.
        /// Digits.
        #[name("a number")]
        #[sample("42")]
        token Int = r"[0-9]+";

        /// All of a `file`.
        ///
        /// Second paragraph.
        #[rewrite]
        File -> File ";" Call | Call ;
        Call -> "f" Expr+ %% "," "!"? ;
        Expr -> #[left(1)] Expr "and" Expr
              | /// Both ends count.
                #[nonassoc(2)] Expr "between" Expr@3 "and" Expr
              | Int ;
    }
    let page = GRAMMAR.railroad();
    assert_links_lead_somewhere(&page);
    assert_eq!(labels(&page, "File"), "; Call Call File");
    assert_eq!(labels(&page, "Call"), "! , , Expr f");
    assert_eq!(
        labels(&page, "Expr"),
        "Both ends count. Expr Expr Expr Expr Expr@3 Int and and between left 1 nonassoc 2"
    );
    let count = |part| section(&page, "Call").matches(&format!("class=\"{part}\"")).count();
    assert_eq!((count("repeat"), count("optional")), (1, 2));
    assert_eq!(section(&page, "Expr").matches("xlink:href=\"#Expr\"").count(), 5);
    assert!(page.contains("<p>A *small* language.</p>"));
    assert!(page.contains("<p>All of a <code>file</code>.</p>\n<p>Second paragraph.</p>"));
    for part in ["a number", "Digits.", "[0-9]+", "<code>42<", "Used by <a href=\"#Expr\">"] {
        assert!(section(&page, "Int").contains(part), "{part}");
    }
}

#[test]
fn a_rule_with_parameters_is_drawn_once_and_each_use_shows_its_arguments() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        File -> Pair<Name, Comma<("-" Name)>> "." Comma<Name> ;
        Pair<K, V> -> key:K ":" value:V ;
        Comma<T> -> items:T+ % "," ;
    }
    let page = GRAMMAR.railroad();
    assert_links_lead_somewhere(&page);
    assert_eq!(labels(&page, "File"), "- . Comma Comma K = Name Name Name Pair T = T = V =");
    assert_eq!(labels(&page, "Pair"), ": K V");
    assert!(section(&page, "Pair").contains("<h3>Pair&lt;K, V&gt;</h3>"));
}

#[test]
fn a_separator_reads_in_the_direction_of_its_track() {
    ll1::grammar! { Steps -> ("do" "it")+ % ("and" "then") ; }
    let page = GRAMMAR.railroad();
    let x = |label: &str| {
        let text = between(&page, "<text", "</text>").find(|it| it.trim().ends_with(label));
        between(text.unwrap(), " x=\"", "\"").next().unwrap().parse::<u32>().unwrap()
    };
    assert!(x("do") < x("it") && x("and") > x("then"));
}

/// `LL1_DIAGRAM=overwrite` renews the picture.
#[test]
fn the_readme_shows_a_real_diagram() {
    ll1::grammar! {
        token Int = r"[0-9]+";
        Expr -> #[left(1)] Expr "+" Expr | "[" Expr* %% "," "]" | Int ;
    }
    let page = GRAMMAR.railroad();
    let [style, svg] = [("<style>", "</style>"), ("<svg", "</svg>")]
        .map(|(open, close)| between(&page, open, close).next().unwrap());
    let rules = style.lines().take_while(|line| !line.starts_with("body"));
    let rules = rules.chain(style.lines().filter(|line| line.starts_with("svg")));
    let picture =
        format!("<svg{svg}<style>{}\n</style>\n</svg>\n", Vec::from_iter(rules).join("\n"));
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/railroad.svg");
    if std::env::var_os("LL1_DIAGRAM").is_some_and(|mode| mode == "overwrite") {
        std::fs::write(path, &picture).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"), picture);
}

#[test]
fn users_text_stays_text() {
    ll1::grammar! {
        //! <script>alert(1)</script>
        /// `<script>` and <img src=x>
        /// ```text
        /// </pre><script>
        /// ```
        #[name("<script>")]
        #[sample("<script>x")]
        token Tag = r"<script>[a-z]";
        skip "</style><script>";
        /// ` <script>
        Page -> /// </text><script>
                "<script>" "&amp;" "\u{1b}[2J\u{202e}" " " Tag ;
    }
    let page = GRAMMAR.railroad();
    for markup in ["<script", "<img", "\u{1b}", "\u{202e}"] {
        assert!(!page.contains(markup), "{markup}");
    }
    assert_eq!(
        labels(&page, "Page"),
        r"&amp;amp; &lt;/text&gt;&lt;script&gt; &lt;script&gt; Tag \u{1b}[2J\u{202e} ␣"
    );
}

#[test]
fn names_that_differ_only_in_their_marks_have_links_of_their_own() {
    ll1::grammar!("<E> ::= id <E'> \n <E'> ::= + <a b> | ε \n <a b> ::= <a é> \n <a é> ::= x");
    let page = GRAMMAR.railroad();
    assert_links_lead_somewhere(&page);
    assert_eq!(between(&page, " id=\"", "\"").count(), 4);
}
