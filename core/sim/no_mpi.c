/* cluster.h in a build without MPI. */
#include "cluster.h"

#include <base/machine.h>

fb_status cluster_join(fb_error *error) {
    if (launched_ranks() == 1)
        return FB_OK;
    return fb_fail(
        error,
        "this build has no MPI, so its %zu ranks would all do the same work; install MPI and build "
        "again, or run one process",
        launched_ranks());
}

void cluster_leave(void) {}
bool cluster_built(void) { return false; }
size_t cluster_ranks(void) { return 1; }
size_t cluster_neighbours(void) { return 1; }
size_t cluster_cores(void) { return machine_cores(); }

fb_status cluster_share(json_t *plan, resources with, ledger *l, fb_error *error) {
    (void)plan, (void)with, (void)l, (void)error;
    return FB_OK;
}

void cluster_withdraw(void) {}

void cluster_costs(uint64_t *reports, double *seconds) {
    *reports = 0;
    *seconds = 0;
}
