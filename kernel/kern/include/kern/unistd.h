/*
 * Constants that programs pass to system calls.
 *
 * The prototype of a new call does not go here. It goes in the other
 * unistd.h, in the include folder at the top of the project.
 */
#ifndef _KERN_UNISTD_H_
#define _KERN_UNISTD_H_

#define STDIN_FILENO  0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

/* open: one access mode, plus any of the options below it */
#define O_RDONLY  0
#define O_WRONLY  1
#define O_RDWR    2
#define O_ACCMODE 3
#define O_CREAT   4
#define O_EXCL    8
#define O_TRUNC   16
#define O_APPEND  32

/* lseek: where the offset counts from */
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

/* reboot */
#define RB_REBOOT   0
#define RB_HALT     1
#define RB_POWEROFF 2

#endif
