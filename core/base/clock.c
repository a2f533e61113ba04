#include "clock.h"

#include <errno.h>
#include <math.h>

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static struct timespec to_timespec(double seconds) {
    return (struct timespec){(time_t)seconds, (long)(1e9 * (seconds - floor(seconds)))};
}

double clock_seconds(void) { return seconds_on(CLOCK_MONOTONIC); }
struct timespec clock_deadline(double seconds) {
    return to_timespec(seconds_on(CLOCK_REALTIME) + seconds);
}

void clock_sleep(double seconds) {
    struct timespec left = to_timespec(seconds);
    while (nanosleep(&left, &left) != 0 && errno == EINTR)
        continue;
}
