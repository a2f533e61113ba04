/* Running a check in a child process, and finding out how it ended. */
#include "suite.h"

#include <base/clock.h>

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define MAX_FENCES 8192
#define MARGIN 64
#define PATTERN 0xa5

typedef struct {
    enum { RUNNING, PASSED, REJECTED } verdict;
    char doing[160];
    fb_error reason;
    const char *overrun; /* a buffer's name, which the parent has at the same address */
} report;

static report *shared;
static atomic_flag writing = ATOMIC_FLAG_INIT;
static struct {
    const char *name;
    uint8_t *start, *end;
} fences[MAX_FENCES];
static atomic_size_t fence_count;

void doing(const char *format, ...) {
    if (atomic_flag_test_and_set(&writing))
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(shared->doing, sizeof shared->doing, format, arguments);
    va_end(arguments);
    atomic_flag_clear(&writing);
}

void reject(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(shared->reason.message, sizeof shared->reason.message, format, arguments);
    va_end(arguments);
    shared->verdict = REJECTED;
    _exit(EXIT_SUCCESS);
}

void *fenced(const char *name, size_t count, size_t size) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), bytes = count * size,
                 room = (bytes + MARGIN) / page * page + page;
    uint8_t *block = mmap(NULL, room + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    size_t index = fence_count++;
    if (block == MAP_FAILED || index >= MAX_FENCES || mprotect(block + room, page, PROT_NONE) != 0)
        reject("the check ran out of memory");
    fences[index].name = name;
    fences[index].end = block + room;
    fences[index].start = memset(block + room - bytes, 0xff, bytes);
    memset(fences[index].start - MARGIN, PATTERN, MARGIN);
    return fences[index].start;
}

static void on_fault(int number, siginfo_t *about, void *context) {
    (void)context;
    for (size_t i = 0; i < fence_count && i < MAX_FENCES; i++)
        if ((uintptr_t)about->si_addr - (uintptr_t)fences[i].end < 4096)
            shared->overrun = fences[i].name;
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static void run_child(void (*work)(const void *), const void *argument, int output) {
    static const int defaults[] = {SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGINT, SIGTERM};
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (size_t i = 0; i < sizeof defaults / sizeof *defaults; i++)
        (void)signal(defaults[i], SIG_DFL);
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO}, NULL);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    work(argument);
    for (size_t i = 0; i < fence_count; i++)
        for (size_t back = 1; back <= MARGIN; back++)
            if (*(fences[i].start - back) != PATTERN)
                reject("it wrote before the start of the buffer of %s", fences[i].name);
    (void)fflush(NULL);
    shared->verdict = PASSED;
    _exit(EXIT_SUCCESS);
}

static fb_status judge(pid_t child, int output, double seconds, fb_error *error) {
    int status = 0;
    for (double end = clock_seconds() + seconds; waitpid(child, &status, WNOHANG) == 0; clock_sleep(0.001))
        if (clock_seconds() > end) {
            kill(child, SIGKILL);
            waitpid(child, &status, 0);
            return fb_fail(error, "%s: it hangs: no answer within %g seconds", shared->doing, seconds);
        }
    char printed[200] = "";
    bool prints = pread(output, printed, sizeof printed - 1, 0) > 0;
    printed[strcspn(printed, "\n")] = '\0';
    if (shared->overrun)
        return fb_fail(error, "%s: it went past the end of the buffer of %s", shared->doing, shared->overrun);
    if (WIFSIGNALED(status))
        return fb_fail(error, "%s: it crashed (%s) %s", shared->doing, strsignal(WTERMSIG(status)), printed);
    if (shared->verdict == REJECTED)
        return fb_fail(error, "%s: %.340s", shared->doing, shared->reason.message);
    if (shared->verdict == RUNNING)
        return fb_fail(error, "%s: it called exit; a plugin must return FB_FAILED instead", shared->doing);
    return prints ? fb_fail(error, "it printed \"%s\"; a plugin must not print", printed) : FB_OK;
}

fb_status isolate(void (*work)(const void *), const void *argument, double seconds, fb_error *error) {
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int output = memfd_create("output", MFD_CLOEXEC);
    (void)fflush(NULL);
    pid_t child = shared == MAP_FAILED || output < 0 ? -1 : fork();
    if (child == 0)
        run_child(work, argument, output);
    fb_status status = child < 0 ? fb_fail(error, "no process for the check: %s", strerror(errno))
                                 : judge(child, output, seconds, error);
    close(output);
    munmap(shared, sizeof *shared);
    return status;
}
