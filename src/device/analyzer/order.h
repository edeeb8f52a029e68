/* Works out the control bit order of the link from raw snapshots, since the analyzer cannot. */
#ifndef HDMICTS_DEVICE_ANALYZER_ORDER_H
#define HDMICTS_DEVICE_ANALYZER_ORDER_H

#include "session.h"

/* Fills in `control_order`, and `has_control_order` if the link is scrambled. False if no order fits. */
bool order_find(struct session *session, struct stream_info *info, struct error *error);

#endif
