/*
 * From a path to a vnode: picks the driver that the path names.
 */
#include <types.h>
#include <lib.h>
#include <dev.h>
#include <vfs.h>
#include <vnode.h>
#include <kern/errno.h>
#include <kern/limits.h>

#define CONSOLE_NAME "con:"
#define EMUFS_PREFIX "emu0:"

int vfs_open(const char *path, int flags, struct vnode **opened)
{
	if (strlen(path) >= PATH_MAX) {
		return ENAMETOOLONG;
	}
	if (strcmp(path, CONSOLE_NAME) == 0) {
		*opened = &console_vnode;
		return 0;
	}

	if (strncmp(path, EMUFS_PREFIX, strlen(EMUFS_PREFIX)) == 0) {
		path += strlen(EMUFS_PREFIX);
	} else if (strchr(path, ':') != NULL) {
		return ENODEV;
	}

	/* There is no current directory: every path starts at the root. */
	while (*path == '/') {
		path++;
	}
	return *path != '\0' ? emufs_open(path, flags, opened) : EISDIR;
}

void vfs_close(struct vnode *vnode)
{
	vnode->vn_ops->vop_close(vnode);
}
