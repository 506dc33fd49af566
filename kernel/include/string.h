/* Strings and memory. Most of these are shared with the kernel. */
#ifndef _STRING_H_
#define _STRING_H_

#include <kern/string.h>

char *strtok(char *string, const char *separators);

#endif
