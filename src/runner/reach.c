#include "runner/reach.h"

#include "offer.h"
#include "rules/samples.h"

bool reach_mark(const struct device_abilities *can, const struct test *test,
                struct iteration_result *iteration) {
    struct error why = {
        "the device shows nothing that these steps are about; it takes a capture of the stream"};
    if (offer_within_rate(can, &iteration->plan.request.mode, &why) &&
        (can->view != VIEW_SAMPLES || samples_reach(test, &iteration->plan, can->shows, &iteration->steps)))
        return true;
    iteration_set_unobservable(test, iteration, why.message);
    return false;
}
