/* An InfoFrame dump, through the general rules, a sink's and a judge, which must never pass one. */
#include "shared.h"

#include "input/dump.h"
#include "rules/sink_rules.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct snapshot snapshot;
    static struct iteration_result result;
    struct error error = {0};
    memset(&snapshot, 0, sizeof snapshot);
    enum dump_status status = dump_parse("fuzz.txt", data, size, &snapshot, &error);
    REQUIRE((status == DUMP_BROKEN) == (error.message[0] != '\0'));
    if (status != DUMP_READ)
        return 0;
    struct fuzz_iteration iteration = fuzz_iteration_at(size);
    result = (struct iteration_result){.plan = *iteration.plan};
    judge_snapshot(iteration.test, &snapshot, &result);
    REQUIRE(result.verdict == VERDICT_ERROR || result.verdict == VERDICT_FAIL);
    REQUIRE(edid_build(&iteration.plan->edid, &result.edid, &error));
    sink_rules_check(&result.edid, &result.seen);
    fuzz_report(iteration.test, &result);
    return 0;
}
