/*
 * String and memory functions, with their usual C meanings. One copy of the
 * source, in lib/libc, is compiled into both the kernel and the C library.
 */
#ifndef _KERN_STRING_H_
#define _KERN_STRING_H_

#include <kern/types.h>

size_t strlen(const char *string);
int strcmp(const char *left, const char *right);
int strncmp(const char *left, const char *right, size_t max);
char *strcpy(char *to, const char *from);
char *strncpy(char *to, const char *from, size_t size);
char *strcat(char *to, const char *from);
char *strchr(const char *string, int wanted);
char *strrchr(const char *string, int wanted);
char *strtok_r(char *string, const char *separators, char **rest);
int atoi(const char *string);
const char *strerror(int error);

void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *block, int byte, size_t size);
int memcmp(const void *left, const void *right, size_t size);
void bzero(void *block, size_t size);

#endif
