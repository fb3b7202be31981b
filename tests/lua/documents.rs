//! Seeded SQL, templates and indented code, laid out as people write them.

use fastrand::Rng;

/// For each letter, the texts that can replace it after a `$`. The first two of each hold no letter
/// that leads back to it. A capital stands for several lines of its small letter.
type Patterns = &'static [(char, &'static [&'static str])];

const NAMES: &[&str] = &["id", "name", "total", "items", "order_id", "index", "format", "x"];

#[rustfmt::skip]
pub const SQL: Patterns = &[
    ('d', &["$q\norder by $c desc;", "$q\nunion all\n$q\nunion\n$q\nlimit 10;"]),
    ('q', &["select\n  $I\n  $c\nfrom $n t\n$J\nwhere $b\n  $A",
        "select $c,\n  $I\n  count(*)\nfrom $n\nwhere $b\n  $A\ngroup by $c, $c\nhaving $b"]),
    ('i', &["$c,", "$e as $n,", "$e,", "case when $b then $e else $e end as $n,", "-- the $n"]),
    ('j', &["join $n u on $b", "left join $n using ($n, $n)",
        "join (\n  $q\n) v on $c = $c", "left join (select $c from $n where $b) w on $b"]),
    ('a', &["and $b", "or $b", "and ($b or $b)", "and exists (\n  $q\n)"]),
    ('b', &["$c = $e", "$c is not null", "$c in ($e, $e)", "$c between $e and $e",
        "$c not like '%$n%'", "$e >= $e", "$c in (select $c from $n)"]),
    ('e', &["$c", "42", "'new $n'", "coalesce($e, $e)", "sum($e * $e)", "cast($e as integer)",
        "($e + $e) / 2.5", "date '2020-01-31'"]),
    ('c', &["$n", "t.$n", "u.$n"]),
];

#[rustfmt::skip]
pub const TEMPLATE: Patterns = &[
    ('d', &["<body>\n  $L\n  $L\n  $L\n</body>", "$L\n$L\n$L"]),
    ('l', &["<li>{{ $e }}</li>", "Dear {{ $e }}, it's {{ $e }} (or more).", "{# the $n goes here #}",
        r#"<a href="/$n/{{ $e }}" class="$n">{{ $e }}</a>"#, "<div>\n  $L\n</div>",
        "{% if $b %}<b>{{ $e }}</b>{% else %}none{% endif %}", "{{ $e }}",
        "{% for $n in $e %}{{ $e }}, {% endfor %}", "{% for $n in $e %}\n  $L\n{% endfor %}",
        "{% if $b %}\n  $L\n{% else %}\n  $L\n{% endif %}", "{% if $b %}\n$L\n{% endif %}"]),
    ('b', &["$e", "not $e", "$e > 0 and $b", "$e == $e"]),
    ('e', &["$n", "$n.$n", "$n.$n.$n", "($e + 1) * $e", r#""a $n""#, "[$e, $e]", "{$n: $e}"]),
];

#[rustfmt::skip]
pub const INDENTED: Patterns = &[
    ('d', &["$S\n\n$F\n$S", "$F\n$F"]),
    ('f', &["def $n($n, $n):\n    $S\n    return $e\n", "class $n:\n    def $n():\n        $S\n"]),
    ('s', &["$n = $e", "$n.$n($e, $e)", "print($e)", "$n[$e] += $e", "# the $n", "if $b: return $e",
        "if $b:\n    $S", "if $b:\n    $S\nelse:\n    $S", "for $n in $e:\n    $S",
        "$n = {\n    $P\n}", "$n(\n    $A\n)"]),
    ('p', &[r#""$n": $e,"#, "$n: $e,"]),
    ('a', &["$e,", "$e + $e,"]),
    ('b', &["$e", "not $e", "$e == $e and $b", "$e in $e"]),
    ('e', &["$n", "17", r#""a $n (or two)""#, "$n.$n", "$n($e)", "$n[$e]", "[$e, $e]", "($e + $e) * $e",
        r#"{"$n": $e}"#]),
];

pub mod indented {
    ll1::grammar! {
        layout Newline Indent Dedent except "(" ")" "[" "]" "{" "}";
        skip r"[ \t]+|#.*";
        token Name = r"[A-Za-z_][A-Za-z0-9_]*";
        token Number = r"[0-9]+";
        token Text = r#""[^"\n]*""#;

        File -> Statement* ;
        Statement -> Simple Newline
                   | "if" Expr ":" Block ("else" ":" Block)?
                   | "for" Name "in" Expr ":" Block
                   | "def" Name "(" Name* % "," ")" ":" Block
                   | "class" Name ":" Block ;
        Block -> Simple Newline => Inline | Newline Indent Statement+ Dedent => Indented ;
        Simple -> Expr (("=" | "+=") Expr)? | "return" Expr? ;
        Expr -> #[left(1)] Expr "and" Expr => And
              | #[prefix(2)] "not" Expr
              | #[left(3)] Expr ("==" | "in") Expr => Compare
              | #[left(4)] Expr "+" Expr => Sum
              | #[left(5)] Expr "*" Expr => Product
              | #[postfix(6)] Expr "." Name => Field
              | #[postfix(6)] Expr "(" Expr* %% "," ")" => Call
              | #[postfix(6)] Expr "[" Expr "]" => Index
              | "(" Expr ")" => Group
              | "[" Expr* %% "," "]" => List
              | "{" (Expr ":" Expr)* %% "," "}" => Map
              | Name | Number | Text ;
    }
}

pub fn documents(patterns: Patterns) -> Vec<String> {
    (0..100).map(|seed| expand("$d\n", patterns, 7, &mut Rng::with_seed(seed))).collect()
}

/// Every line of an expansion gets the indentation of the line on which it starts.
fn expand(pattern: &str, patterns: Patterns, depth: usize, rng: &mut Rng) -> String {
    let mut parts = pattern.split('$');
    let mut text = String::from(parts.next().unwrap());
    for part in parts {
        let letter = part.chars().next().unwrap();
        let texts = patterns.iter().find(|(it, _)| letter.eq_ignore_ascii_case(it));
        let texts = texts.map_or(NAMES, |(_, texts)| texts);
        let count = if letter.is_uppercase() { rng.usize(1..6) } else { 1 };
        let lines = (0..count).map(|_| {
            let is_leaf = letter != 'n' && rng.usize(..5) >= depth;
            let chosen = texts[rng.usize(..if is_leaf { 2 } else { texts.len() })];
            expand(chosen, patterns, depth.saturating_sub(1), rng)
        });
        let lines = lines.collect::<Vec<_>>().join("\n");
        let line = text.rsplit('\n').next().unwrap();
        let indentation = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
        text.extend([&lines.replace('\n', &indentation), &part[1..]]);
    }
    text
}
