#include "offer.h"

#include "edid/suitability.h"
#include "edid/template.h"

bool offer_within_rate(const struct device_abilities *can, const struct video_mode *mode,
                       struct error *error) {
    char name[FORMAT_NAME_SIZE];
    return !mode->vic || can->max_rate_hz == 0 || mode_character_rate_hz(mode) <= can->max_rate_hz ||
           error_set(error, "%s needs %g Mcsc, above the device's highest rate, %g Mcsc",
                     mode_name(mode, name), mode_character_rate_hz(mode) / 1e6, can->max_rate_hz / 1e6);
}

static bool check_size(const struct device *device, const struct edid *edid, struct error *error) {
    size_t blocks = edid->size / EDID_BLOCK_SIZE;
    return device->can.max_edid_blocks == 0 || blocks <= device->can.max_edid_blocks ||
           error_set(error, "the EDID has %zu blocks, and %s holds only %u", blocks, device->name,
                     device->can.max_edid_blocks);
}

/* An iteration that names its format keeps the whole sink that its procedure describes. */
static bool build(const struct device *device, const struct iteration_plan *plan, struct edid *edid,
                  struct error *error) {
    struct edid_template sink;
    if (!edid_template_builtin(plan->edid.sink, &sink, error))
        return false;
    if (plan->request.mode.vic)
        edid_template_add(&sink, &plan->request.mode);
    else if (!edid_template_trim(&sink, device->can.max_rate_hz, error))
        return false;
    return edid_build_from(&sink, &plan->edid, edid, error);
}

bool offer_suits(const struct iteration_result *iteration, struct error *error) {
    const struct iteration_plan *plan = &iteration->plan;
    return !iteration->custom_edid || !plan->id[0] ||
           edid_suits(&iteration->edid, &plan->edid, &plan->request.mode, error);
}

bool offer_choose(const struct device *device, const struct edid *custom, struct iteration_result *iteration,
                  struct error *error) {
    iteration->custom_edid = custom != NULL;
    if (custom)
        iteration->edid = *custom;
    if (!offer_suits(iteration, error))
        return false;
    if (!device->can.live)
        return true;
    return offer_within_rate(&device->can, &iteration->plan.request.mode, error) &&
           (custom || build(device, &iteration->plan, &iteration->edid, error)) &&
           check_size(device, &iteration->edid, error);
}
