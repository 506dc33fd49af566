/*
 * The console as a file, for programs to read and write.
 *
 * As on Unix, a read waits for a whole line, so that it can be corrected while
 * it is typed. What one read does not take is kept for the next.
 */
#include <types.h>
#include <lib.h>
#include <dev.h>
#include <synch.h>
#include <uio.h>
#include <vnode.h>
#include <kern/stat.h>

#define LINE_SIZE  256
#define WRITE_SIZE 64

static struct lock *line_lock;	/* protects the three below */
static char line[LINE_SIZE];
static size_t line_length;
static size_t line_taken;

static int console_read(struct vnode *vnode, struct uio *uio)
{
	size_t wanted = uio->uio_resid;
	int err;

	(void)vnode;
	lock_acquire(line_lock);
	if (wanted > 0 && line_taken == line_length) {
		kgets(line, sizeof(line));
		line_length = strlen(line);
		line[line_length++] = '\n';
		line_taken = 0;
	}
	err = uiomove(line + line_taken, line_length - line_taken, uio);
	line_taken += wanted - uio->uio_resid;
	lock_release(line_lock);
	return err;
}

static int console_write(struct vnode *vnode, struct uio *uio)
{
	char piece[WRITE_SIZE];

	(void)vnode;
	while (uio->uio_resid > 0) {
		size_t length = uio->uio_resid < WRITE_SIZE ? uio->uio_resid : WRITE_SIZE;
		size_t i;
		int err = uiomove(piece, length, uio);

		if (err) {
			return err;
		}
		for (i = 0; i < length; i++) {
			putch(piece[i]);
		}
	}
	return 0;
}

static int console_stat(struct vnode *vnode, struct stat *stat)
{
	(void)vnode;
	*stat = (struct stat){ .st_mode = S_IFCHR, .st_nlink = 1 };
	return 0;
}

static void console_close(struct vnode *vnode)
{
	(void)vnode;
}

static const struct vnode_ops console_ops = {
	.vop_read = console_read,
	.vop_write = console_write,
	.vop_stat = console_stat,
	.vop_close = console_close,
};

struct vnode console_vnode = { .vn_ops = &console_ops };

void console_bootstrap(void)
{
	line_lock = lock_create("console input");
	if (line_lock == NULL) {
		panic("No memory for the console\n");
	}
}
