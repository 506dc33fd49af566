/*
 * A vnode is an open file or device. Its table of operations lets callers
 * treat all kinds alike. Get one from vfs_open and give it back to vfs_close.
 */
#ifndef _VNODE_H_
#define _VNODE_H_

struct stat;
struct uio;
struct vnode;

/* Those that return an int return 0 or an error code. */
struct vnode_ops {
	int (*vop_read)(struct vnode *vnode, struct uio *uio);
	int (*vop_write)(struct vnode *vnode, struct uio *uio);
	int (*vop_stat)(struct vnode *vnode, struct stat *stat);
	void (*vop_close)(struct vnode *vnode);
};

struct vnode {
	const struct vnode_ops *vn_ops;
	void *vn_data;		/* belongs to the driver */
};

/* A read that leaves uio_resid unchanged has met the end of the file. */
#define VOP_READ(vnode, uio)  ((vnode)->vn_ops->vop_read(vnode, uio))
#define VOP_WRITE(vnode, uio) ((vnode)->vn_ops->vop_write(vnode, uio))
#define VOP_STAT(vnode, stat) ((vnode)->vn_ops->vop_stat(vnode, stat))

#endif
