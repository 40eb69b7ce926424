"""Why the system refused a file. Its own words are English on Linux, whatever the user's language."""

import errno

from relay_planner.language import marked, tr

_CAUSES = {
    errno.ENOENT: marked("No such file or directory"),
    errno.EACCES: marked("Permission denied"),
    errno.EPERM: marked("Operation not permitted"),
    errno.EISDIR: marked("Is a directory"),
    errno.ENOTDIR: marked("Not a directory"),
    errno.EEXIST: marked("File exists"),
    errno.ENAMETOOLONG: marked("File name too long"),
    errno.EINVAL: marked("Invalid argument"),
    errno.EILSEQ: marked("The name has a character that no file name can have"),
    errno.ENOSPC: marked("No space left on device"),
    errno.EROFS: marked("Read-only file system"),
    errno.EIO: marked("Input/output error"),
}


def os_cause(error: OSError) -> str:
    return tr(_CAUSES[error.errno]) if error.errno in _CAUSES else str(error.strerror or error)
