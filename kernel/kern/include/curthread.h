/* The thread whose stack the processor is on. */
#ifndef _CURTHREAD_H_
#define _CURTHREAD_H_

#include <thread.h>

extern struct thread *curthread;

#endif
