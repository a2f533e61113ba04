/* Threads that simulate blocks of frames, each on its own link. */
#ifndef SIM_WORKERS_H
#define SIM_WORKERS_H

#include "ledger.h"

/* Where blocks come from: the ledger itself, or another rank's. */
typedef struct {
    /* As ledger_exchange, called by worker number `worker`. */
    claim_answer (*exchange)(void *context, size_t worker, block *done, uint64_t wanted, claim *next);
    void *context;
    const atomic_bool *over;
    double block_seconds; /* blocks grow until one takes about this long */
} work_source;

typedef struct workers workers;

/* The plan and the source's context must outlive the workers. */
fb_status workers_start(const link_plan *plan, work_source source, size_t threads, workers **made,
                        fb_error *error);
/* Once *source.over is set, waits for each thread's current batch. Accepts NULL. */
void workers_finish(workers *w);

/* A block that only reports an error; NULL without memory. */
block *broken_block(claim of, const fb_error *error);

#endif
