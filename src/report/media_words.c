#include "media_words.h"

#include <stdio.h>
#include <string.h>

struct phrase frame_words(const struct frame_format *frame) {
    static const char *const matrices[] = {
        [MATRIX_BT601] = "BT.601", [MATRIX_BT709] = "BT.709", [MATRIX_BT2020] = "BT.2020"};
    struct phrase words = frame->interlaced
                              ? phrase_of("fields %d and %d woven", frame->field, frame->field + 1)
                              : phrase_of("field %d", frame->field);
    words =
        phrase_of("%s, %ux%u, %s", words.text, frame->width, frame->height, encoding_name(frame->encoding));
    if (frame->encoding != ENCODING_YCBCR_422)
        words = phrase_of("%s in %u bits", words.text, frame->bits_per_pixel / 3U);
    if (frame->encoding != ENCODING_RGB)
        words = phrase_of("%s, converted from %s range by %s", words.text,
                          frame->full_range ? "full" : "limited", matrices[frame->matrix]);
    if (frame->repeat > 1)
        words = phrase_of("%s, each pixel sent %u times", words.text, frame->repeat);
    if (frame->encrypted || frame->muted)
        words = phrase_of("%s; %s", words.text,
                          frame->encrypted ? "encrypted by HDCP, so it is noise"
                                           : "AVMUTE is set, so a sink would not show it");
    return phrase_of("%s%s%s", words.text, frame->has_avi ? "" : "; no AVI InfoFrame names the encoding",
                     frame->phase_guessed ? "; no GCP gives the packing phase, so it is a guess" : "");
}

struct phrase map_words(const struct field_map *map) {
    if (map->field == NOWHERE)
        return phrase_of("%s, since no field is whole", count_words(map->down.length, "line").text);
    return phrase_of("field %d%s", map->field, map->whole ? "" : ", which is not whole");
}

static void add_row(struct packet_description *out, const char *name, struct phrase value) {
    (void)snprintf(out->rows[out->row_count].name, sizeof out->rows[0].name, "%s", name);
    (void)snprintf(out->rows[out->row_count++].value, sizeof out->rows[0].value, "%s", value.text);
}

static struct phrase channel_words(const struct capture_media *media) {
    const struct sound_format *format = &media->sound_format;
    struct phrase words = phrase_of("%u, in layout %d:", format->channels, media->sound.layout_1);
    if (!format->speaker_mask)
        return phrase_of("%s in the link's order", words.text);
    for (uint32_t i = 0; i < format->channels; i++)
        words = phrase_of("%s %s", words.text, format->names[i]);
    return words;
}

void sound_describe(const struct capture_media *media, struct packet_description *out) {
    static const char *const sources[] = {[RATE_COUNTED] = "by counting",
                                          [RATE_FROM_STATUS] = "as the channel status says; not counted",
                                          [RATE_FROM_INFOFRAME] = "as the Audio InfoFrame says; not counted",
                                          [RATE_ASSUMED] = "assumed, since nothing gives it"};
    const struct sound *sound = &media->sound;
    const struct sound_format *format = &media->sound_format;
    *out = (struct packet_description){.title = "Audio"};
    add_row(out, "Length",
            phrase_of("%s, %.3f s", count_words(sound->frames, "frame").text,
                      (double)sound->frames / format->rate_hz));
    add_row(out, "Rate", phrase_of("%g kHz, %s", format->rate_hz / 1000.0, sources[format->rate_source]));
    add_row(out, "Channels", channel_words(media));
    if (sound->damaged_frames)
        add_row(out, "Damaged", count_words(sound->damaged_frames, "frame"));
    if (!sound->has_status)
        add_row(out, "Channel status", phrase_of("no whole block of 192 frames"));
    if (sound->status_changes)
        add_row(
            out, "Changes",
            phrase_of("a later channel status has another rate or content, which the file does not follow"));
}

bool notes_next(const char **notes, struct error *line) {
    size_t length = strcspn(*notes, "\n");
    error_format(line, "%.*s", (int)length, *notes);
    *notes += length + ((*notes)[length] != '\0');
    return length > 0;
}
