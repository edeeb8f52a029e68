#include "order.h"

#include "hdmi/codes.h"
#include "tmds/probe.h"

/* One snapshot may hold a bit error, or only the scrambler's reset, so two must agree. */
enum { SNAPSHOTS_MAX = 200, SNAPSHOTS_TO_AGREE = 2 };

struct order_clues {
    uint32_t plain, scrambled; /* snapshots with a control period of that type */
    uint32_t agreeing;         /* the latest ones that gave `order` */
    struct control_order order;
};

static bool has_control_period(const struct wire_frame *snapshot, enum code_class type) {
    const struct code_info *codes = code_table();
    size_t run = 0;
    for (size_t i = 0; i < snapshot->word_count && run < CONTROL_PERIOD_MIN; i++) {
        uint32_t channels = 0;
        for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
            channels += codes[word_code(snapshot->words[i], channel)].code_class == type;
        run = channels >= 2 ? run + 1 : 0;
    }
    return run == CONTROL_PERIOD_MIN;
}

static void weigh(const struct wire_frame *snapshot, struct order_clues *evidence) {
    if (!has_control_period(snapshot, CODE_SCRAMBLED_CONTROL)) {
        evidence->plain += has_control_period(snapshot, CODE_CONTROL);
        return;
    }
    evidence->scrambled++;
    struct control_order order;
    if (!probe_control_order(snapshot->words, snapshot->word_count, &order))
        return;
    bool agrees = control_order_pack(&order) == control_order_pack(&evidence->order);
    evidence->agreeing = agrees ? evidence->agreeing + 1 : 1;
    evidence->order = order;
}

static bool settled(const struct order_clues *evidence) {
    return evidence->scrambled > 0 ? evidence->agreeing >= SNAPSHOTS_TO_AGREE
                                   : evidence->plain >= SNAPSHOTS_TO_AGREE;
}

/* The characters decide, not the SCDC bit: a faulty source may set one without the other. */
bool order_find(struct session *session, struct stream_info *info, struct error *error) {
    struct order_clues evidence = {.order = control_order_assumed};
    for (uint32_t taken = 0; taken < SNAPSHOTS_MAX && !settled(&evidence); taken++) {
        struct wire_frame snapshot;
        if (!session_snapshot(session, &snapshot, error))
            return false;
        if (snapshot.word_count == 0) {
            error_format(error, "lost the link just before the capture. Check the HDMI cable, and try again");
            return session_fail(session, error);
        }
        weigh(&snapshot, &evidence);
    }
    info->control_order = evidence.order;
    info->has_control_order = evidence.scrambled > 0;
    if (evidence.scrambled == 0 || settled(&evidence))
        return true;
    error_format(
        error,
        "cannot descramble the link: none of the %d control bit orders that hdmicts knows fits it. "
        "That says nothing against the DUT. Try a shorter HDMI cable; if it recurs, please report it",
        CONTROL_ORDER_COUNT);
    return session_fail(session, error);
}
