type SystemCall = [parameters: string, summary: string, usualErrors: string];

/** In the order of OS/161 1.11's numbers, which start at 0. Types vary between releases, so none is given. */
export const systemCalls: Record<string, SystemCall> = {
  _exit: ['code', 'Ends the calling process and keeps code for waitpid. It never returns.', ''],
  execv: [
    'program, argv',
    'Swaps the running program for another, which gets the NULL-ended argv. The process id and open files stay. It returns only if it fails.',
    'ENOENT EISDIR ENOEXEC ENOMEM E2BIG EFAULT',
  ],
  fork: [
    '',
    "Makes a child with a copy of the caller's memory and a share in its open files. Returns 0 in the child, and the child's id in the parent.",
    'EAGAIN ENOMEM',
  ],
  waitpid: [
    'pid, status, options',
    'Sleeps until process pid has ended, stores how it ended in *status, and returns pid.',
    'EINVAL EFAULT',
  ],
  open: [
    'path, flags',
    'Returns a new descriptor for a file or device. flags is O_RDONLY, O_WRONLY or O_RDWR, with any of O_CREAT, O_EXCL, O_TRUNC and O_APPEND.',
    'ENOENT ENODEV ENOTDIR EEXIST EISDIR EMFILE EINVAL EFAULT',
  ],
  read: [
    'fd, buffer, size',
    'Fills buffer with at most size bytes and moves the position past them. Returns how many it got: 0 means the end of the file.',
    'EBADF EFAULT EIO',
  ],
  write: [
    'fd, buffer, size',
    'Sends at most size bytes from buffer and moves the position past them. Returns how many it took.',
    'EBADF EFAULT ENOSPC EIO',
  ],
  close: [
    'fd',
    'Frees a descriptor. The file stays open while a copy from dup2 or fork remains.',
    'EBADF EIO',
  ],
  reboot: [
    'code',
    'Shuts the system down. code is RB_REBOOT, RB_HALT or RB_POWEROFF. It returns only if it fails.',
    'EINVAL',
  ],
  sync: ['', 'Sends every change that waits in memory to the disks.', ''],
  sbrk: [
    'change',
    'Moves the end of the heap by change bytes and returns where it was. malloc is built on it.',
    'ENOMEM EINVAL',
  ],
  getpid: ['', "Returns the caller's process id. It cannot fail.", ''],
  ioctl: [
    'fd, code, data',
    'Asks a device for something that no other call covers. code decides what data points to.',
    'EBADF EIOCTL EFAULT',
  ],
  lseek: [
    'fd, offset, whence',
    'Moves the position to offset from the start (SEEK_SET), from here (SEEK_CUR) or from the end (SEEK_END). Returns the new position.',
    'EBADF ESPIPE EINVAL',
  ],
  fsync: ['fd', "Sends one file's waiting changes to its disk.", 'EBADF EIO'],
  ftruncate: ['fd, size', 'Cuts an open file to size bytes, or grows it with zeros.', 'EBADF EINVAL EIO'],
  fstat: ['fd, info', "Fills a struct stat with an open file's size, type and link count.", 'EBADF EFAULT'],
  remove: [
    'path',
    'Takes a name away from a file. The data goes once no name and no descriptor is left.',
    'ENOENT ENOTDIR EISDIR EFAULT',
  ],
  rename: [
    'from, to',
    'Gives a file or directory a new name in one step, replacing what had that name.',
    'ENOENT ENOTDIR EISDIR ENOTEMPTY EXDEV EINVAL EFAULT',
  ],
  link: [
    'existing, name',
    'Adds a second name for a file, on the same volume.',
    'ENOENT EEXIST EISDIR EXDEV EFAULT',
  ],
  mkdir: ['path, mode', 'Makes an empty directory.', 'ENOENT ENOTDIR EEXIST ENOSPC EFAULT'],
  rmdir: ['path', 'Removes a directory that holds nothing.', 'ENOENT ENOTDIR ENOTEMPTY EINVAL EFAULT'],
  chdir: [
    'path',
    "Sets the directory from which the caller's relative paths start.",
    'ENOENT ENODEV ENOTDIR EFAULT',
  ],
  getdirentry: [
    'fd, buffer, size',
    'Puts the next name from an open directory in buffer, with no closing zero. Returns its length: 0 after the last.',
    'EBADF ENOTDIR EFAULT',
  ],
  symlink: [
    'target, name',
    'Makes name a symbolic link that holds the text target, which need not exist.',
    'ENOENT EEXIST ENOSPC EFAULT',
  ],
  readlink: [
    'path, buffer, size',
    'Puts the text of a symbolic link in buffer, with no closing zero. Returns its length.',
    'ENOENT EINVAL EFAULT',
  ],
  dup2: [
    'fd, copy',
    'Closes copy if it is open, then points it at the same open file as fd. They share one position. Returns copy.',
    'EBADF EMFILE',
  ],
  pipe: [
    'fds',
    'Makes a one-way channel: bytes written to fds[1] can be read from fds[0].',
    'EMFILE ENFILE EFAULT',
  ],
  __time: [
    'seconds, nanoseconds',
    "Stores the time since 1970 through each pointer that is not NULL. libc's time calls it.",
    'EFAULT',
  ],
  __getcwd: [
    'buffer, size',
    "Puts the current directory's path in buffer, with no closing zero. Returns its length. libc's getcwd calls it.",
    'ENOENT EFAULT',
  ],
  stat: [
    'path, info',
    'Fills a struct stat for the file with that name, following a symbolic link.',
    'ENOENT ENOTDIR EFAULT',
  ],
  lstat: [
    'path, info',
    'Like stat, but a symbolic link is described itself rather than followed.',
    'ENOENT ENOTDIR EFAULT',
  ],
};
