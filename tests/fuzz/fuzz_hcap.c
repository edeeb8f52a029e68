/* A capture file as it is, and with its checksums put right so that what lies behind them is reached. */
#include "shared.h"

#include "../../src/evidence/hcap.h"
#include "base/bits.h"

static void repair_checksums(uint8_t *file, size_t size) {
    if (size >= PREAMBLE_SIZE)
        store_le(file + PREAMBLE_CRC, hcap_crc(file, PREAMBLE_CRC), 4);
    for (size_t at = PREAMBLE_SIZE; at + RECORD_HEADER_SIZE <= size;) {
        uint8_t *record = file + at;
        size_t payload_size = load_le32(record + RECORD_PAYLOAD_SIZE);
        at += RECORD_HEADER_SIZE + payload_size;
        if (at <= size)
            store_le(record + RECORD_PAYLOAD_CRC, hcap_crc(record + RECORD_HEADER_SIZE, payload_size), 4);
        store_le(record + RECORD_HEADER_CRC, hcap_crc(record, RECORD_HEADER_CRC), 4);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_read_file(data, size);
    struct text file = {0};
    text_append(&file, data, size);
    repair_checksums((uint8_t *)file.data, file.size);
    fuzz_read_file((const uint8_t *)text_string(&file), file.size);
    text_free(&file);
    return 0;
}
