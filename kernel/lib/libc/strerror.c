/*
 * What each error code means. Shared by the kernel and the C library.
 */
#include <kern/errno.h>
#include <kern/string.h>

static const char *const meanings[] = {
	[0]            = "No error",
	[EINVAL]       = "Invalid argument",
	[EFAULT]       = "Bad address",
	[ENAMETOOLONG] = "Name too long",
	[ENOMEM]       = "Out of memory",
	[EIO]          = "Input or output failed",
	[ENOENT]       = "No such file or directory",
	[ENOTDIR]      = "Not a directory",
	[EISDIR]       = "Is a directory",
	[EEXIST]       = "Already exists",
	[EXDEV]        = "Not on the same device",
	[EAGAIN]       = "Try again later",
	[ESPIPE]       = "Cannot seek on this file",
	[EUNIMP]       = "Not implemented",
	[ENXIO]        = "Device not available",
	[ENODEV]       = "No such device",
	[EBUSY]        = "In use",
	[EIOCTL]       = "No such ioctl on this device",
	[ENOTEMPTY]    = "Directory not empty",
	[ERANGE]       = "Result out of range",
	[ENOSPC]       = "Device is full",
	[EMFILE]       = "This program has too many open files",
	[ENFILE]       = "The system has too many open files",
	[ENOSYS]       = "No such system call",
	[ENOEXEC]      = "Not an executable for this machine",
	[E2BIG]        = "Too many arguments",
	[EBADF]        = "Bad file descriptor",
};

const char *strerror(int error)
{
	int known = (size_t)error < sizeof(meanings) / sizeof(meanings[0]) && meanings[error] != NULL;

	return known ? meanings[error] : "Unknown error";
}
