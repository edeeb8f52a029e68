/* A user's EDID file; then the same bytes with their checksums put right, as the virtual source, the
 * sink rules and the reports read them. */
#include "shared.h"

#include "edid/sink.h"
#include "input/dump.h"
#include "rules/sink_rules.h"

#include <string.h>

static void repair_checksums(struct edid *edid) {
    for (size_t block = 0; block < edid->size; block += EDID_BLOCK_SIZE) {
        uint8_t sum = 0;
        for (size_t i = 0; i < EDID_BLOCK_SIZE - 1; i++)
            sum = (uint8_t)(sum - edid->bytes[block + i]);
        edid->bytes[block + EDID_BLOCK_SIZE - 1] = sum;
    }
}

static void compare_with_a_dump(struct iteration_result *result) {
    static const char dump[] =
        "VIC: 97\nColour depth: 12-bit\nColourspace: YUV444\nEOTF: HDR10\nColourimetry: BT.2020nc\n"
        "81 01 05 ea 03 0c 00 40 60\n84 01 0a 3d 05 1c 00 13 00 00 00 00 00 00\n";
    static struct snapshot snapshot;
    struct error error;
    REQUIRE(snapshot.count || dump_parse("dump", dump, sizeof dump - 1, &snapshot, &error) == DUMP_READ);
    check_snapshot(&snapshot, &result->seen);
    sink_rules_check(&result->edid, &result->seen);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct iteration_result result;
    struct edid edid;
    struct sink sink;
    struct error error = {0};
    if (!fuzz_outcome(edid_parse("fuzz.bin", data, size, &edid, &error), &error)) {
        edid = (struct edid){.size = size < EDID_MAX_SIZE ? size - size % EDID_BLOCK_SIZE : EDID_MAX_SIZE};
        memcpy(edid.bytes, data, edid.size);
        repair_checksums(&edid);
    }
    struct fuzz_iteration iteration = fuzz_iteration_at(size);
    error.message[0] = '\0';
    if (!fuzz_outcome(sink_parse(&edid, &sink, &error), &error))
        return 0;
    if (iteration.plan->request.mode.vic)
        fuzz_outcome(sink_allows(&sink, &iteration.plan->request.mode, &error), &error);
    result = (struct iteration_result){.plan = *iteration.plan, .edid = edid};
    iteration_set_error(iteration.test, &result, "not run");
    compare_with_a_dump(&result);
    fuzz_report(iteration.test, &result);
    return 0;
}
