//! Where an error is, and what it expects.

use crate::support::refusal;

ll1::grammar! {
    token Word = r"[^\s;0-9]+";
    token Num = r"[0-9]+";
    Lines -> (Word* Num ";")* ;
}

/// What stands before the wrong token on its line, and how many cells a terminal gives that.
const LEADS: [(&str, usize); 5] = [("a", 1), ("\t", 4), ("é", 1), ("語", 2), ("🦀", 2)];

fn saved_in_every_way(lead: &str) -> [String; 4] {
    let text = format!("1;\n{lead} 2 33;\n");
    let crlf = text.replace('\n', "\r\n");
    [format!("\u{feff}{text}"), text.trim_end().into(), crlf, text]
}

#[test]
fn columns_count_characters() {
    for text in LEADS.iter().flat_map(|(lead, _)| saved_in_every_way(lead)) {
        let error = parse(&text).unwrap_err();
        assert_eq!((error.line(), error.column(), &text[error.span()]), (2, 5, "33"), "{text:?}");
    }
}

#[test]
fn a_byte_order_mark_has_bytes_but_no_column() {
    let error = parse("\u{feff};").unwrap_err();
    assert_eq!((error.column(), error.span().range()), (1, 3..4));
}

#[cfg(feature = "render")]
#[test]
fn the_caret_is_under_the_token() {
    for (lead, cells) in LEADS {
        for text in saved_in_every_way(lead) {
            let rendered = parse(&text).unwrap_err().render("in.txt", &text);
            assert!(rendered.contains("in.txt:2:5"), "{rendered}");
            let carets = format!("  | {}^^", " ".repeat(cells + 3));
            assert_eq!(rendered.lines().last(), Some(&*carets), "{rendered}");
        }
    }
}

#[test]
fn expected_sets_name_terminals_in_a_stable_order() {
    assert_eq!(refusal(parse("19")), "1:3: expected `;`, found end of input");
    assert_eq!(refusal(parse("1;;")), "1:3: expected Word, Num or end of input, found `;`");
}

#[test]
fn an_error_outlives_its_input_and_crosses_threads() {
    let error: Box<dyn std::error::Error + Send + Sync> =
        parse(&String::from("1")).unwrap_err().into();
    assert!(std::thread::spawn(move || error.to_string()).join().unwrap().starts_with("1:2: "));
}
