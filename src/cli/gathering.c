#include "gathering.h"

enum { BATCH_TOKENS = 16384 };

bool gathering_begin(struct gathering *gathering, struct stream *stream, struct error *error) {
    const struct media_wish *wish = gathering->wish;
    struct capture_media *media = gathering->media;
    if (wish->picture && stream_tmds(stream)) {
        gathering->grabber = grabber_new(stream_tmds(stream), wish->field);
        if (!gathering->grabber)
            return error_set(error, "out of memory");
    } else if (wish->picture) {
        error_format(&media->no_picture,
                     "it holds no pixels: the period stream keeps only the length of each video "
                     "period. Pixels need the characters, as in a .tmds or a VCD");
    }
    media->tokens = wish->exhibit ? spool_new(error) : NULL;
    media->sound.spool = wish->samples ? spool_new(error) : NULL;
    return (media->tokens || !wish->exhibit) && (media->sound.spool || !wish->samples);
}

void gathering_tokens(struct gathering *gathering, struct token_span span) {
    if (gathering->media->tokens)
        spool_write(gathering->media->tokens, span.tokens, span.count * sizeof *span.tokens);
}

void gathering_field(struct gathering *gathering, const struct field *field) {
    if (gathering->grabber)
        grabber_field(gathering->grabber, field);
    if (gathering->wish->sound)
        sound_field(&gathering->media->sound, field);
}

static bool make_media(const struct gathering *gathering, const struct check_result *seen,
                       struct error *error) {
    struct capture_media *media = gathering->media;
    const struct summary *summary = &seen->summary;
    media->sound_format =
        sound_format_of(&media->sound, summary->match.same_totals ? summary->character_rate_hz : 0);
    if (gathering->grabber && grabber_finish(gathering->grabber, &media->frame, &media->no_picture))
        grabber_png(gathering->grabber, gathering->wish->picture_width, &media->picture);
    return !media->picture.failed || error_set(error, "out of memory");
}

bool gathering_end(struct gathering *gathering, const struct check_result *seen, struct error *error) {
    bool made = !seen || make_media(gathering, seen, error);
    grabber_free(gathering->grabber);
    if (!seen) {
        spool_free(gathering->media->tokens);
        gathering->media->tokens = NULL;
    }
    return made;
}

bool gathering_draw(struct capture_media *media, const struct check_result *seen, struct error *error) {
    if (!media->tokens)
        return true;
    if (!spool_rewind(media->tokens, error))
        return false;
    struct exhibitor *exhibitor = exhibitor_new(seen->summary.character_rate_hz, media->wanted_field);
    if (!exhibitor)
        return error_set(error, "out of memory");
    for (size_t i = 0; i < seen->findings.count; i++)
        exhibitor_add(exhibitor, seen->findings.list[i].rule->id, seen->findings.list[i].first);
    uint16_t tokens[BATCH_TOKENS];
    struct token_span span = {tokens, 0};
    do
        span.count = spool_read(media->tokens, tokens, sizeof tokens) / sizeof *tokens;
    while (span.count && exhibitor_feed(exhibitor, span));
    media->exhibit = exhibitor_finish(exhibitor);
    return media->exhibit || error_set(error, "out of memory");
}
