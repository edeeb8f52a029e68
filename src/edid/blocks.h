/* The two 128-byte blocks of an EDID. Each writer expects zeros and leaves the checksum to the caller. */
#ifndef HDMICTS_EDID_BLOCKS_H
#define HDMICTS_EDID_BLOCKS_H

#include "edid/template.h"

enum { EDID_HEADER_SIZE = 8, EDID_EXTENSION_COUNT = 126, EDID_CHECKSUM = 127 };

extern const uint8_t edid_header[EDID_HEADER_SIZE];

void edid_write_base_block(const struct edid_template *sink, uint8_t block[EDID_BLOCK_SIZE]);
bool edid_write_cta_block(const struct edid_template *sink, const struct edid_request *request,
                          uint8_t block[EDID_BLOCK_SIZE], struct error *error);

uint8_t edid_checksum(const uint8_t block[EDID_BLOCK_SIZE]); /* what the last byte has to be */

bool edid_fits_detailed_timing(uint32_t vic);
uint8_t edid_audio_rate_flag(uint32_t rate_hz); /* its bit in a Short Audio Descriptor; 0 if it has none */

/* The rules between keys, without which a template would give an EDID that breaks CTA-861 or HDMI. */
bool edid_template_check(const struct edid_template *sink, struct error *error);

#endif
