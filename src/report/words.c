#include "words.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct phrase phrase_of(const char *format, ...) {
    struct phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

struct phrase number_words(uint64_t number) {
    struct phrase digits = phrase_of("%" PRIu64, number), grouped = {{0}};
    size_t length = strlen(digits.text), at = 0;
    for (size_t i = 0; i < length; i++) {
        if (i && (length - i) % 3 == 0)
            grouped.text[at++] = ',';
        grouped.text[at++] = digits.text[i];
    }
    return grouped;
}

struct phrase count_words(uint64_t count, const char *noun) {
    return phrase_of("%s %s%s", number_words(count).text, noun, count == 1 ? "" : "s");
}

struct phrase rate_words(double rate_hz) {
    return phrase_of("%.6g Mcsc", rate_hz / 1e6);
}

struct phrase place_words(struct place place) {
    if (place.field == NOWHERE && place.character != NOWHERE)
        return phrase_of("character %s", number_words((uint64_t)place.character).text);
    if (place.field == NOWHERE)
        return place.line == NOWHERE ? (struct phrase){{0}} : phrase_of("line %d of the dump", place.line);
    if (place.line == NOWHERE)
        return phrase_of("field %d", place.field);
    if (place.position == NOWHERE)
        return phrase_of("field %d, line %d", place.field, place.line);
    return phrase_of("field %d, line %d, position %d", place.field, place.line, place.position);
}

struct phrase occurrence_words(uint64_t count, struct place first) {
    struct phrase where = place_words(first);
    if (count <= 1)
        return phrase_of("once%s%s", where.text[0] ? ", at " : "", where.text);
    return phrase_of("%s times%s%s", number_words(count).text, where.text[0] ? ", first at " : "",
                     where.text);
}

struct phrase request_words(const struct dut_request *request) {
    char name[FORMAT_NAME_SIZE];
    if (!request->mode.vic)
        return phrase_of("%s", content_name(request->content));
    mode_name(&request->mode, name);
    if (request->content == CONTENT_SDR)
        return phrase_of("%s", name);
    return phrase_of("%s, %s", name, content_name(request->content));
}

struct phrase length_words(const struct summary *summary) {
    struct phrase fields = count_words(summary->whole_fields, "whole field");
    struct phrase characters = count_words(summary->characters, "character");
    if (summary->character_rate_hz <= 0)
        return phrase_of("%s, %s", fields.text, characters.text);
    return phrase_of("%s, %s, %.3f s", fields.text, characters.text,
                     (double)summary->characters / summary->character_rate_hz);
}

struct phrase type_words(uint8_t packet_type) {
    const char *name = packet_type_name(packet_type);
    return phrase_of("%s", name ? name : "Reserved type");
}
