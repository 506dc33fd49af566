/*
 * The kernel's small library. The C library is not available in here:
 * use kprintf for printf, and kmalloc for malloc.
 */
#ifndef _LIB_H_
#define _LIB_H_

#include <types.h>
#include <kern/format.h>
#include <kern/string.h>

#define NORETURN __attribute__((__noreturn__))
#define ARRAY_LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define DIVROUNDUP(value, unit) (((value) + (unit) - 1) / (unit))

/* Console output. Never sleeps, so it is safe anywhere, even in an interrupt. */
void putch(int ch);
int kprintf(const char *format, ...) PRINTF_LIKE(1, 2);

/* Console input. getch waits for a key; kgets for a line, which it echoes. */
int getch(void);
void kgets(char *line, size_t size);

/* Stops the machine with a message. For the kernel's own bugs, never a program's. */
void panic(const char *format, ...) PRINTF_LIKE(1, 2) NORETURN;
void badassert(const char *claim, const char *file, int line, const char *function) NORETURN;
#define assert(claim) \
	((claim) ? (void)0 : badassert(#claim, __FILE__, __LINE__, __func__))

/* The kernel heap. kmalloc and kstrdup return NULL when memory has run out. */
void *kmalloc(size_t size);
void kfree(void *block);
char *kstrdup(const char *string);
void kheap_printstats(void);

/*
 * Copying to and from the current program's memory. Each returns 0, or EFAULT
 * for a bad user address. copyinstr returns ENAMETOOLONG if max bytes hold no
 * final zero; *got, unless got is NULL, is the length including that zero.
 */
int copyin(const_userptr_t user, void *kernel, size_t length);
int copyout(const void *kernel, userptr_t user, size_t length);
int copyinstr(const_userptr_t user, char *kernel, size_t max, size_t *got);

#endif
