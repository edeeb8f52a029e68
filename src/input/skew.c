#include "skew.h"

#include "base/text.h"

#include <stdlib.h>

enum { MOST_EDGES = 64, FAR_BETTER = 4 };

static bool is_control(const struct code_info *codes, const uint32_t *word, uint32_t channel) {
    return codes[word_code(*word, channel)].code_class >= CODE_CONTROL;
}

/* Of the places where channel 0 enters or leaves a control period, those where another does not, `late` words
 * on. */
static size_t count_missed(const uint32_t *const *edges, size_t count, uint32_t channel, int32_t late) {
    const struct code_info *codes = code_table();
    size_t missed = 0;
    for (size_t i = 0; i < count; i++)
        missed += is_control(codes, edges[i] + late, channel) != is_control(codes, edges[i], 0) ||
                  is_control(codes, edges[i] + late - 1, channel) == is_control(codes, edges[i], 0);
    return missed;
}

/* A faulty encoder makes the odd control code in video, so an edge needs two characters of each kind. */
static bool is_edge(const struct code_info *codes, const uint32_t *word) {
    return is_control(codes, word, 0) != is_control(codes, word - 1, 0) &&
           is_control(codes, word, 0) == is_control(codes, word + 1, 0) &&
           is_control(codes, word - 1, 0) == is_control(codes, word - 2, 0);
}

bool skew_find(const uint32_t *words, size_t count, int32_t late[CHANNEL_COUNT]) {
    const struct code_info *codes = code_table();
    const uint32_t *edges[MOST_EDGES];
    size_t edge_count = 0;
    for (size_t at = MOST_SKEW + 1; at + MOST_SKEW < count && edge_count < MOST_EDGES; at++)
        if (is_edge(codes, words + at))
            edges[edge_count++] = words + at;
    late[0] = 0;
    for (uint32_t channel = 1; channel < CHANNEL_COUNT; channel++) {
        size_t fewest = edge_count > 1 ? count_missed(edges, edge_count, channel, 0) : 0;
        late[channel] = 0;
        for (int32_t i = 2; i <= 2 * MOST_SKEW + 1 && fewest; i++) {
            int32_t shift = i % 2 ? -(i / 2) : i / 2; /* the smaller first, to win ties */
            size_t missed = count_missed(edges, edge_count, channel, shift);
            if (missed < fewest && missed * FAR_BETTER < edge_count) {
                fewest = missed;
                late[channel] = shift;
            }
        }
    }
    return late[1] || late[2];
}

void skew_describe(const int32_t late[CHANNEL_COUNT], struct error *cause) {
    struct text text = {0};
    for (uint32_t channel = 1; channel < CHANNEL_COUNT; channel++)
        if (late[channel])
            text_printf(&text, "%schannel %u is %d character%s %s channel 0", text.size ? " and " : "",
                        channel, abs(late[channel]), abs(late[channel]) == 1 ? "" : "s",
                        late[channel] > 0 ? "behind" : "ahead of");
    error_format(cause,
                 "the lanes are skewed: %s. Take all three from the same stage of the pipeline, or deskew "
                 "them on the ends of control periods",
                 text_string(&text));
    text_free(&text);
}
