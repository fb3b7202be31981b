//! The C example. The ignored tests need gcc and Debian's duktape-dev and libstb-dev.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::program::{run, run_on};

/// Each comes after `typedef int T;`, and says whether it is valid.
const CASES: &[(bool, &str)] = &[
    // `T * x;` both ways. Only a product can go on with `+`, and only a declaration with `const`.
    (true, "void f(void) { T * const x; }"),
    (false, "void f(int x) { T * x + 1; }"),
    (true, "void f(int x) { int T; T * x + 1; }"),
    (false, "void f(void) { int T; T * const x; }"),
    (true, "int f(int x) { return (T) * &x + sizeof (T) + (T) {1}; }"),
    // A typedef name is hidden, and comes back.
    (true, "void f(void) { { T T; T = 1; } T x; }"),
    (false, "void f(void) { T T; T x; }"),
    (false, "void f(void) { { int T; } T = 1; }"),
    (true, "void f(void) { unsigned T; T++; }"),
    (true, "void f(void) { const T x; T const T = sizeof T, y = T; }"),
    (true, "void f(void) { int T[sizeof (T *)]; }"),
    (true, "void f(void) { int T; { typedef long T; T x; } T = 1; }"),
    (false, "void f(void) { { typedef int U; } U x; }"),
    (true, "long typedef long U, *V; U static u; V v; T typedef W; W w;"),
    (true, "typedef T T; typedef int U, V[sizeof (U *)];"),
    // Parameters.
    (true, "int f(int T) { return T + 1; } T x;"),
    (false, "void f(int T) { T x; }"),
    (true, "void f(int T), g(T x); T y;"),
    (false, "void f(int T, T x);"),
    (true, "void f(T T, int x[T]);"),
    (true, "void f(int (*g)(int T), T x) { T y; }"),
    (true, "void f(int (T)) ; void g(int (T x), T y); void h(int (*T)) { *T = 1; }"),
    (true, "int (f)(int T) { return T; } int (*g(int T))(int) { T++; return 0; }"),
    (true, "int (*f(void))(int T) { T x; return 0; }"),
    (true, "int (*f(int T))(T x);"),
    (true, "T f(a, b) T a; char *b; { T c; return a; }"),
    (true, "void f(void) { int g(int T); T x; }"),
    // Enumerators.
    (true, "int f(void) { enum { T = sizeof (T *), U = T }; return T; } T x;"),
    (false, "void f(void) { enum { T }; T x; }"),
    (true, "int f(void) { struct { enum { T } e; } s; return T; }"),
    (true, "int f(enum { T } e) { return T; } void g(enum { T } e); T x;"),
    (true, "int f(void) { (void) sizeof (enum { T }); return T; }"),
    // Statements are blocks.
    (true, "void f(void) { for (int T = 0; T < 1; T++) T--; T x; }"),
    (true, "void f(void) { for (int T = 0;;) if (T) ; T x; }"),
    (false, "void f(void) { for (int T = 0;;) if (T) ; T = 1; }"),
    (false, "void f(void) { for (int T = 0;;) { T x; } }"),
    (true, "void f(void) { if (sizeof (enum { T })) (void) T; else (void) T; T x; }"),
    (true, "void f(void) { if (1) (void) sizeof (enum { T }); else { T x; } }"),
    (true, "void f(void) { do (void) sizeof (enum { T }); while (sizeof (T *)); }"),
    // Tags, members and labels.
    (true, "struct T { T T; T U; } s, *p; union U { int T : 1; T : 2; }; T x;"),
    (true, "enum T { A }; enum T e; T x;"),
    (true, "void f(struct { int T; } s, T t) { T x = s.T + (&s)->T; }"),
    (true, "struct S { T T; } s = { .T = 1 }; T x;"),
    (true, "void f(void) { int a[sizeof (struct { int T; })]; T x; }"),
    (true, "void f(void) { T: goto T; T x; if (x) T2: ; }"),
    // Declarations with no declarator.
    (true, "T; int; struct S; const T; typedef struct S; void f(void) { T; T x; }"),
    (true, "_Atomic (T) a; _Atomic T b; _Alignas (T) T c; _Static_assert(sizeof (T), \"\");"),
    (true, "int x = _Generic(1, T: 2, default: 3); void f(T a[static 1], T b[const *]);"),
];

