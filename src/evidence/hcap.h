/* The layout of a capture file, which docs/development/capture-format.md defines. */
#ifndef HDMICTS_EVIDENCE_HCAP_H
#define HDMICTS_EVIDENCE_HCAP_H

#include "evidence/capture.h"

#include <zlib.h>

#define HCAP_MAGIC "\x89HCAP\r\n\x1a"

enum { HCAP_VERSION = 1, HCAP_MAGIC_SIZE = 8 };

/* Offsets in the preamble, in a record's header, and in the payload of the first and the last record. */
enum { PREAMBLE_VERSION = 8, PREAMBLE_CRC = 12, PREAMBLE_SIZE = 16 };
enum {
    RECORD_KIND = 0,
    RECORD_NUMBER = 4,
    RECORD_PAYLOAD_SIZE = 8,
    RECORD_PAYLOAD_CRC = 12,
    RECORD_HEADER_CRC = 16,
    RECORD_HEADER_SIZE = 20,
};
enum { INFO_RATE = 0, INFO_FLAGS = 8, INFO_CONTROL_ORDER = 10, INFO_SIZE = 12 };

enum record_kind { RECORD_START = 1, RECORD_TOKENS, RECORD_END };
enum { INFO_SIMULATED = 1, INFO_HAS_CONTROL_ORDER = 2, INFO_BROKE_OFF = 4, INFO_SCRAMBLER_FAULT_SHIFT = 8 };
enum { RECORD_MAX_TOKENS = 1 << 19, RECORD_MAX_PAYLOAD = 2 << 20 };

static inline uint32_t hcap_crc(const uint8_t *bytes, size_t size) {
    return (uint32_t)crc32_z(0, bytes, size);
}

#endif
