#include "sim/impairments.h"

#include "hdmi/codes.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { CHARACTER_BITS = 10, LAST_FIELD = INT32_MAX - 1 };

static const char *const spell_names[SPELL_COUNT] = {[SPELL_DARK] = "dark",
                                                     [SPELL_MUTE] = "mute",
                                                     [SPELL_HDCP] = "hdcp",
                                                     [SPELL_CUT] = "cut",
                                                     [SPELL_UNLOCK] = "unlock",
                                                     [SPELL_HOLE] = "hole",
                                                     [SPELL_SLOW_START] = "slow-start"};

static bool read_number(const char **text, uint64_t least, uint64_t most, uint64_t *number) {
    char *end = NULL;
    if (!isdigit((unsigned char)**text))
        return false;
    *number = strtoull(*text, &end, 10);
    *text = end;
    return *number >= least && *number <= most;
}

/* "5", "5-9", or "5-" for ever. A slow start is a count of fields. */
static bool read_spell(struct impairments *impairments, enum spell spell, const char *text) {
    uint64_t first = 0, last = 0;
    if (!read_number(&text, 0, LAST_FIELD, &first))
        return false;
    last = first;
    if (*text == '-' && spell != SPELL_SLOW_START) {
        last = LAST_FIELD;
        if (*++text && !read_number(&text, first, LAST_FIELD, &last))
            return false;
    }
    impairments->spells[spell].first = spell == SPELL_SLOW_START ? 0 : (int32_t)first;
    impairments->spells[spell].end = (int32_t)last + (spell != SPELL_SLOW_START);
    return !*text;
}

static const char *value_if(const char *setting, const char *name) {
    size_t size = strlen(name);
    return strncasecmp(setting, name, size) == 0 && setting[size] == '=' ? setting + size + 1 : NULL;
}

bool impairments_set(struct impairments *impairments, const char *setting, struct error *error) {
    const char *value;
    uint64_t bits = 0;
    for (enum spell spell = 0; spell < SPELL_COUNT; spell++)
        if ((value = value_if(setting, spell_names[spell])) != NULL && read_spell(impairments, spell, value))
            return true;
    if (((value = value_if(setting, "bursts")) != NULL &&
         read_number(&value, 1, UINT32_MAX, &impairments->burst_gap)) ||
        ((value = value_if(setting, "seed")) != NULL &&
         read_number(&value, 0, UINT64_MAX, &impairments->seed)) ||
        ((value = value_if(setting, "bits")) != NULL && read_number(&value, 1, BURST_BITS_MAX, &bits))) {
        impairments->burst_bits = bits ? (uint32_t)bits : impairments->burst_bits;
        if (!*value)
            return true;
    }
    return error_set(error,
                     "the simulator has no impairment '%.100s'. It takes bursts=CHARACTERS, bits=1 to 10, "
                     "seed=N, slow-start=FIELDS, "
                     "and dark, mute, hdcp, cut, unlock or hole with fields, as in mute=0-5",
                     setting);
}

/* SplitMix64 */
uint64_t cable_draw(struct cable *cable) {
    uint64_t bits = cable->random += 0x9E3779B97F4A7C15ULL;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBULL;
    return bits ^ bits >> 31;
}

/* On one lane. A burst's first and last bits are wrong, and in half of them so is every bit between. */
static uint32_t draw_burst(struct cable *cable, const struct impairments *impairments) {
    uint32_t bits = impairments->burst_bits ? impairments->burst_bits
                                            : 1 + (uint32_t)(cable_draw(cable) % BURST_BITS_MAX);
    uint32_t all = (1U << bits) - 1,
             between = cable_draw(cable) & 1 ? all : (uint32_t)cable_draw(cable) & all;
    uint32_t wrong = (between | 1U | 1U << (bits - 1)) << cable_draw(cable) % CHARACTER_BITS;
    uint32_t lane = CHARACTER_BITS * (uint32_t)(cable_draw(cable) % CHANNEL_COUNT);
    cable->spill = wrong >> CHARACTER_BITS << lane;
    return wrong % CODE_COUNT << lane;
}

void cable_pass(struct cable *cable, const struct impairments *impairments, uint32_t *words, size_t count) {
    for (size_t at = 0; impairments->burst_gap && at < count;) {
        words[at] ^= cable->spill;
        cable->spill = 0;
        if (!cable->until_burst)
            cable->until_burst = 1 + cable_draw(cable) % (2 * impairments->burst_gap);
        size_t clean = cable->until_burst < count - at ? (size_t)cable->until_burst : count - at;
        at += clean;
        cable->until_burst -= clean;
        if (!cable->until_burst)
            words[at - 1] ^= draw_burst(cable, impairments);
    }
}
