/* A template, and an iteration's EDID built from it, which a source must then be able to read. */
#include "shared.h"

#include "edid/sink.h"
#include "edid/template.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct edid_template template;
    struct edid edid;
    struct sink sink;
    struct error error = {0};
    if (fuzz_outcome(edid_template_parse("fuzz.txt", data, size, &template, &error), &error) &&
        fuzz_outcome(edid_build_from(&template, &fuzz_iteration_at(size).plan->edid, &edid, &error), &error))
        REQUIRE(sink_parse(&edid, &sink, &error));
    return 0;
}
