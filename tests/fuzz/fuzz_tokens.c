/* Any tokens through a judge, which runs the general rules too, and on to the reports. The first byte picks
 * the iteration, and the second the rate. */
#include "shared.h"

enum { MOST_CHARACTERS = 200000000, REPORT_SHARE = 4 };

static double rate_for(const struct iteration_plan *plan, uint8_t choice) {
    struct video_mode mode = plan->request.mode;
    mode.vic = mode.vic ? mode.vic : 2;
    mode.bits_per_pixel = mode.bits_per_pixel ? mode.bits_per_pixel : 24;
    return choice == 0 ? mode_character_rate_hz(&mode) : 1e4 * (choice - 1) * (choice - 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static uint16_t tokens[SHORT_TOKENS_MOST];
    static struct iteration_result result;
    if (size < 2)
        return 0;
    struct fuzz_iteration iteration = fuzz_iteration_at(data[0]);
    size_t room = short_tokens_in_full(data, size) ? SHORT_TOKENS_MOST : SHORT_TOKENS_USUAL;
    size_t count = short_tokens_read(data + 2, size - 2, tokens, room), fed = 0;
    for (uint64_t characters = 0; fed < count && characters < MOST_CHARACTERS; fed++)
        characters += token_characters(tokens[fed]);

    struct judge *judge =
        judge_new(iteration.test, iteration.plan, rate_for(iteration.plan, data[1]), FIELDS_FOR_PASS);
    REQUIRE(judge);
    judge_feed(judge, (struct token_span){tokens, fed / 2});
    judge_progress(judge);
    judge_feed(judge, (struct token_span){tokens + fed / 2, fed - fed / 2});
    result = (struct iteration_result){.plan = *iteration.plan};
    judge_finish(judge, NULL, &result);
    judge_free(judge);

    REQUIRE(result.verdict != VERDICT_NONE);
    REQUIRE(result.verdict != VERDICT_PASS || result.seen.summary.whole_fields >= FIELDS_FOR_PASS);
    REQUIRE(result.verdict == VERDICT_PASS || result.reason[0]);
    if (room == SHORT_TOKENS_MOST || size % REPORT_SHARE == 0) /* they take longer than the judging */
        fuzz_report(iteration.test, &result);
    return 0;
}
