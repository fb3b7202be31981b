//! `each` needs no more memory for many records than for a few. The peak is the whole process's, so
//! this is a program of its own with one test.

#![cfg(target_os = "linux")]

const RECORDS: usize = if cfg!(debug_assertions) { 100_000 } else { 10_000_000 };
const MOST_GROWTH_KIB: usize = 512;

mod plain {
    ll1::grammar! { token Name = r"[a-z]+"; Record -> fields:Name+ % "," ";" ; }
}

mod tried {
    ll1::grammar! { #![backtrack] Record -> Group "!" | Group "?" ; Group -> "(" Record? ")" ; }
}

mod indented {
    ll1::grammar! {
        #![contextual]
        layout Newline Indent Dedent;
        Record -> "a" Newline (Indent Record+ Dedent)? ;
    }
}

mod own_lexer {
    ll1::grammar! { extern token usize { "key" = 0, "value" = 1 } Record -> "key" "value" ; }
}

fn peak_kib() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.split_once("VmHWM:").unwrap().1.split_whitespace().next();
    peak.unwrap().parse().unwrap()
}

fn read_all<T>(what: &str, mut records: impl Iterator<Item = Result<T, ll1::Error>>) {
    let first = records.by_ref().take(1000).flatten().count();
    let before = peak_kib();
    assert_eq!(first + records.flatten().count(), RECORDS, "{what}");
    let growth = peak_kib().saturating_sub(before);
    println!("{what}: {RECORDS} records raise the peak by {growth} KiB");
    assert!(growth <= MOST_GROWTH_KIB);
}

#[test]
fn each_runs_in_constant_memory() {
    // All are made first, since a text that was freed would leave room to grow in unseen.
    let [list, nested, block] = ["a,b;", "(()?)?", "a\n a\n"].map(|it| it.repeat(RECORDS));
    read_all("lists", plain::parser().each(&list));
    read_all("trials", tried::parser().each(&nested));
    read_all("layout", indented::parser().each(&block));
    let tokens = (0..2 * RECORDS).map(|at| (Ok::<_, ()>(at % 2), at..at + 1));
    read_all("extern tokens", own_lexer::parser().each(tokens));
}
