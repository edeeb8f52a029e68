#include "linux_listing.h"

#include "device/linux.h"

struct listings {
    struct linux_listing list[2 * LINUX_LIST_MAX];
    size_t count;
};

static void find_all(struct listings *all) {
    all->count = drm_list(all->list);
    all->count += v4l2_list(all->list + all->count);
}

static void describe_reach(const struct device_abilities *can, struct text *out) {
    bool avi = can->shows & SHOWS_AVI, drm = can->shows & SHOWS_DRM;
    text_printf(out, "%s%s%s", avi ? "HF1-18's AVI values" : "", avi && drm ? " and " : "",
                drm ? "HF1-53's HDR metadata" : "");
    if (!avi && !drm)
        text_puts(out, "no step");
    if (can->max_rate_hz > 0)
        text_printf(out, ", up to %g Mcsc", can->max_rate_hz / 1e6);
    if (can->shows & SHOWS_INTENT)
        text_puts(out, ", as the driver intends them");
}

size_t linux_listing_text(struct text *out) {
    struct listings all;
    find_all(&all);
    for (const struct linux_listing *listing = all.list; listing < all.list + all.count; listing++) {
        text_printf(out, "%s  %s\n", listing->name, listing->about);
        if (!listing->ready) {
            text_printf(out, "  not ready: %s\n", listing->problem.message);
            continue;
        }
        text_puts(out, "  judges    ");
        describe_reach(&listing->can, out);
        text_printf(out, "\n  limit     samples never give a PASS; see 'hdmicts plan --device'\n");
        if (listing->can.shows & SHOWS_INTENT)
            text_puts(out,
                      "  needs     a driver that uses the kernel's HDMI state helper, and no compositor\n");
    }
    return all.count;
}

static void add_abilities(cJSON *object, const struct device_abilities *can) {
    struct text reach = {0};
    describe_reach(can, &reach);
    cJSON_AddStringToObject(object, "judges", text_string(&reach));
    text_free(&reach);
    cJSON *infoframes = cJSON_AddArrayToObject(object, "infoframes");
    for (enum sample_slot slot = 0; infoframes && slot < SLOT_COUNT; slot++)
        if (can->shows >> slot & 1)
            cJSON_AddItemToArray(infoframes, cJSON_CreateString(slot_id(slot)));
    if (can->max_rate_hz > 0)
        cJSON_AddNumberToObject(object, "max_rate_hz", can->max_rate_hz);
}

void linux_listing_json(cJSON *root) {
    struct listings all;
    find_all(&all);
    cJSON *devices = cJSON_AddArrayToObject(root, "sampling_devices");
    for (const struct linux_listing *listing = all.list; devices && listing < all.list + all.count;
         listing++) {
        cJSON *object = cJSON_CreateObject();
        cJSON_AddItemToArray(devices, object);
        cJSON_AddStringToObject(object, "device", listing->name);
        cJSON_AddStringToObject(object, "driver", listing->about);
        cJSON_AddBoolToObject(object, "ready", listing->ready);
        if (listing->ready)
            add_abilities(object, &listing->can);
        else
            cJSON_AddStringToObject(object, "reason", listing->problem.message);
    }
}
