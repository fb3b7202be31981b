//! Files as editors save them, and command lines that name none.

use crate::program::{run, run_on};

const SAMPLES: [(&str, &str); 3] = [
    ("json", include_str!("../../examples/json/sample.json")),
    ("pl0", include_str!("../../examples/pl0/primes.pl0")),
    ("indent", include_str!("../../examples/indent/sample.conf")),
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_marked_encoding_and_line_end_gives_the_same_result() {
    for (example, text) in SAMPLES {
        let (clean, marked) = (run_on(example, text).unwrap(), format!("\u{feff}{text}"));
        let saved = [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            marked.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace("    ", "\t").into(),
            text.trim_end().into(),
        ];
        for (index, bytes) in saved.iter().enumerate() {
            assert_eq!(run_on(example, bytes).as_ref(), Ok(&clean), "{example}, form {index}");
        }
    }
}

#[test]
fn other_encodings_are_named() {
    let cases: [(&[u8], &str); 5] = [
        (b"[\n\"caf\xE9\"]", "FILE: line 2 is not UTF-8 (Windows-1252"),
        (b"[\0]\0", "FILE: this looks like UTF-16 without a byte-order mark"),
        (b"\xFF\xFE1\0\n", "FILE: this is damaged UTF-16"),
        (b"\xFF\xFE\0\xD8", "FILE: this is damaged UTF-16"),
        (b"\xFF\xFE\0\x001\0\0\0", "FILE: this is UTF-32"),
    ];
    for (bytes, message) in cases {
        let error = run_on("json", bytes).unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_missing_file_or_argument_is_named() {
    for (example, _) in SAMPLES {
        assert!(run(example, &["no-such-file"]).unwrap_err().starts_with("no-such-file: "));
    }
    for example in
        ["calc", "calc_natural", "indent", "json", "pl0", "query", "template", "textbook", "toml"]
    {
        assert!(run(example, &[]).unwrap_err().starts_with(&format!("usage: {example} ")));
    }
}
