#include "edid_option.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Takes the iteration's id as the plan spells it. The error lists the known ones. */
static bool find_iteration(const struct cdf *cdf, const char *typed, char id[ITERATION_ID_SIZE],
                           struct error *error) {
    struct run_result plan = {0};
    bool found =
        plan_build(cdf, &(struct selection){.iterations = &typed, .iteration_count = 1}, &plan, error);
    for (size_t t = 0; found && t < plan.test_count; t++)
        if (plan.tests[t].iteration_count)
            memcpy(id, plan.tests[t].iterations[0].plan.id, ITERATION_ID_SIZE);
    run_result_free(&plan);
    return found;
}

/* A file whose own name holds an equals sign stays a file. */
static bool load(const struct cdf *cdf, const char *value, struct custom_edid *custom, struct error *error) {
    size_t id_size = strcspn(value, "=/");
    if (value[id_size] != '=' || access(value, F_OK) == 0)
        return edid_load(value, &custom->edid, error);
    char typed[2 * ITERATION_ID_SIZE];
    snprintf(typed, sizeof typed, "%.*s", (int)id_size, value);
    if (find_iteration(cdf, typed, custom->iteration_id, error))
        return edid_load(value + id_size + 1, &custom->edid, error);
    error_prefix(error, "--edid %s is neither a file nor ITER=FILE: ", value);
    return false;
}

bool run_job_load_edids(struct run_job *job, struct error *error) {
    const char *const *values;
    size_t count = arguments_values(job->arguments, "edid", &values);
    job->setup.custom_edids = job->custom_edids = calloc(count + 1, sizeof *job->custom_edids);
    if (!job->custom_edids)
        return error_set(error, "out of memory");
    for (size_t i = 0; i < count; i++) {
        struct custom_edid *custom = &job->custom_edids[i];
        if (!load(&job->cdf, values[i], custom, error))
            return false;
        for (size_t earlier = 0; earlier < i; earlier++)
            if (strcmp(job->custom_edids[earlier].iteration_id, custom->iteration_id) == 0)
                return error_set(error, "--edid is given twice for %s: %s and %s",
                                 custom->iteration_id[0] ? custom->iteration_id : "all iterations",
                                 values[earlier], values[i]);
        if (!custom->iteration_id[0]) {
            snprintf(job->origin.custom_edid, sizeof job->origin.custom_edid, "%s", values[i]);
            job->origin.custom_edid_crc = evidence_crc(custom->edid.bytes, custom->edid.size);
        }
    }
    job->setup.custom_edid_count = count;
    return true;
}
