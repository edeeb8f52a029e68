/* Any tokens through a judge, which runs the general rules too, and on to the reports. The first byte picks
 * the iteration, and the second the rate. */
#include "shared.h"

enum { MOST_CHARACTERS = 200000000, USUAL_ISLAND_CHARACTERS = 1200, REPORT_SHARE = 4 };

static double rate_for(const struct iteration_plan *plan, uint8_t choice) {
    struct video_mode mode = plan->request.mode;
    mode.vic = mode.vic ? mode.vic : 2;
    mode.bits_per_pixel = mode.bits_per_pixel ? mode.bits_per_pixel : 24;
    return choice == 0 ? mode_character_rate_hz(&mode) : 1e4 * (choice - 1) * (choice - 1);
}

/* Other repeats cost next to nothing, but each character of an island is unpacked. */
static size_t count_affordable(const uint16_t *tokens, size_t count, uint64_t most_in_islands) {
    uint64_t characters = 0, in_islands = 0;
    bool island = false;
    for (size_t i = 0; i < count; i++) {
        enum token_kind kind = token_kind(tokens[i]);
        if (kind < TOKEN_MARK)
            island =
                (kind >= TOKEN_ISLAND_GUARD && kind <= TOKEN_ISLAND_OR_GUARD) || kind == TOKEN_BAD_ISLAND;
        characters += token_characters(tokens[i]);
        in_islands += island ? token_characters(tokens[i]) : 0;
        if (characters > MOST_CHARACTERS || in_islands > most_in_islands)
            return i;
    }
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static uint16_t tokens[SHORT_TOKENS_MOST];
    static struct iteration_result result;
    if (size < 2)
        return 0;
    struct fuzz_iteration iteration = fuzz_iteration_at(data[0]);
    bool in_full = short_tokens_in_full(data, size);
    size_t count =
        short_tokens_read(data + 2, size - 2, tokens, in_full ? SHORT_TOKENS_MOST : SHORT_TOKENS_USUAL);
    size_t fed = count_affordable(tokens, count, in_full ? MOST_CHARACTERS : USUAL_ISLAND_CHARACTERS);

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
    if (in_full || size % REPORT_SHARE == 0) /* they take longer than the judging */
        fuzz_report(iteration.test, &result);
    return 0;
}
