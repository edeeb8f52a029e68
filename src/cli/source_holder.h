/* A display goes back to the console when the program that set it ends. So `hdmicts source` leaves one
 * process in the background to hold it, and later calls pass their orders to that. */
#ifndef HDMICTS_CLI_SOURCE_HOLDER_H
#define HDMICTS_CLI_SOURCE_HOLDER_H

#include "device/linux.h"

struct source_order {
    char version[16]; /* filled in when it is sent */
    bool stop;
    enum dut_action action;
    struct dut_request request;
    struct edid edid;           /* to wait for; size 0 for whichever is there */
    struct connector connector; /* no name: the one that is held, or the default */
    int32_t run;                /* hold until this process ends; 0 for none */
    double hold_seconds;        /* without a run */
};

/* Remarks for the user are appended to `notes`, one to a line. */
bool source_order_carry_out(struct source_order *order, struct text *notes, struct error *error);

#endif
