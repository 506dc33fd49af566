/*
 * System calls, as programs see them. Declare a new one here.
 *
 * A call that fails returns -1 and leaves the reason in errno. One that the
 * kernel has no handler for fails with ENOSYS.
 */
#ifndef _UNISTD_H_
#define _UNISTD_H_

#include <sys/types.h>
#include <kern/unistd.h>

struct stat;

/* The kernel handles these. */
int read(int fd, void *buffer, size_t length);
int write(int fd, const void *buffer, size_t length);
int reboot(int how);
time_t __time(time_t *seconds, unsigned long *nanoseconds);

/* Ends the program. If the kernel does not do that, it spins for ever. */
void _exit(int exitCode) __attribute__((__noreturn__));

/* Prints c. Returns 0 if it is even and 1 if it is odd. */
int printint(int c);

/* Prints len characters of str, last first. Returns 0 if len is even and 1 if it is odd. */
int reversestring(const char *str, int len);

/* These have a number and a stub. Their handlers are yours to write. */
pid_t fork(void);
int execv(const char *path, char *const *args);
pid_t waitpid(pid_t child, int *exitcode, int options);
pid_t getpid(void);
void *sbrk(int growth);

int open(const char *path, int flags, ...);
int close(int fd);
int dup2(int fd, int copy);
int pipe(int ends[2]);
off_t lseek(int fd, off_t offset, int whence);
int ftruncate(int fd, off_t length);
int ioctl(int fd, int request, void *data);
int fsync(int fd);
int sync(void);

int stat(const char *path, struct stat *result);
int lstat(const char *path, struct stat *result);
int fstat(int fd, struct stat *result);
int remove(const char *path);
int rename(const char *from, const char *to);
int link(const char *target, const char *path);
int symlink(const char *target, const char *path);
int readlink(const char *path, char *buffer, size_t size);

int mkdir(const char *path, int mode);
int rmdir(const char *path);
int chdir(const char *path);
int __getcwd(char *buffer, size_t size);
int getdirentry(int fd, char *buffer, size_t size);

/* Not a system call itself: the C library builds it on __time. */
time_t time(time_t *seconds);

#endif
