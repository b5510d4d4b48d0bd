//! Files and pipes that take the answer.

use std::fs;
use std::io::Read;

use crate::{command, ratlift};

#[test]
fn a_file_is_written_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answer");
    let simplify =
        |text, path: &std::path::Path| ratlift(&["simplify", "-e", text, "-o", path.to_str().unwrap()]);
    simplify("1/0", &path).fails(2, "division by zero");
    assert!(!path.exists());
    simplify("x + x", &path).gives("");
    simplify("1/0", &path).fails(2, "division by zero");
    assert_eq!(fs::read_to_string(&path).unwrap(), "2*x\n");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    simplify("x", &folder.path().join("missing/answer")).fails(2, "cannot write");
    simplify("x", folder.path()).fails(2, "cannot write");
}

#[cfg(unix)]
#[test]
fn a_link_and_the_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    ratlift(&["simplify", "-e", "x", "-o", link.to_str().unwrap()]).gives("");
    assert_eq!(fs::read_to_string(&file).unwrap(), "x\n");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let output = command(&["simplify", "-e", "x"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write standard output"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(&["simplify", "-e", "(x + 1)^1500"]).spawn().unwrap();
    let mut start = [0; 6];
    child.stdout.take().unwrap().read_exact(&mut start).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((&start, output.status.code(), &*output.stderr), (b"x^1500", Some(0), &b""[..]));
}
