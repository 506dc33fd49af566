/*
 * Opening files by name. "con:" is the console. Any other path, with or
 * without "emu0:" before it, is a file in the machine's root folder.
 */
#ifndef _VFS_H_
#define _VFS_H_

struct vnode;

/*
 * flags are open's, from <kern/unistd.h>. This layer acts on O_CREAT, O_EXCL
 * and O_TRUNC; the access mode and O_APPEND are for its caller to enforce.
 */
int vfs_open(const char *path, int flags, struct vnode **opened);
void vfs_close(struct vnode *vnode);

#endif
