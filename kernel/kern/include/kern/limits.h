/* Longest names that the system accepts, in bytes. */
#ifndef _KERN_LIMITS_H_
#define _KERN_LIMITS_H_

#define NAME_MAX 255	/* one part of a path */
#define PATH_MAX 1024	/* a whole path, with its final zero */

#endif
