/*
 * read and write, as far as printf and getchar need them.
 *
 * Programs have no table of open files yet. Descriptors 0, 1 and 2 are always
 * the console, and there are no others.
 */
#include <types.h>
#include <lib.h>
#include <dev.h>
#include <syscall.h>
#include <uio.h>
#include <vnode.h>
#include <kern/errno.h>
#include <kern/unistd.h>

int sys_read(int fd, userptr_t buffer, size_t length, int32_t *retval)
{
	struct uio uio;
	int err;

	if (fd != STDIN_FILENO) {
		return EBADF;
	}
	mk_useruio(&uio, buffer, length, 0, UIO_READ);
	err = VOP_READ(&console_vnode, &uio);
	*retval = length - uio.uio_resid;
	return err;
}

int sys_write(int fd, userptr_t buffer, size_t length, int32_t *retval)
{
	struct uio uio;
	int err;

	if (fd != STDOUT_FILENO && fd != STDERR_FILENO) {
		return EBADF;
	}
	mk_useruio(&uio, buffer, length, 0, UIO_WRITE);
	err = VOP_WRITE(&console_vnode, &uio);
	*retval = length - uio.uio_resid;
	return err;
}
