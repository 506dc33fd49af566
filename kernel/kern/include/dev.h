/* The device drivers, as the rest of the kernel sees them. */
#ifndef _DEV_H_
#define _DEV_H_

struct vnode;

void serial_bootstrap(void);
void timer_bootstrap(void);

/* The console as a file: reads come a line at a time, with echo. */
void console_bootstrap(void);
extern struct vnode console_vnode;

/* Files of the host computer. */
void emufs_bootstrap(void);
int emufs_open(const char *path, int flags, struct vnode **opened);

#endif
