//! The `-o` flag, which writes to a file, a device or a named pipe.

use crate::run::Folder;

#[test]
fn a_file_is_made_or_replaced_even_if_it_is_the_input() {
    let folder = Folder::with(&[("a.dag-json", "[ 1 ]\n")]);
    assert_eq!(folder.run("fmt a.dag-json -o -").text(), "[1]");
    assert_eq!(folder.run("fmt a.dag-json -o new").text(), "");
    assert_eq!(folder.run("links a.dag-json -o empty").text(), "");
    assert_eq!(folder.run("fmt a.dag-json -o a.dag-json").text(), "");
    assert_eq!([folder.read("new"), folder.read("empty"), folder.read("a.dag-json")], ["[1]", "", "[1]"]);
    assert_eq!(folder.file_count(), 3);
}

#[test]
fn a_stream_can_replace_its_own_input() {
    let folder = Folder::with(&[("a", &"[ 1 ]\n".repeat(30_000))]);
    folder.run("fmt --from json --lines a -o a").bytes();
    assert!(folder.read("a") == "[1]\n".repeat(30_000));
}

#[test]
fn a_failure_leaves_all_files_unchanged() {
    let folder = Folder::with(&[("bad", &("[1]\n".repeat(30_000) + "?")), ("old", "kept")]);
    for flags in ["-o old", "-o new", "--lines -o old", "--lines -o new"] {
        folder.run(&format!("fmt --from json bad {flags}")).error(1);
        assert_eq!((folder.read("old").as_str(), folder.file_count()), ("kept", 2));
    }
}

#[test]
fn a_file_that_cannot_be_used_is_bad_usage() {
    let folder = Folder::with(&[("a.tjson", "{}")]);
    folder.run("fmt b.tjson").assert_error(2, "cannot read b.tjson: ");
    folder.run("fmt --from tjson .").assert_error(2, "cannot read .: ");
    folder.run("fmt a.tjson -o .").assert_error(2, "cannot write .: ");
    folder.run("fmt a.tjson -o missing/b").assert_error(2, "cannot write missing/b: ");
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn an_extension_that_names_another_format_is_rejected() {
    let folder = Folder::with(&[("a.dag-json", "{}")]);
    for output in ["a.dag-json", "b.dag-cbor"] {
        folder.run(&format!("convert --to memodb-json a.dag-json -o {output}")).assert_error(2, "another extension");
    }
    assert_eq!((folder.read("a.dag-json").as_str(), folder.file_count()), ("{}", 1));
    folder.run("convert --to memodb-json a.dag-json -o a.json").bytes();
}

#[test]
fn output_can_be_thrown_away() {
    let folder = Folder::with(&[("a.tjson", "{}")]);
    let devices = if cfg!(windows) { &["NUL", "nul", r"\\.\NUL"][..] } else { &["/dev/null"] };
    for device in devices {
        assert_eq!(folder.run(&format!("fmt a.tjson -o {device}")).text(), "");
    }
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn wildcards_are_expanded_only_where_no_shell_does_that() {
    let folder = Folder::with(&[("a.dag-json", "1"), ("b.DAG-JSON", "?"), ("c.tjson", "{}")]);
    folder.run("check *.dag-cbor").assert_error(2, "cannot read *.dag-cbor");
    if cfg!(windows) {
        folder.run("check *.dag-json").assert_error(1, "b.DAG-JSON:1:1: error");
        assert_eq!(folder.run("fmt ?.tjson").text(), "{}");
    } else {
        folder.run("check *.dag-json").assert_error(2, "cannot read *.dag-json");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_access_control_list_is_kept() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    const NAME: &str = "system.posix_acl_access";
    // The owner and the user 65534 may read and write; the group and others may not.
    let list = crate::run::hex(
        "02000000 01000600ffffffff 02000600feff0000 04000000ffffffff 10000600ffffffff 20000000ffffffff",
    );
    let folder = Folder::with(&[("a.tjson", "{ }")]);
    // If the file system does not support access control lists, both `setxattr` and `getxattr` fail.
    let set = setxattr(folder.path("a.tjson"), NAME, &list, XattrFlags::empty());
    folder.run("fmt a.tjson -o a.tjson").bytes();
    let mut kept = [0; 64];
    let len = getxattr(folder.path("a.tjson"), NAME, &mut kept);
    assert_eq!(len.ok().map(|len| &kept[..len]), set.ok().map(|()| &list[..]));
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, File, Permissions};
    use std::io::Write;
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    use std::process::Command;
    use std::thread;

    use crate::run::{Folder, feed};

    #[test]
    fn permissions_are_kept_and_a_new_file_gets_the_usual_ones() {
        let folder = Folder::with(&[("a.tjson", "{}"), ("old", "")]);
        let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o7777;
        fs::set_permissions(folder.path("old"), Permissions::from_mode(0o762)).unwrap();
        folder.run("fmt a.tjson -o old").bytes();
        folder.run("fmt a.tjson -o new").bytes();
        assert_eq!((mode("old"), mode("new")), (0o762, mode("a.tjson")));
    }

    #[test]
    fn a_symbolic_link_is_written_through() {
        let folder = Folder::with(&[("a.tjson", "{ }"), ("old", "")]);
        fs::create_dir(folder.path("links")).unwrap();
        for target in ["old", "new"] {
            let link = format!("links/{target}");
            symlink(format!("../{target}"), folder.path(&link)).unwrap();
            folder.run(&format!("fmt a.tjson -o {link}")).bytes();
            assert!(folder.path(&link).is_symlink());
            assert_eq!(folder.read(target), "{}");
        }
        symlink("loop", folder.path("loop")).unwrap();
        folder.run("fmt a.tjson -o loop").assert_error(2, "cannot write loop: ");
    }

    #[test]
    fn dev_stdout_is_standard_output_wherever_that_leads() {
        let folder = Folder::with(&[("a.tjson", "{ }")]);
        assert_eq!(folder.run("fmt a.tjson -o /dev/stdout").text(), "{}");

        let mut log = File::create(folder.path("log")).unwrap();
        log.write_all(b"before ").unwrap();
        feed(folder.richjson("fmt a.tjson -o /dev/stdout").stdout(log.try_clone().unwrap()), b"").bytes();
        log.write_all(b" after").unwrap();
        assert_eq!(folder.read("log"), "before {} after");
    }

    #[test]
    fn a_named_pipe_is_written_to_and_not_replaced() {
        let folder = Folder::with(&[("a.tjson", "{ }")]);
        let pipe = folder.path("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let reader = thread::spawn(move || fs::read_to_string(pipe).unwrap());
        folder.run("fmt a.tjson -o pipe").bytes();
        assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
        assert_eq!(reader.join().unwrap(), "{}");
    }
}
