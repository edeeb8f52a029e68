#include "run_exhibits.h"

#include "evidence/evidence.h"
#include "media/exhibit.h"
#include "rules/test.h"

static struct exhibit *draw(struct stream *stream, const struct iteration_result *iteration) {
    const struct findings *findings = &iteration->seen.findings;
    struct exhibitor *exhibitor = exhibitor_new(stream->info.character_rate_hz, NOWHERE);
    if (!exhibitor)
        return NULL;
    for (size_t i = 0; i < iteration->steps.count; i++)
        if (iteration->steps.list[i].verdict == VERDICT_FAIL)
            exhibitor_add(exhibitor, iteration->steps.list[i].id, iteration->steps.list[i].first);
    for (size_t i = 0; i < findings->count; i++)
        if (!findings->list[i].ignored)
            exhibitor_add(exhibitor, findings->list[i].rule->id, findings->list[i].first);
    struct token_span span;
    struct error unused;
    while (stream->read(stream, &span, &unused) == STREAM_DATA && exhibitor_feed(exhibitor, span))
        continue;
    return exhibitor_finish(exhibitor);
}

void run_draw_exhibits(const struct run_result *run, const char *folder) {
    for (const struct test_result *test = run->tests; test < run->tests + run->test_count; test++) {
        for (size_t i = 0; i < test->iteration_count; i++) {
            struct iteration_result *iteration = &test->iterations[i];
            if (iteration->verdict != VERDICT_FAIL || iteration->exhibit || !iteration->has_evidence ||
                iteration->seen.summary.is_snapshot)
                continue;
            struct path path = evidence_path(
                (struct evidence_place){folder, test->test->id, iteration->plan.id}, EVIDENCE_CAPTURE);
            struct input input;
            struct error unused;
            if (!capture_open(path.text, &(struct input_options){0}, &input, &unused))
                continue;
            iteration->exhibit = input.stream ? draw(input.stream, iteration) : NULL;
            input_close(&input);
        }
    }
}
