#include "runner/reach.h"

#include "rules/samples.h"

bool reach_mark(const struct device_abilities *can, const struct test *test,
                struct iteration_result *iteration) {
    const struct video_mode *mode = &iteration->plan.request.mode;
    char name[FORMAT_NAME_SIZE];
    struct error why;
    if (mode->vic && can->max_rate_hz > 0 && mode_character_rate_hz(mode) > can->max_rate_hz)
        error_format(&why, "%s needs %g Mcsc, above the device's highest rate, %g Mcsc",
                     mode_name(mode, name), mode_character_rate_hz(mode) / 1e6, can->max_rate_hz / 1e6);
    else if (can->view == VIEW_SAMPLES &&
             !samples_reach(test, &iteration->plan, can->shows, &iteration->steps))
        error_format(&why,
                     "the device shows nothing that these steps are about; it takes a capture of the stream");
    else
        return true;
    iteration_set_unobservable(test, iteration, why.message);
    return false;
}
