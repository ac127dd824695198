//! Gives a new file the owner and the permissions of the one that it replaces, and so nobody a new right.

use std::fs::{File, Metadata, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

const SET_USER: u32 = 0o4000;
const SET_GROUP: u32 = 0o2000;
const GROUP: u32 = 0o070;
const OTHER: u32 = 0o007;

/// Keeps the group and the owner of `original` as far as this user may. Another group gets no more than others have.
pub fn keep(file: &File, original: &Path, metadata: &Metadata) -> io::Result<()> {
    let _ = fchown(file, None, Some(metadata.gid()));
    let _ = fchown(file, Some(metadata.uid()), None);
    let now = file.metadata()?;

    let mut mode = metadata.mode();
    let mut most_for_group = 0o7;
    if now.uid() != metadata.uid() {
        mode &= !SET_USER;
    }
    if now.gid() != metadata.gid() {
        mode &= !SET_GROUP;
        most_for_group = mode & OTHER;
    }
    // With an access control list, the mode's bits for the group are a mask over the list's entries.
    if !keep_access_list(file, original, most_for_group as u8)? {
        mode &= !GROUP | most_for_group << 3;
    }
    file.set_permissions(Permissions::from_mode(mode))
}

/// Copies the access control list of `original`, and says whether there is one.
#[cfg(target_os = "linux")]
fn keep_access_list(file: &File, original: &Path, most_for_group: u8) -> io::Result<bool> {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};
    use rustix::io::Errno;

    const NAME: &str = "system.posix_acl_access";
    const LONGEST_ATTRIBUTE: usize = 64 * 1024;
    // After a version, each entry has a tag and rights of 16 bits and an id of 32, all little-endian.
    const VERSION_LEN: usize = 4;
    const ENTRY_LEN: usize = 8;
    const OWNING_GROUP: u8 = 4;

    let mut list = vec![0; LONGEST_ATTRIBUTE];
    let kept = match getxattr(original, NAME, &mut list) {
        Ok(len) => {
            for entry in list[VERSION_LEN..].chunks_exact_mut(ENTRY_LEN) {
                if let [OWNING_GROUP, 0, rights, ..] = entry {
                    *rights &= most_for_group;
                }
            }
            fsetxattr(file, NAME, &list[..len], XattrFlags::empty()).map(|()| true)
        }
        // The draft may have inherited one from its folder.
        Err(Errno::NODATA) => fremovexattr(file, NAME).map(|()| false),
        Err(error) => Err(error),
    };
    match kept {
        Err(Errno::NODATA | Errno::NOTSUP | Errno::NOENT) => Ok(false),
        kept => Ok(kept?),
    }
}

#[cfg(not(target_os = "linux"))]
fn keep_access_list(_file: &File, _original: &Path, _most_for_group: u8) -> io::Result<bool> {
    Ok(false)
}