fn cases() -> impl Iterator<Item = (bool, String)> {
    CASES.iter().map(|&(is_valid, text)| (is_valid, format!("typedef int T;\n{text}\n")))
}

/// What gcc prints for this input, if it accepts it.
fn gcc(arguments: &[&str], input: &str) -> Option<String> {
    let mut gcc = Command::new("gcc");
    gcc.args(["-std=c11", "-w", "-xc"]).args(arguments).arg("-");
    gcc.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut gcc = gcc.spawn().expect("gcc is installed");
    gcc.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = gcc.wait_with_output().unwrap();
    output.status.success().then(|| String::from_utf8(output.stdout).unwrap())
}

#[test]
fn the_sample_is_valid_and_every_error_is_reported() {
    assert_eq!(run("c", &["examples/c/sample.c"]), Ok(String::new()));
    let errors = run_on("c", "typedef int T\nT f(void) {\n  T x = ;\n  T y;\n}\n").unwrap_err();
    assert_eq!(errors.lines().count(), 2, "{errors}");
}

#[test]
fn typedef_names_follow_the_scopes() {
    for (is_valid, text) in cases() {
        let result = run_on("c", &text);
        assert_eq!(result.is_ok(), is_valid, "{text}{result:?}");
    }
}

#[test]
#[ignore = "needs gcc"]
fn gcc_agrees_on_the_cases() {
    for (is_valid, text) in cases() {
        assert_eq!(gcc(&["-fsyntax-only"], &text).is_some(), is_valid, "{text}");
    }
}

#[test]
#[ignore = "needs gcc, duktape-dev and libstb-dev"]
fn real_files_are_accepted() {
    const WITHOUT_EXTENSIONS: [&str; 9] = [
        "-U__GNUC__",
        "-U__SSE2__",
        "-DSTBI_NO_SIMD",
        "-D__attribute__(x)=",
        "-D__extension__=",
        "-D__restrict=restrict",
        "-D__alignof__=_Alignof",
        "-D__builtin_va_arg(list,type)=((type)0)",
        "-D__builtin_offsetof(type,member)=sizeof(((type*)0)->member)",
    ];
    let files = |folder: &str| {
        let entries = std::fs::read_dir(folder).unwrap_or_else(|_| panic!("{folder} is installed"));
        entries.map(|entry| entry.unwrap().path())
    };
    let is_c = |path: &PathBuf| path.extension().is_some_and(|it| it == "c" || it == "h");
    let (mut count, mut lines) = (0, 0);
    for path in files("/usr/include/stb").chain(files("/usr/share/duktape")).filter(is_c) {
        // Each of stb's headers has its code behind a macro of its own.
        let source = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
        let words = source.split(|c: char| !c.is_alphanumeric() && c != '_');
        let switches = words.filter(|it| it.starts_with("STB") && it.ends_with("_IMPLEMENTATION"));
        let mut input: String = switches.map(|it| format!("#define {it}\n")).collect();
        input += &format!("#include {path:?}\n");
        // Some need settings from the program that includes them, and are no C without those.
        let text = gcc(&[&["-E", "-P"], &WITHOUT_EXTENSIONS[..]].concat(), &input);
        let Some(text) = text.filter(|_| gcc(&["-fsyntax-only"], &input).is_some()) else {
            println!("gcc refuses {}", path.display());
            continue;
        };
        assert_eq!(run_on("c", &text), Ok(String::new()), "{}", path.display());
        count += 1;
        // The line markers tell the file's own lines from those of the headers that it includes.
        // Duktape's markers name the parts that it was joined from.
        let (marked, mut is_own) =
            (gcc(&[&["-E"], &WITHOUT_EXTENSIONS[..]].concat(), &input), false);
        for line in marked.unwrap().lines().filter(|line| !line.trim().is_empty()) {
            match line.starts_with("# ") {
                true => is_own = line.contains(&format!("{path:?}")) || line.contains("\"duk_"),
                false => lines += usize::from(is_own),
            }
        }
    }
    println!("{count} files, {lines} lines of their own that are not blank");
    assert!(lines >= 50_000);
}
