// Finds the middle of a lane's eye, and keeps to it.
//
// A scout samples the same lane two taps from the data sampler. The two differ only when an edge falls between
// them, so nothing here depends on what the source sends, or on its being legal. First the pair surveys the
// whole delay line, for the widest stretch without edges. Then the data sampler rests in the middle of that,
// and the scout looks to either side in turn. Edges on one side move both a tap away. Edges on both sides, or
// running out of taps, start a new survey.
module eye_search (
    input  wire       clk,
    input  wire       restart,
    input  wire [7:0] bits,
    input  wire [7:0] scout_bits,
    output reg  [4:0] tap = 5'd0,
    output reg  [4:0] scout_tap = 5'd0,
    output reg        found = 1'b0
);
    localparam [4:0] REACH = 5'd2, FIRST = REACH, LAST = 5'd31 - REACH;
    localparam [4:0] LEAST_RUN = REACH + 5'd1;  // leaves the scout room on both sides
    localparam [7:0] SETTLING_WORDS = 8'd16;    // a new tap takes some clocks to show
    localparam [1:0] SURVEYING = 2'd0, CHOOSING = 2'd1, WATCHING = 2'd2, LOST = 2'd3;

    reg [1:0] state = LOST;
    reg       scout_above, was_disturbed, was_calm;
    reg [4:0] run, best_run, best_tap;  // runs are of calm looks in the survey

    // A look lasts 256 words that have an edge: a silent lane shows nothing about its eye. While the bits are
    // in use, trouble ends it at once.
    reg [7:0] words;
    reg       lively, differing, disturbed;
    wire      look_over = (lively && &words) || (disturbed && state == WATCHING);

    always @(posedge clk) begin
        lively    <= |bits && !(&bits);
        differing <= bits != scout_bits;
        words     <= look_over ? 8'd0 : words + {7'd0, lively};
        disturbed <= !look_over && words >= SETTLING_WORDS && (disturbed || differing);
        scout_tap <= scout_above ? tap + REACH : tap - REACH;

        case (state)
            SURVEYING: if (look_over) begin
                run <= disturbed ? 5'd0 : run + 5'd1;
                if (!disturbed && run >= best_run) {best_run, best_tap} <= {run + 5'd1, tap + 5'd1 - (run >> 1)};
                if (tap == LAST) state <= CHOOSING;
                else tap <= tap + 5'd1;
            end
            CHOOSING: begin
                state <= best_run >= LEAST_RUN ? WATCHING : LOST;
                tap   <= best_tap;
            end
            WATCHING: if (look_over) begin
                {scout_above, was_disturbed, was_calm} <= {!scout_above, disturbed, !disturbed};
                if (!disturbed) found <= found || was_calm;
                else if (was_disturbed || tap == (scout_above ? FIRST : LAST)) state <= LOST;
                else tap <= scout_above ? tap - 5'd1 : tap + 5'd1;
            end
            default: begin
                {state, scout_above} <= {SURVEYING, 1'b1};
                {found, was_disturbed, was_calm, words, tap, run, best_run, best_tap} <= 31'd0;
            end
        endcase
        if (restart) state <= LOST;
    end
endmodule
