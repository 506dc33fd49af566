/* Variable argument lists. */
#ifndef _STDARG_H_
#define _STDARG_H_

#include <kern/stdarg.h>

#endif
