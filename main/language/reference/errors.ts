/** What each error code means, in the order of OS/161 1.11's numbers, which start at 1. */
export const errorCodes: Record<string, string> = {
  EINVAL: 'An argument makes no sense for this call, such as a negative length or an unknown flag.',
  EFAULT: 'A pointer from the program leads outside its memory. copyin and copyout return this.',
  ENAMETOOLONG: 'A path or a string does not fit the buffer meant for it. copyinstr returns this.',
  ENOMEM: 'There is no memory left for the request. Return it when kmalloc gives NULL.',
  EIO: 'The device failed while it moved data.',
  ENOENT: 'Nothing has that name, or a folder on the way to it is missing.',
  ENOTDIR: 'Something else stands where the path needs a directory.',
  EISDIR: 'The name is a directory, and the call needs a file.',
  EEXIST: 'The name is taken, and the call had to make a new one.',
  EXDEV: 'The two names are on different file systems, which link and rename cannot span.',
  EAGAIN: 'A resource has run out for now, such as process slots. A later try may work.',
  ESPIPE: 'The object has no position to move, as with the console or a pipe.',
  EUNIMP: 'The call exists, but nobody has written this case of it.',
  ENXIO: 'The device is known but cannot be used.',
  ENODEV: 'No device has the name before the colon in the path.',
  EBUSY: 'Someone is still using it, as when a volume with open files is unmounted.',
  EIOCTL: 'The object does not understand this ioctl code.',
  ENOTEMPTY: 'The directory still has entries, so it cannot be removed or replaced.',
  ERANGE: 'The answer is too big for the place that should hold it.',
  ENOSPC: 'The volume has no free blocks.',
  EMFILE: 'This process has used every slot of its file table.',
  ENFILE: 'The system as a whole can keep no more files open.',
  ENOSYS: 'The kernel has no handler for this call number. Look for a missing case in the dispatcher.',
  ENOEXEC: 'The file is not an ELF program for this machine.',
  E2BIG: 'The arguments for execv take more room than the kernel allows.',
  EBADF: 'The descriptor is not open, or was not opened for this kind of access.',
};

export const errnoSummary =
  'Says why the last failed system call failed. A handler returns an error code, the kernel passes it back in v0 ' +
  'with a3 set to 1, and libc stores it here and returns -1. A call that succeeds leaves it as it was.';
