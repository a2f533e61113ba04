#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <time.h>

double clock_seconds(void);
struct timespec clock_deadline(double seconds); /* for pthread_cond_timedwait */
void clock_sleep(double seconds);

#endif
