/* What the fuzz targets share. */
#ifndef HDMICTS_TESTS_FUZZ_SHARED_H
#define HDMICTS_TESTS_FUZZ_SHARED_H

#include "rules/judge.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : abort())

/* An input is either taken or refused with a message. Returns `taken`. */
bool fuzz_outcome(bool taken, const struct error *error);

/* Every iteration of the CDF that declares everything. The index wraps around. */
struct fuzz_iteration {
    const struct test *test;
    const struct iteration_plan *plan;
};

size_t fuzz_iteration_count(void);
struct fuzz_iteration fuzz_iteration_at(size_t index);

/* Makes every report of a run of that one iteration. */
void fuzz_report(const struct test *test, struct iteration_result *result);

/* Reads the bytes as a file, to its end. */
void fuzz_read_file(const uint8_t *data, size_t size);

/* Tokens in which repeated stretches are copies, so that whole fields fit in a small input. */
enum { SHORT_TOKENS_MOST = 1 << 17, SHORT_TOKENS_USUAL = 600 };
void short_tokens_write(struct token_span span, struct text *bytes);
size_t short_tokens_read(const uint8_t *bytes, size_t size, uint16_t *tokens, size_t room);

/* Three fields of a real format take a thousand times as long to judge as a small raster's. So an input is
 * read beyond SHORT_TOKENS_USUAL only by a lot that its checksum draws, which the seeds of real formats are
 * made to win. */
bool short_tokens_in_full(const uint8_t *bytes, size_t size);

#endif
