//! Copies the owner and the permissions of a file to the temporary file that is about to replace it, on Unix.
//!
//! An ordinary user cannot always set the old owner or group. The permissions are then reduced, so that replacing the
//! file never grants anyone access that they did not have before.

use std::fs::{File, Metadata, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

const SET_USER_ID: u32 = 0o4000;
const SET_GROUP_ID: u32 = 0o2000;
/// The mask for read, write and execute permission. In a Unix file mode, these lowest three bits apply to users who are
/// neither the file's owner nor in its group.
const READ_WRITE_EXECUTE: u32 = 0o7;
/// The position, in a file mode, of the three permission bits that apply to the file's group.
const GROUP_SHIFT: u32 = 3;

/// Copies the owner, group and permissions of the file at `old_path` to `new_file`, as far as this user is allowed to.
pub fn copy_permissions(new_file: &File, old_path: &Path, old_metadata: &Metadata) -> io::Result<()> {
    // A user may be allowed to set the group but not the owner, so try each separately, and then see what was set.
    _ = fchown(new_file, None, Some(old_metadata.gid()));
    _ = fchown(new_file, Some(old_metadata.uid()), None);
    let new_metadata = new_file.metadata()?;

    let mut mode = old_metadata.mode();
    let mut allowed_for_group = READ_WRITE_EXECUTE;
    if new_metadata.uid() != old_metadata.uid() {
        mode &= !SET_USER_ID;
    }
    // If the group could not be copied, give the new file's group no more permissions than the old file gave to "other"
    // users, because the members of the new group may have been such users.
    if new_metadata.gid() != old_metadata.gid() {
        mode &= !SET_GROUP_ID;
        allowed_for_group = mode & READ_WRITE_EXECUTE;
    }

    // Restrict the group's permissions to `allowed_for_group`. If the file has an access control list (ACL), `copy_acl`
    // does that, and `mode` must stay as it is, because its group bits then also limit every user and group that the
    // ACL names. Without an ACL, clear the denied bits in `mode`.
    let has_acl = copy_acl(new_file, old_path, allowed_for_group as u8)?;
    if !has_acl {
        let denied_for_group = READ_WRITE_EXECUTE & !allowed_for_group;
        mode &= !(denied_for_group << GROUP_SHIFT);
    }
    new_file.set_permissions(Permissions::from_mode(mode))
}

/// Copies the access control list (ACL) of the file at `old_path` to `new_file`, and returns whether there is one. In
/// the copy, the group that owns the file keeps only the permission bits in `allowed_for_group`.
#[cfg(target_os = "linux")]
fn copy_acl(new_file: &File, old_path: &Path, allowed_for_group: u8) -> io::Result<bool> {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};
    use rustix::io::Errno;

    // Linux stores a file's access control list in an extended attribute: a 4-byte version number, followed by the
    // entries. An entry has a 16-bit kind (its "tag"), 16 bits of permissions and a 32-bit user or group ID, all
    // little-endian.
    const ATTRIBUTE_NAME: &str = "system.posix_acl_access";
    const MAX_ATTRIBUTE_LEN: usize = 64 * 1024;
    const VERSION_LEN: usize = 4;
    const ENTRY_LEN: usize = 8;
    const OWNING_GROUP_TAG: u8 = 4;

    let mut acl = vec![0; MAX_ATTRIBUTE_LEN];
    let has_acl = match getxattr(old_path, ATTRIBUTE_NAME, &mut acl) {
        Ok(len) => {
            for entry in acl[VERSION_LEN..].chunks_exact_mut(ENTRY_LEN) {
                if let [OWNING_GROUP_TAG, 0, permissions, ..] = entry {
                    *permissions &= allowed_for_group;
                }
            }
            fsetxattr(new_file, ATTRIBUTE_NAME, &acl[..len], XattrFlags::empty()).map(|()| true)
        }
        // The old file has no access control list, so remove any that the new file has inherited from its directory.
        Err(Errno::NODATA) => fremovexattr(new_file, ATTRIBUTE_NAME).map(|()| false),
        Err(error) => Err(error),
    };
    match has_acl {
        // These errors are harmless: there was no access control list to remove, the file system does not support such
        // lists, or the old file has been deleted.
        Err(Errno::NODATA | Errno::NOTSUP | Errno::NOENT) => Ok(false),
        result => Ok(result?),
    }
}

#[cfg(not(target_os = "linux"))]
fn copy_acl(_new_file: &File, _old_path: &Path, _allowed_for_group: u8) -> io::Result<bool> {
    Ok(false)
}
