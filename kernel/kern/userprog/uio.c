/*
 * Moving data between a driver and whoever asked for it. See <uio.h>.
 */
#include <types.h>
#include <lib.h>
#include <curthread.h>
#include <uio.h>

void mk_kuio(struct uio *uio, void *buffer, size_t length, off_t offset, enum uio_rw rw)
{
	*uio = (struct uio){
		.uio_iovec = { .iov_kbase = buffer, .iov_len = length },
		.uio_offset = offset,
		.uio_resid = length,
		.uio_segflg = UIO_SYSSPACE,
		.uio_rw = rw,
	};
}

void mk_useruio(struct uio *uio, userptr_t buffer, size_t length, off_t offset, enum uio_rw rw)
{
	mk_kuio(uio, buffer, length, offset, rw);
	uio->uio_segflg = UIO_USERSPACE;
	uio->uio_space = curthread->t_vmspace;
}

static int transfer(void *data, size_t length, const struct uio *uio)
{
	const struct iovec *buffer = &uio->uio_iovec;
	int filling = uio->uio_rw == UIO_READ;

	if (uio->uio_segflg == UIO_USERSPACE) {
		assert(uio->uio_space == curthread->t_vmspace);
		return filling ? copyout(data, buffer->iov_ubase, length)
			       : copyin(buffer->iov_ubase, data, length);
	}
	if (filling) {
		memmove(buffer->iov_kbase, data, length);
	} else {
		memmove(data, buffer->iov_kbase, length);
	}
	return 0;
}

int uiomove(void *data, size_t length, struct uio *uio)
{
	int err;

	assert(uio->uio_resid <= uio->uio_iovec.iov_len);
	if (length > uio->uio_resid) {
		length = uio->uio_resid;
	}
	err = transfer(data, length, uio);
	if (!err) {
		uio->uio_iovec.iov_ubase += length;	/* iov_kbase is the same word */
		uio->uio_iovec.iov_len -= length;
		uio->uio_offset += length;
		uio->uio_resid -= length;
	}
	return err;
}
