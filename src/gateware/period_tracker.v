// The reducer's one feedback loop: places four characters in their periods, in one clock.
`include "period_stream.vh"

module period_tracker (
    input  wire                     clk,
    input  wire                     restart,
    input  wire                     enable,
    input  wire [4*`FACT_BITS-1:0]  facts,
    output reg  [4*`PLACE_BITS-1:0] places
);
    reg  [`STATE_BITS-1:0] state0;
    wire [`STATE_BITS-1:0] state1, state2, state3, state4;
    wire [`PLACE_BITS-1:0] place0, place1, place2, place3;

    // Only reaching the limit matters, so the length stays outside the chain and may wrap.
    reg  [15:0] length;
    wire [3:0]  first = {place3[`PLACE_FIRST], place2[`PLACE_FIRST], place1[`PLACE_FIRST], place0[`PLACE_FIRST]};
    wire        too_long0 = length == 16'd32768;
    wire        too_long1 = length == 16'd32767 && !place0[`PLACE_FIRST];
    wire        too_long2 = length == 16'd32766 && !place0[`PLACE_FIRST] && !place1[`PLACE_FIRST];
    wire        too_long3 = length == 16'd32765 && !place0[`PLACE_FIRST] && !place1[`PLACE_FIRST]
                         && !place2[`PLACE_FIRST];

    period_step step0 (.state(state0), .facts(facts[0*`FACT_BITS +: `FACT_BITS]), .too_long(too_long0),
                       .next_state(state1), .place(place0));
    period_step step1 (.state(state1), .facts(facts[1*`FACT_BITS +: `FACT_BITS]), .too_long(too_long1),
                       .next_state(state2), .place(place1));
    period_step step2 (.state(state2), .facts(facts[2*`FACT_BITS +: `FACT_BITS]), .too_long(too_long2),
                       .next_state(state3), .place(place2));
    period_step step3 (.state(state3), .facts(facts[3*`FACT_BITS +: `FACT_BITS]), .too_long(too_long3),
                       .next_state(state4), .place(place3));

    always @(posedge clk) begin
        if (restart) begin
            state0 <= {`STATE_BITS{1'b0}};
            length <= 16'd0;
        end else if (enable) begin
            state0 <= state4;
            length <= first[3] ? 16'd1 : first[2] ? 16'd2 : first[1] ? 16'd3 : first[0] ? 16'd4 : length + 16'd4;
        end
        if (enable) places <= {place3, place2, place1, place0};
    end
endmodule
