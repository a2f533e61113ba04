/* What this process may use. */
#ifndef BASE_MACHINE_H
#define BASE_MACHINE_H

#include <fecbench/plugin.h>

#include <stdbool.h>

const char *isa_name(fb_isa isa);
bool isa_supported(fb_isa isa);
/* The named instruction set, or the best one for NULL. Fails if the processor lacks it. */
fb_status isa_choose(const char *name, fb_isa *isa, fb_error *error);

/* Within the affinity mask and the control group's quota. */
size_t machine_cores(void);
/* Bytes, within the control group's and the address space's limits. */
size_t machine_memory(void);

#endif
