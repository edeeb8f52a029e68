/* Chooses the kernel level at run time, so that one binary runs everywhere. */
#include "levels.h"

#include "base/bits.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

static const struct kernels *const levels[] = {
    &kernels_scalar,
#if defined(__x86_64__)
    &kernels_avx2,
    &kernels_avx512,
#elif defined(__AARCH64EL__)
    &kernels_neon,
#endif
};

static const struct kernels *forced;

struct vector_tables vector_tables = {.by_plane = {0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15},
                                      .terc4_shifts = {0, 0, 0, 0, 12, 10, 3, 0, 0, 6, 2, 0, 0, 0, 0, 0}};

static void make_vector_tables(void) {
    const struct code_info *codes = code_table();
    struct vector_tables *tables = &vector_tables;
    for (uint32_t code = 0; code < CODE_COUNT; code++) {
        uint32_t transitions = code ^ code >> 1;
        uint8_t low_class =
            (uint8_t)(1U << (2 * (uint32_t)__builtin_popcount(transitions & 7) + (code >> 3 & 1)));
        tables->low_nibble_class[code & 15] = low_class;
        if (__builtin_popcount(transitions & 0x7F) > 3)
            tables->forbidden_classes[code >> 4 & 15] |= low_class;
        if (codes[code].code_class != CODE_DATA) {
            tables->illegal_codes[code / 32] |= 1U << code % 32;
            tables->illegal_transitions[transitions >> 8 & 1][transitions & 15] |=
                (uint8_t)(1U << (transitions >> 4 & 7));
        }
        tables->terc4_bytes.shifts[code >> 6] = (uint8_t)tables->terc4_shifts[code >> 6];
        if (codes[code].terc4 != NOT_TERC4) {
            uint32_t entry = (code + tables->terc4_shifts[code >> 6]) % 16;
            tables->terc4_entries[entry] = word_of(code, codes[code].value, codes[code].terc4);
            tables->terc4_bytes.bits_7_4[entry] = (uint8_t)bits_of(code, 7, 4);
            tables->terc4_bytes.bits_9_6[entry] = (uint8_t)bits_of(code, 9, 6);
            tables->terc4_bytes.nibbles[entry] = codes[code].terc4;
        }
    }
}

const struct kernels *kernels_at(size_t index) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_vector_tables);
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        if (levels[i]->supported() && index-- == 0)
            return levels[i];
    return NULL;
}

const struct kernels *kernels_current(void) {
    if (forced)
        return forced;
    size_t fastest = 0;
    while (kernels_at(fastest + 1))
        fastest++;
    return kernels_at(fastest);
}

bool kernels_force(const char *name, struct error *error) {
    char available[64] = "";
    const struct kernels *level;
    for (size_t i = 0; (level = kernels_at(i)) != NULL; i++) {
        if (strcmp(level->name, name) == 0) {
            forced = level;
            return true;
        }
        size_t used = strlen(available);
        snprintf(available + used, sizeof available - used, "%s%s", i ? ", " : "", level->name);
    }
    return error_set(error, "this processor has no \"%s\" kernels; it can run: %s", name, available);
}
