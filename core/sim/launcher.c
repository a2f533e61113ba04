#include "cluster.h"

#include <stdlib.h>

size_t launched_ranks(void) {
    /* Open MPI, MPICH and its kin, MVAPICH, and srun. A batch script alone has no step. */
    static const char *const variables[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE",
                                            "SLURM_STEP_NUM_TASKS"};
    for (size_t i = 0; i < sizeof variables / sizeof *variables; i++) {
        const char *value = getenv(variables[i]);
        long ranks = value ? strtol(value, NULL, 10) : 0;
        if (ranks > 0)
            return (size_t)ranks;
    }
    return 1;
}
