/* The EDIDs of a run. Many iterations share one, so each is shown once and the iterations link to it. */
#include "../edid_words.h"
#include "html.h"

#include <string.h>

/* The run's iterations in order, across its tests. NULL past the last. */
static const struct iteration_result *iteration_at(const struct run_result *run, size_t index) {
    for (size_t t = 0; t < run->test_count; t++) {
        if (index < run->tests[t].iteration_count)
            return &run->tests[t].iterations[index];
        index -= run->tests[t].iteration_count;
    }
    return NULL;
}

static bool same_edid(const struct iteration_result *a, const struct iteration_result *b) {
    return a->edid.size == b->edid.size && memcmp(a->edid.bytes, b->edid.bytes, a->edid.size) == 0;
}

static bool introduces_edid(const struct run_result *run, size_t index) {
    for (size_t i = 0; i < index; i++)
        if (same_edid(iteration_at(run, i), iteration_at(run, index)))
            return false;
    return iteration_at(run, index)->edid.size > 0;
}

void html_edid_link(struct text *out, const struct run_result *run,
                    const struct iteration_result *iteration) {
    size_t number = 1;
    if (!iteration->edid.size)
        return;
    for (size_t i = 0; !same_edid(iteration_at(run, i), iteration); i++)
        number += introduces_edid(run, i);
    text_printf(out, "<dt>Offered</dt><dd><a href=\"#edid-%zu\">EDID %zu</a>%s</dd>\n", number, number,
                iteration->custom_edid ? ", <strong>a custom one</strong>" : "");
}

static void add_row(void *out, const char *name, const char *value) {
    html_fact(out, name, value);
}

static void edid_block(struct text *out, const uint8_t *block, size_t offset) {
    text_puts(out, "<div class=\"edid\"><pre>");
    for (size_t i = 0; i < EDID_BLOCK_SIZE; i++)
        text_printf(out, "%02x%c", block[i], i % 16 == 15 ? '\n' : ' ');
    text_puts(out, "</pre><dl>\n");
    edid_block_words(block, offset == 0, add_row, out);
    text_puts(out, "</dl></div>\n");
}

static void edid_section(struct text *out, const struct run_result *run, size_t first, size_t number) {
    const struct iteration_result *iteration = iteration_at(run, first);
    text_printf(out, "<h4 id=\"edid-%zu\">EDID %zu <span class=\"faint\">for ", number, number);
    for (size_t i = first; iteration_at(run, i); i++)
        if (same_edid(iteration_at(run, i), iteration))
            markup(out, "%s%s", i == first ? "" : ", ", iteration_at(run, i)->plan.id);
    text_puts(out, "</span></h4>\n");
    for (size_t at = 0; at + EDID_BLOCK_SIZE <= iteration->edid.size; at += EDID_BLOCK_SIZE)
        edid_block(out, iteration->edid.bytes + at, at);
}

void html_edids(struct text *out, const struct run_result *run) {
    size_t number = 0;
    for (size_t i = 0; iteration_at(run, i); i++) {
        if (!introduces_edid(run, i))
            continue;
        if (!number++)
            text_puts(out, "<section id=\"edids\">\n<h2>EDIDs offered</h2>\n");
        edid_section(out, run, i, number);
    }
    if (number)
        text_puts(out, "</section>\n");
}
