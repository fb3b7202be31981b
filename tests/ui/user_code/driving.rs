ll1::grammar! {
    #![state(u32)]
    File -> lines:Line* ;
    Line -> "tick" ";" ;
}

fn main() {
    let mut count = 0;
    // `Line` is not marked `#[start]`.
    for _line in parser().each_line(&mut count, "tick;") {}
    // A prefix comes with its end.
    let _file: File = parser().prefix(&mut count, "tick;").unwrap();
}
