//! What `fmt` does to files.

use std::fs;

use crate::program::Folder;

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::new();
    assert_eq!(folder.ll1("fmt toy.ll1", "let  a=1 ;").succeeds(), "let a = 1;\n");
    assert_eq!(folder.ll1("fmt toy.ll1", "let").fails(1, "error: expected").stdout, "");
}

#[test]
fn only_a_valid_file_that_changes_is_touched() {
    let folder = Folder::new();
    folder.write("untidy", "print  1;").write("tidy", "print 1;\n").write("broken", "print  ;");
    let times = || {
        ["tidy", "broken"].map(|it| fs::metadata(folder.0.join(it)).unwrap().modified().unwrap())
    };
    let before = times();

    assert_eq!(folder.ll1("fmt --check toy.ll1 tidy untidy", "").fails(1, "").stdout, "untidy\n");
    assert_eq!(folder.read("untidy"), "print  1;");
    folder.ll1("fmt toy.ll1 broken tidy untidy", "").fails(1, "error: expected");
    assert_eq!(["untidy", "broken"].map(|it| folder.read(it)), ["print 1;\n", "print  ;"]);
    assert_eq!(times(), before);
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 4);
    folder.ll1("fmt --check toy.ll1 tidy untidy", "").succeeds();
}

#[test]
#[cfg(unix)]
fn a_file_is_replaced_whole_and_keeps_its_permissions_and_its_symbolic_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    let path = folder.write("real/file", "print  1;").0.join("real/file");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o751)).unwrap();
    symlink(&path, folder.0.join("link")).unwrap();
    let earlier_reader = fs::File::open(&path).unwrap();

    folder.ll1("fmt toy.ll1 link", "").succeeds();
    assert_eq!(folder.read("real/file"), "print 1;\n");
    assert_eq!(std::io::read_to_string(earlier_reader).unwrap(), "print  1;");
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o751);
    assert!(folder.0.join("link").is_symlink());
}

#[test]
fn a_read_only_file_is_left_alone() {
    let folder = Folder::new();
    let path = folder.write("file", "print  1;").0.join("file");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    folder.ll1("fmt toy.ll1 file", "").fails(2, "error: cannot replace `file`: it is read-only");
    assert_eq!(folder.read("file"), "print  1;");
}
