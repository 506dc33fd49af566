/*
 * A uio describes one read or write in progress: the caller's buffer, whether
 * that is in kernel or user memory, and the position in the file. It lets a
 * driver serve the kernel and programs with the same code.
 */
#ifndef _UIO_H_
#define _UIO_H_

#include <types.h>

struct addrspace;

enum uio_rw { UIO_READ, UIO_WRITE };
enum uio_seg { UIO_SYSSPACE, UIO_USERSPACE };

struct iovec {
	union {
		void *iov_kbase;	/* with UIO_SYSSPACE */
		userptr_t iov_ubase;	/* with UIO_USERSPACE */
	};
	size_t iov_len;
};

struct uio {
	struct iovec uio_iovec;		/* the part of the buffer not yet used */
	off_t uio_offset;		/* position in the file */
	size_t uio_resid;		/* bytes still to go */
	enum uio_seg uio_segflg;
	enum uio_rw uio_rw;		/* UIO_READ fills the buffer */
	struct addrspace *uio_space;	/* owner of a user buffer */
};

/* Set up a transfer with a kernel buffer, or one of the current program's. */
void mk_kuio(struct uio *uio, void *buffer, size_t length, off_t offset, enum uio_rw rw);
void mk_useruio(struct uio *uio, userptr_t buffer, size_t length, off_t offset, enum uio_rw rw);

/*
 * Moves up to length bytes between a driver's data and the buffer, and
 * advances the uio past them. Returns 0 or EFAULT.
 */
int uiomove(void *data, size_t length, struct uio *uio);

#endif
