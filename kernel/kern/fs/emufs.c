/*
 * emufs, a card that lets the machine use files of the computer it runs on.
 *
 * A request is made by filling in the card's registers and buffer and then
 * writing an operation code. The thread sleeps until the card interrupts. The
 * card does one thing at a time, so card_lock is held around every use.
 */
#include <types.h>
#include <lib.h>
#include <dev.h>
#include <lamebus.h>
#include <synch.h>
#include <uio.h>
#include <vnode.h>
#include <kern/errno.h>
#include <kern/stat.h>
#include <kern/unistd.h>

#define REG_HANDLE    0
#define REG_OFFSET    4
#define REG_LENGTH    8
#define REG_OPERATION 12
#define REG_RESULT    16
#define CARD_BUFFER   32768

enum operation {
	OP_OPEN = 1, OP_CREATE, OP_CREATE_NEW, OP_CLOSE, OP_READ,
	OP_READDIR, OP_WRITE, OP_GETSIZE, OP_TRUNCATE
};

#define ROOT_HANDLE 0
#define MAX_HANDLES 64
#define PIECE_SIZE  4096

/* A file opened twice gets the same handle, so opens have to be counted. */
struct emufs_file {
	struct vnode vnode;
	int nopens;
};

static int slot = LAMEBUS_NO_SLOT;
static struct semaphore *card_done;
static u_int32_t card_result;

static struct lock *card_lock;			/* also protects the two below */
static struct emufs_file files[MAX_HANDLES];	/* indexed by handle */
static u_int32_t piece[PIECE_SIZE / 4];		/* the card deals only in words */

static void emufs_interrupt(void)
{
	card_result = lamebus_read(slot, REG_RESULT);
	lamebus_write(slot, REG_RESULT, 0);
	V(card_done);
}

/* Turns a result code, from the System/161 device manual, into ours. */
static int error_for(u_int32_t result)
{
	switch (result) {
	case 1:  return 0;
	case 4:  return ENOENT;
	case 6:  return EEXIST;
	case 7:  return EISDIR;
	case 9:  return ENFILE;
	case 10: return ENOSPC;
	case 11: return ENOTDIR;
	case 13: return EUNIMP;
	default: return EIO;
	}
}

static int request(enum operation operation, u_int32_t handle, off_t offset, size_t length)
{
	assert(lock_do_i_hold(card_lock));
	lamebus_write(slot, REG_HANDLE, handle);
	lamebus_write(slot, REG_OFFSET, offset);
	lamebus_write(slot, REG_LENGTH, length);
	lamebus_write(slot, REG_OPERATION, operation);
	P(card_done);
	return error_for(card_result);
}

static void copy_words(volatile u_int32_t *to, const volatile u_int32_t *from, size_t length)
{
	const volatile u_int32_t *end = from + DIVROUNDUP(length, 4);

	assert(length <= PIECE_SIZE);
	while (from != end) {
		*to++ = *from++;
	}
}

static void send_piece(size_t length)
{
	copy_words(lamebus_buffer(slot, CARD_BUFFER), piece, length);
}

static void fetch_piece(size_t length)
{
	copy_words(piece, lamebus_buffer(slot, CARD_BUFFER), length);
}

static u_int32_t handle_of(struct vnode *vnode)
{
	struct emufs_file *file = vnode->vn_data;

	assert(file->nopens > 0);
	return file - files;
}

static size_t next_piece_length(const struct uio *uio)
{
	return uio->uio_resid < PIECE_SIZE ? uio->uio_resid : PIECE_SIZE;
}

static int emufs_read(struct vnode *vnode, struct uio *uio)
{
	int err = 0;

	lock_acquire(card_lock);
	while (!err && uio->uio_resid > 0) {
		size_t length;

		err = request(OP_READ, handle_of(vnode), uio->uio_offset, next_piece_length(uio));
		length = lamebus_read(slot, REG_LENGTH);
		if (err || length == 0) {
			break;
		}
		fetch_piece(length);
		err = uiomove(piece, length, uio);
	}
	lock_release(card_lock);
	return err;
}

static int emufs_write(struct vnode *vnode, struct uio *uio)
{
	int err = 0;

	lock_acquire(card_lock);
	while (!err && uio->uio_resid > 0) {
		size_t length = next_piece_length(uio);
		off_t offset = uio->uio_offset;

		err = uiomove(piece, length, uio);
		if (!err) {
			send_piece(length);
			err = request(OP_WRITE, handle_of(vnode), offset, length);
		}
	}
	lock_release(card_lock);
	return err;
}

static int emufs_stat(struct vnode *vnode, struct stat *stat)
{
	int err;

	lock_acquire(card_lock);
	err = request(OP_GETSIZE, handle_of(vnode), 0, 0);
	stat->st_mode = S_IFREG;
	stat->st_nlink = 1;
	stat->st_size = lamebus_read(slot, REG_LENGTH);
	stat->st_blocks = DIVROUNDUP(stat->st_size, 512);
	lock_release(card_lock);
	return err;
}

static void close_if_unused(u_int32_t handle)
{
	if (handle != ROOT_HANDLE && files[handle].nopens == 0) {
		request(OP_CLOSE, handle, 0, 0);
	}
}

static void emufs_close(struct vnode *vnode)
{
	u_int32_t handle = handle_of(vnode);

	lock_acquire(card_lock);
	files[handle].nopens--;
	close_if_unused(handle);
	lock_release(card_lock);
}

static const struct vnode_ops emufs_ops = {
	.vop_read = emufs_read,
	.vop_write = emufs_write,
	.vop_stat = emufs_stat,
	.vop_close = emufs_close,
};

static int open_locked(const char *path, int flags, struct vnode **opened)
{
	enum operation how = !(flags & O_CREAT) ? OP_OPEN : flags & O_EXCL ? OP_CREATE_NEW : OP_CREATE;
	size_t length = strlen(path);
	u_int32_t handle;
	int err;

	assert(length < PIECE_SIZE);
	memcpy(piece, path, length);
	send_piece(length);
	err = request(how, ROOT_HANDLE, 0, length);
	if (err) {
		return err;
	}
	handle = lamebus_read(slot, REG_HANDLE);
	assert(handle < MAX_HANDLES);

	/* After an open, the length register says whether it is a directory. */
	if (lamebus_read(slot, REG_LENGTH) != 0) {
		err = EISDIR;
	} else if (flags & O_TRUNC) {
		err = request(OP_TRUNCATE, handle, 0, 0);
	}
	if (err) {
		close_if_unused(handle);
		return err;
	}

	files[handle].vnode = (struct vnode){ &emufs_ops, &files[handle] };
	files[handle].nopens++;
	*opened = &files[handle].vnode;
	return 0;
}

int emufs_open(const char *path, int flags, struct vnode **opened)
{
	int err;

	if (slot == LAMEBUS_NO_SLOT) {
		return ENODEV;
	}
	lock_acquire(card_lock);
	err = open_locked(path, flags, opened);
	lock_release(card_lock);
	return err;
}

void emufs_bootstrap(void)
{
	slot = lamebus_find(LAMEBUS_EMUFS);
	if (slot == LAMEBUS_NO_SLOT) {
		kprintf("sys161.conf has no emufs device, so no program can be loaded.\n");
		return;
	}
	card_lock = lock_create("emufs card");
	card_done = sem_create("emufs done", 0);
	if (card_lock == NULL || card_done == NULL) {
		panic("No memory for emufs\n");
	}
	lamebus_set_handler(slot, emufs_interrupt);
}
