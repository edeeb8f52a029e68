/* Any file, through capture_open. It runs four times over: from VCD, CSV, hex and raw seeds. */
#include "shared.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_read_file(data, size);
    return 0;
}
