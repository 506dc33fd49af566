/* time and time_t. */
#ifndef _TIME_H_
#define _TIME_H_

#include <unistd.h>

#endif
