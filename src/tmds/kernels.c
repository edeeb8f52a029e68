/* Chooses the kernel level at run time, so that one binary runs everywhere. */
#include "levels.h"

#include "base/bits.h"

#include <stdio.h>
#include <string.h>

static const struct kernels *const levels[] = {
    &kernels_scalar,
};

static const struct kernels *forced;

const struct kernels *kernels_at(size_t index) {
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        if (levels[i]->supported() && index-- == 0)
            return levels[i];
    return NULL;
}

const struct kernels *kernels_current(void) {
    if (forced)
        return forced;
    size_t fastest = 0;
    while (kernels_at(fastest + 1))
        fastest++;
    return kernels_at(fastest);
}

bool kernels_force(const char *name, struct error *error) {
    char available[64] = "";
    const struct kernels *level;
    for (size_t i = 0; (level = kernels_at(i)) != NULL; i++) {
        if (strcmp(level->name, name) == 0) {
            forced = level;
            return true;
        }
        size_t used = strlen(available);
        snprintf(available + used, sizeof available - used, "%s%s", i ? ", " : "", level->name);
    }
    return error_set(error, "this processor has no \"%s\" kernels; it can run: %s", name, available);
}
