#include "sim/faults.h"

#include "base/spelling.h"
#include "quirks.h"

#include <strings.h>

const struct sim_fault *sim_fault_at(size_t index) {
    static const struct fault_row *const tables[] = {faults_of_avi, faults_of_gcp, faults_of_drm,
                                                     faults_of_link};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const struct fault_row *row = tables[i]; row->fault.name; row++)
            if (index-- == 0)
                return &row->fault;
    return NULL;
}

const struct sim_fault *sim_fault_find(const char *name, struct error *error) {
    struct suggestion suggestion = {.typed = name};
    const struct sim_fault *fault;
    for (size_t i = 0; (fault = sim_fault_at(i)) != NULL; i++) {
        if (strcasecmp(name, fault->name) == 0)
            return fault;
        suggestion_offer(&suggestion, fault->name);
    }
    if (suggestion.best)
        error_format(error,
                     "the simulator has no fault '%.200s'. Did you mean '%s'? 'hdmicts faults' lists them",
                     name, suggestion.best);
    else
        error_format(error, "the simulator has no fault '%.200s'. 'hdmicts faults' lists them", name);
    return NULL;
}

size_t sim_fault_outcome_count(const struct sim_fault *fault) {
    size_t count = 0;
    while (count < FAULT_MAX_OUTCOMES && fault->outcomes[count].test)
        count++;
    return count;
}

const struct quirks *fault_quirks(const struct sim_fault *fault) {
    static const struct quirks conforming;
    return fault ? &((const struct fault_row *)fault)->quirks : &conforming;
}
