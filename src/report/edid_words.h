/* An EDID's blocks in words, as far as the tests depend on them. Any bytes will do. */
#ifndef HDMICTS_REPORT_EDID_WORDS_H
#define HDMICTS_REPORT_EDID_WORDS_H

#include "edid/edid.h"

/* `value` is not escaped. */
typedef void edid_row_handler(void *context, const char *name, const char *value);

void edid_block_words(const uint8_t block[EDID_BLOCK_SIZE], bool is_base, edid_row_handler *handler,
                      void *context);

#endif
