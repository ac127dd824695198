//! The permissions of a file that `-o` replaces, when the user is not root.
//! Only root can create the files that these tests need, so for any other user the tests do nothing.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::fs::{XattrFlags, getxattr, setxattr};

use crate::run::{Folder, Outcome, hex};

const NOBODY: u32 = 65534;

/// Creates a folder that the user `nobody` owns. It has a copy of the binary, and the file `work/a.tjson`, which has
/// the permissions `mode` and belongs to root's group. Returns `None` if the test is not run as root.
fn set_up_folder(mode: u32) -> Option<Folder> {
    if !rustix::process::geteuid().is_root() {
        eprintln!("skipped: not run as root");
        return None;
    }
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("work")).unwrap();
    fs::write(folder.path("work/a.tjson"), "{ }").unwrap();
    // Let `cp` make the copy. If this process wrote it, a child that another test starts at that moment would inherit
    // the open file, and Linux does not execute a file that is open for writing.
    assert!(
        Command::new("cp").arg(env!("CARGO_BIN_EXE_richjson")).arg(folder.path("work")).status().unwrap().success()
    );
    for name in ["", "work", "work/richjson", "work/a.tjson"] {
        chown(folder.path(name), Some(NOBODY), Some(0)).unwrap();
    }
    fs::set_permissions(folder.path("work/a.tjson"), Permissions::from_mode(mode)).unwrap();
    Some(folder)
}

/// Formats `work/a.tjson` in place as the user `nobody`, after the shell command `first`.
fn rewrite(folder: &Folder, first: &str) {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{first} && exec ./richjson fmt a.tjson -o a.tjson")]);
    Outcome::from(shell.current_dir(folder.path("work")).uid(NOBODY).gid(NOBODY).output().unwrap()).bytes();
    assert_eq!(folder.read("work/a.tjson"), "{}");
}

#[test]
fn a_new_group_gets_no_more_permissions_than_other_users() {
    for (before, after) in [(0o640, 0o600), (0o664, 0o644), (0o2755, 0o755)] {
        let Some(folder) = set_up_folder(before) else { return };
        rewrite(&folder, "true");
        let metadata = fs::metadata(folder.path("work/a.tjson")).unwrap();
        assert_eq!((metadata.gid(), metadata.mode() & 0o7777), (NOBODY, after));
    }
}

#[test]
fn a_new_group_gets_no_more_permissions_through_an_access_control_list() {
    const NAME: &str = "system.posix_acl_access";
    // The owner and the user 1 may read and write, and others nothing.
    let list = |group: u8| {
        hex(&format!(
            "02000000 01000600ffffffff 0200060001000000 0400{group:02x}00ffffffff 10000600ffffffff 20000000ffffffff"
        ))
    };
    let Some(folder) = set_up_folder(0o600) else { return };
    let set = setxattr(folder.path("work/a.tjson"), NAME, &list(4), XattrFlags::empty());
    rewrite(&folder, "true");
    let mut kept = [0; 64];
    let len = getxattr(folder.path("work/a.tjson"), NAME, &mut kept);
    assert_eq!(len.ok().map(|len| kept[..len].to_vec()), set.ok().map(|()| list(0)));
}

#[test]
fn a_relative_name_needs_no_access_to_the_parent_folders() {
    let Some(folder) = set_up_folder(0o600) else { return };
    rewrite(&folder, "chmod 0 ..");
}
