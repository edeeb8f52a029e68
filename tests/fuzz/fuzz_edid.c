/* A user's EDID file; then the same bytes with their checksums put right, as the virtual source and the
 * reports read them. */
#include "shared.h"

#include "edid/sink.h"

#include <string.h>

static void repair_checksums(struct edid *edid) {
    for (size_t block = 0; block < edid->size; block += EDID_BLOCK_SIZE) {
        uint8_t sum = 0;
        for (size_t i = 0; i < EDID_BLOCK_SIZE - 1; i++)
            sum = (uint8_t)(sum - edid->bytes[block + i]);
        edid->bytes[block + EDID_BLOCK_SIZE - 1] = sum;
    }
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
    fuzz_report(iteration.test, &result);
    return 0;
}
