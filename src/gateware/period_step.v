// The state machine of docs/hardware/period-stream.md, for one character. Combinational: period_tracker chains four.
`include "period_stream.vh"

module period_step (
    input  wire [`STATE_BITS-1:0] state,  // all zeros at the start
    input  wire [`FACT_BITS-1:0]  facts,
    input  wire                   too_long,  // the period already has 32,768 characters
    output wire [`STATE_BITS-1:0] next_state,
    output wire [`PLACE_BITS-1:0] place
);
    reg [2:0] period;
    reg       scrambled, keyed, control_whole, hdmi_seen;
    reg       video_preamble, island_preamble;  // all that matters of `ctl`
    reg [8:0] longer_than;                      // bit n: the period has more than n characters
    reg [1:0] rule;
    reg       first, video_guard, island_guard, in_data;

    always @* begin
        {longer_than, video_preamble, island_preamble, hdmi_seen, control_whole, keyed, scrambled, period} = state;
        video_guard  = scrambled ? facts[`FACT_VIDEO_GUARD + 1] : facts[`FACT_VIDEO_GUARD];
        island_guard = scrambled ? facts[`FACT_ISLAND_GUARD + 1] : facts[`FACT_ISLAND_GUARD];
        in_data      = period == `PERIOD_VIDEO || period == `PERIOD_ISLAND;
        first        = 1'b0;

        if (facts[`FACT_MOSTLY_PLAIN]) rule = `RULE_PLAIN_CONTROL;
        else if (facts[`FACT_MOSTLY_SCRAMBLED] && (scrambled || !in_data)) rule = `RULE_SCRAMBLED_CONTROL;
        else if (period == `PERIOD_CONTROL && !facts[`FACT_MOSTLY_DATA]) rule = `RULE_BROKEN_CONTROL;
        else rule = `RULE_DATA;

        if (rule == `RULE_PLAIN_CONTROL || rule == `RULE_SCRAMBLED_CONTROL) begin
            if (period != `PERIOD_CONTROL) begin
                first         = 1'b1;
                control_whole = period != `PERIOD_START;
                period        = `PERIOD_CONTROL;
                {scrambled, video_preamble, island_preamble} = 3'b000;
            end
            scrambled = scrambled || rule == `RULE_SCRAMBLED_CONTROL;
            keyed     = rule == `RULE_PLAIN_CONTROL || (keyed && !facts[`FACT_KEY_WRONG]);
            if (keyed && facts[`FACT_GOOD_CONTROL])
                {video_preamble, island_preamble} = {facts[`FACT_VIDEO_PREAMBLE], facts[`FACT_ISLAND_PREAMBLE]};
        end else if (rule == `RULE_DATA) begin
            if (period == `PERIOD_CONTROL) begin
                first = 1'b1;
                if (scrambled ? !keyed : !control_whole && !longer_than[8] && !video_guard && !island_guard) begin
                    period = `PERIOD_UNKNOWN;
                end else if (video_guard) begin
                    period    = `PERIOD_VIDEO;
                    hdmi_seen = hdmi_seen || video_preamble;
                end else if (island_preamble) begin
                    period    = `PERIOD_ISLAND;
                    hdmi_seen = hdmi_seen || island_guard;
                end else begin
                    period = island_guard && hdmi_seen && !video_preamble ? `PERIOD_ISLAND : `PERIOD_VIDEO;
                end
            end else if (!in_data) begin
                period = `PERIOD_UNKNOWN;
            end else if (too_long) begin
                period = `PERIOD_UNKNOWN;
                {keyed, scrambled, hdmi_seen} = 3'b000;
            end else if (period == `PERIOD_ISLAND && video_guard && !facts[`FACT_ALL_TERC4]) begin
                first  = 1'b1;
                period = `PERIOD_VIDEO;
            end
        end

        longer_than = first ? 9'd1 : {longer_than[7:0], 1'b1};
    end

    assign next_state = {longer_than, video_preamble, island_preamble, hdmi_seen, control_whole, keyed, scrambled,
                         period};
    assign place      = {!longer_than[2], first, keyed, scrambled, period, rule};
endmodule
