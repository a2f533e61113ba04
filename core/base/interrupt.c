#include "interrupt.h"

#include "clock.h"

#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#define TIME_TO_FINISH 1.6

static atomic_bool signalled, patient;
static sem_t alarm_bell;

static void on_signal(int number) {
    (void)number;
    if (!atomic_exchange(&signalled, true))
        sem_post(&alarm_bell);
}

/* A thread, because the program may be deep in a decoder or a script, where no flag is looked at. */
static void *watch(void *unused) {
    (void)unused;
    while (sem_wait(&alarm_bell) != 0)
        continue;
    if (patient)
        clock_sleep(TIME_TO_FINISH);
    if (ftrylockfile(stdout) == 0)
        (void)fflush(stdout);
    _exit(EXIT_INTERRUPTED);
}

void interrupt_install(void) {
    pthread_t watcher;
    if (sem_init(&alarm_bell, 0, 0) != 0 || pthread_create(&watcher, NULL, watch, NULL) != 0)
        return; /* the signals keep their default, which also ends the process */
    pthread_detach(watcher);
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

void interrupt_allow_time(void) { patient = true; }
bool interrupted(void) { return signalled; }
