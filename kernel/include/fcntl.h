/* open and its flags. */
#ifndef _FCNTL_H_
#define _FCNTL_H_

#include <unistd.h>

#endif
